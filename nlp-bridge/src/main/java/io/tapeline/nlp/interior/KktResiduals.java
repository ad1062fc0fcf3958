package io.tapeline.nlp.interior;

import io.tapeline.nlp.core.Vectors;

/** How far a differentiated iterate is from the optimality conditions (eq. 5). */
final class KktResiduals {
    /** Multipliers of a mean size above this scale the errors down. */
    private static final double LARGE_MULTIPLIER = 100;

    /** ∇f + Jᵀy, less the bounds' multipliers. */
    final double[] stationarity;
    /** The largest entry of the stationarity, and of the constraints. */
    double dual;

    double primal;
    /** The extremes and the mean of s · z. */
    double largestComplementarity;

    double smallestComplementarity;
    double meanComplementarity;
    boolean finite;

    private final Barrier barrier;
    private double dualScale;
    private double complementarityScale;

    KktResiduals(Barrier barrier) {
        this.barrier = barrier;
        stationarity = new double[barrier.model.variableBounds().size()];
    }

    void measure(Iterate at) {
        int n = barrier.model.variableCount();
        int m = at.y.length;
        System.arraycopy(at.lagrangianGradient, 0, stationarity, 0, n);
        double boundSum = 0;
        double productSum = 0;
        double largest = 0;
        double smallest = Double.POSITIVE_INFINITY;
        for (int b = 0; b < barrier.count; b++) {
            stationarity[barrier.variables[b]] -= barrier.signs[b] * at.z[b];
            double product = at.z[b] * at.s[b];
            boundSum += at.z[b];
            productSum += product;
            largest = product > largest ? product : largest;
            smallest = product < smallest ? product : smallest;
        }
        largestComplementarity = largest;
        smallestComplementarity = smallest;
        meanComplementarity = productSum / Math.max(1, barrier.count);
        dual = Vectors.maxNorm(stationarity, n);
        primal = Vectors.maxNorm(at.evaluation.constraints, m);
        finite = Double.isFinite(Vectors.oneNorm(stationarity, n) + at.infeasibility);
        double meanMultiplier = (boundSum + Vectors.oneNorm(at.y, m)) / Math.max(1, barrier.count + m);
        dualScale = Math.max(1, meanMultiplier / LARGE_MULTIPLIER);
        complementarityScale = Math.max(1, boundSum / Math.max(1, barrier.count) / LARGE_MULTIPLIER);
    }

    /** The error in the barrier problem with this parameter; at 0, in the problem itself. */
    double error(double mu) {
        double complementarity = Math.max(largestComplementarity - mu, mu - smallestComplementarity);
        return Math.max(Math.max(dual / dualScale, primal), complementarity / complementarityScale);
    }
}
