package io.tapeline.nlp.interior;

import java.util.Arrays;

/**
 * The restoration problem (eq. 31): each row gains two extras p and q, at least 0, so that c − p + q = 0 can always be
 * met. Their sum is minimized, with a weak pull toward the point where restoration began.
 */
final class ElasticForm extends Form {
    static final double PENALTY = 1000;

    private final Form original;
    private final double[] centre;
    private final double[] weights;
    private double pull;

    ElasticForm(Form original) {
        super(original.functions, 3);
        this.original = original;
        centre = new double[n];
        weights = new double[n];
    }

    /** Sets the problem up around an iterate of the original one. */
    void surround(Iterate start, double mu) {
        extraCount = original.extraCount;
        System.arraycopy(original.extraRows, 0, extraRows, 0, extraCount);
        System.arraycopy(original.extraSigns, 0, extraSigns, 0, extraCount);
        System.arraycopy(original.targets, 0, targets, 0, m);
        barrier.copyFrom(original.barrier);
        for (int i = 0; i < m; i++) {
            if (functions.rowScales[i] != 0) {
                addExtra(i, -1, 0, Double.POSITIVE_INFINITY);
                addExtra(i, 1, 0, Double.POSITIVE_INFINITY);
            }
        }
        for (int j = 0; j < n; j++) {
            centre[j] = start.w[j];
            weights[j] = 1 / Math.max(1, centre[j] * centre[j]);
        }
        pull = Math.sqrt(mu);
    }

    /** Gives p and q their best values for the original rows' residual (eq. 33), with z = μ / slack. */
    void stretch(Iterate at, double[] residual, double mu) {
        int b = original.barrier.count;
        double half = mu / (2 * PENALTY);
        for (int e = original.extraCount; e < extraCount; e++, b++) {
            double signed = -extraSigns[e] * residual[extraRows[e]] / 2;
            double root = Math.hypot(half, signed);
            at.slack[b] = half + (signed > 0 ? root + signed : half * half / (root - signed));
            at.w[n + e] = at.slack[b];
            at.z[b] = mu / at.slack[b];
        }
    }

    @Override
    double objectiveWeight() {
        return 0;
    }

    @Override
    double objective(double[] w) {
        double sum = 0;
        for (int j = 0; j < n; j++) {
            sum += 0.5 * pull * weights[j] * (w[j] - centre[j]) * (w[j] - centre[j]);
        }
        for (int j = original.size(); j < size(); j++) {
            sum += PENALTY * w[j];
        }
        return sum;
    }

    @Override
    void gradient(double[] w, double[] gradient) {
        for (int j = 0; j < n; j++) {
            gradient[j] = pull * weights[j] * (w[j] - centre[j]);
        }
        Arrays.fill(gradient, n, original.size(), 0);
        Arrays.fill(gradient, original.size(), size(), PENALTY);
    }

    @Override
    void ownCurvature(double[] diagonal) {
        super.ownCurvature(diagonal);
        for (int j = 0; j < n; j++) {
            diagonal[j] = pull * weights[j];
        }
    }

    @Override
    void barrierChanged(double mu, Iterate at) {
        pull = Math.sqrt(mu);
        at.objective = objective(at.w);
        differentiate(at);
    }
}
