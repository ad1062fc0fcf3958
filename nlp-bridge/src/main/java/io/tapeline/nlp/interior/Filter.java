package io.tapeline.nlp.interior;

import java.util.Arrays;

/**
 * Decides whether a trial point is progress, by its infeasibility θ and its barrier objective φ (section 2.3). It must
 * improve on a reference point, and on each earlier point that is kept here, in at least one of them.
 */
final class Filter {
    private static final double THETA_MARGIN = 1e-5;
    private static final double PHI_MARGIN = 1e-8;
    private static final double ARMIJO = 1e-8;
    private static final double THETA_POWER = 1.1;
    private static final double PHI_POWER = 2.3;
    private static final double ROUNDING = 10 * Math.ulp(1.0);
    /** Old entries that block this many steps in a row are dropped, but only so often. */
    private static final int BLOCKS_BEFORE_RESET = 5;

    private static final int MAX_RESETS = 5;

    private double[] thetas = new double[16];
    private double[] phis = new double[16];
    private int count;
    private double largestTheta;
    private double smallTheta;

    private double theta;
    private double phi;
    private double slope;
    private double thetaRounding;
    private double phiRounding;
    /** From this length on, a step promises more in φ than there is to gain in θ (eq. 19). NaN until needed. */
    private double switchingLength;

    private boolean blocked;
    private int blocks;
    private int resets;

    void start(double firstTheta, double allowedGrowth) {
        largestTheta = allowedGrowth * Math.max(1, firstTheta);
        smallTheta = 1e-4 * Math.max(1, firstTheta);
        resets = 0;
        clear();
    }

    void clear() {
        count = 0;
        blocks = 0;
        blocked = false;
    }

    /** Differences of θ and of φ up to these may be rounding alone, and are not held against a trial point. */
    void setRounding(double ofTheta, double ofPhi) {
        thetaRounding = ofTheta;
        phiRounding = ofPhi;
    }

    /** The slope is that of φ along the direction. */
    void setReference(double referenceTheta, double referencePhi, double referenceSlope) {
        theta = referenceTheta;
        phi = referencePhi;
        slope = referenceSlope;
        switchingLength = Double.NaN;
    }

    /** No shorter step can be accepted (eq. 23). */
    double shortestStep() {
        double length = THETA_MARGIN;
        if (slope < 0) {
            length = Math.min(length, PHI_MARGIN * theta / -slope);
            length = theta <= smallTheta ? Math.min(length, switchingLength()) : length;
        }
        return 0.05 * length;
    }

    boolean accepts(double length, double newTheta, double newPhi) {
        boolean better = (theta <= smallTheta && aimsAtObjective(length))
                ? descends(length, newPhi)
                : improves(newTheta, newPhi);
        if (!better || newTheta > largestTheta) {
            blocked = false;
            return false;
        }
        boolean passes = passes(newTheta, newPhi);
        blocked |= !passes;
        return passes;
    }

    /** Whether a point improves on the reference (eq. 18), and does not raise φ by five orders of magnitude. */
    boolean improves(double newTheta, double newPhi) {
        return newPhi - phi <= 1e5 * Math.max(10, Math.abs(phi))
                && (newTheta - (1 - THETA_MARGIN) * theta <= ROUNDING * theta
                        || newPhi - phi + PHI_MARGIN * theta <= phiTolerance());
    }

    boolean passes(double newTheta, double newPhi) {
        for (int k = 0; k < count; k++) {
            if (newTheta > thetas[k] + thetaRounding && newPhi > phis[k] + phiRounding) {
                return false;
            }
        }
        return true;
    }

    /** Notes an accepted step. Unless it was a plain descent in φ, its start may not be returned to (eq. 22). */
    void record(double length, double newPhi) {
        blocks = blocked ? blocks + 1 : 0;
        blocked = false;
        if (blocks >= BLOCKS_BEFORE_RESET && resets < MAX_RESETS) {
            resets++;
            clear();
        }
        if (!(descends(length, newPhi) && aimsAtObjective(length))) {
            addReference();
        }
    }

    void addReference() {
        double newTheta = (1 - THETA_MARGIN) * theta;
        double newPhi = phi - PHI_MARGIN * theta;
        int kept = 0;
        for (int k = 0; k < count; k++) {
            if (thetas[k] < newTheta || phis[k] < newPhi) {
                thetas[kept] = thetas[k];
                phis[kept++] = phis[k];
            }
        }
        if (kept == thetas.length) {
            thetas = Arrays.copyOf(thetas, 2 * kept);
            phis = Arrays.copyOf(phis, 2 * kept);
        }
        thetas[kept] = newTheta;
        phis[kept] = newPhi;
        count = kept + 1;
    }

    private boolean descends(double length, double newPhi) {
        return newPhi - phi - ARMIJO * length * slope <= phiTolerance();
    }

    private double phiTolerance() {
        return Math.max(ROUNDING * Math.abs(phi), phiRounding);
    }

    private boolean aimsAtObjective(double length) {
        return slope < 0 && length > switchingLength();
    }

    private double switchingLength() {
        if (Double.isNaN(switchingLength)) {
            switchingLength =
                    theta <= thetaRounding ? 0 : Math.exp(THETA_POWER * Math.log(theta) - PHI_POWER * Math.log(-slope));
        }
        return switchingLength;
    }
}
