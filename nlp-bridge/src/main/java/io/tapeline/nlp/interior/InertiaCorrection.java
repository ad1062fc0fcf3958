package io.tapeline.nlp.interior;

import io.tapeline.nlp.kkt.Inertia;

/** Finds the shifts of the diagonal with which the Newton step leads downhill (algorithm IC). */
final class InertiaCorrection {
    private static final double FIRST_SHIFT = 1e-4;
    private static final double SMALLEST_SHIFT = 1e-20;
    private static final double LARGEST_SHIFT = 1e30;
    private static final double ROW_SHIFT = 1e-8;
    /** After this many singular matrices in a row, the rows count as dependent for good. */
    private static final int PATIENCE = 3;

    /** δ, which is added to the variables' diagonal. */
    double shift;

    private final NewtonStep newton;
    private final boolean hasRows;

    private double rowShift;
    private double lastShift;
    private int singularInARow;

    InertiaCorrection(NewtonStep newton, boolean hasRows) {
        this.newton = newton;
        this.hasRows = hasRows;
    }

    void reset() {
        shift = 0;
        lastShift = 0;
        singularInARow = 0;
    }

    /** Whether any matrix since the last reset needed δ. */
    boolean hasShifted() {
        return shift > 0 || lastShift > 0;
    }

    /** Factors a new matrix. The result is the right inertia unless no shift gives it. */
    Inertia factor(double mu) {
        lastShift = shift > 0 ? shift : lastShift;
        shift = 0;
        rowShift = singularInARow >= PATIENCE ? rowShift(mu) : 0;
        Inertia inertia = correct(newton.factor(0, rowShift), mu);
        singularInARow = rowShift > 0 ? singularInARow + 1 : 0;
        return inertia;
    }

    /** Shifts further, given what was wrong with the last factorization. */
    Inertia correct(Inertia found, double mu) {
        Inertia inertia = found;
        while (inertia != Inertia.RIGHT && inertia != Inertia.NOT_FINITE && shift < LARGEST_SHIFT) {
            if (inertia == Inertia.SINGULAR && rowShift == 0 && hasRows) {
                rowShift = rowShift(mu);
            } else if (shift == 0) {
                shift = lastShift == 0 ? FIRST_SHIFT : Math.max(SMALLEST_SHIFT, lastShift / 3);
            } else {
                shift *= lastShift == 0 || shift > 1e5 * lastShift ? 100 : 8;
            }
            inertia = newton.factor(shift, rowShift);
        }
        return inertia;
    }

    private static double rowShift(double mu) {
        return ROW_SHIFT * Math.sqrt(Math.sqrt(mu));
    }
}
