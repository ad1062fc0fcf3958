package io.tapeline.nlp.interior;

import io.tapeline.nlp.core.Evaluation;
import io.tapeline.nlp.core.Order;
import io.tapeline.nlp.core.TermSizes;
import io.tapeline.nlp.core.Vectors;

/**
 * How far a differentiated iterate is from the optimality conditions (eq. 5). On request, the part of each residual
 * that rounding explains is not counted, since no step can remove it.
 */
final class KktResiduals {
    /** Multipliers of a mean size above this scale the errors down. */
    private static final double LARGE_MULTIPLIER = 100;

    /** ∇f + Jᵀy, less the bounds' multipliers. */
    final double[] stationarity;
    /** The largest entry of the stationarity, and of the constraints. */
    double dual;

    double primal;
    /** The largest entry of the stationarity, with no allowance for rounding. */
    double computedDual;
    /** The extremes and the mean of s · z. */
    double largestComplementarity;

    double smallestComplementarity;
    double meanComplementarity;
    boolean finite;
    /** What rounding may do to the objective and to θ, or 0 if it is not allowed for. */
    double objectiveRounding;

    double infeasibilityRounding;
    /** The Newton decrement that rounding the variables alone may cause. */
    double decrementRounding;

    /** The largest diagonal entry of the Hessian, once rounding is allowed for. */
    double largestCurvature;

    private double total;
    private double lastTotal;
    private final Barrier barrier;
    private final TermSizes sizes;
    private final double[] dualRounding;
    private boolean allowsForRounding;
    private double dualScale;
    private double complementarityScale;

    KktResiduals(Barrier barrier) {
        this.barrier = barrier;
        stationarity = new double[barrier.model.variableBounds().size()];
        dualRounding = new double[stationarity.length];
        sizes = new TermSizes(stationarity.length, barrier.model.constraintCount());
    }

    /** Before a first iterate. */
    void forget() {
        lastTotal = 0;
    }

    /** Before the iterate that follows a step. */
    void remember() {
        lastTotal = total;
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
        computedDual = Vectors.maxNorm(stationarity, n);
        dual = computedDual;
        primal = Vectors.maxNorm(at.evaluation.constraints, m);
        total = dual + primal;

        finite = Double.isFinite(computedDual + at.infeasibility);
        double meanMultiplier = (boundSum + Vectors.oneNorm(at.y, m)) / Math.max(1, barrier.count + m);
        dualScale = Math.max(1, meanMultiplier / LARGE_MULTIPLIER);
        complementarityScale = Math.max(1, boundSum / Math.max(1, barrier.count) / LARGE_MULTIPLIER);
        allowsForRounding = false;
        objectiveRounding = 0;
        infeasibilityRounding = 0;
        decrementRounding = 0;
    }

    /**
     * After {@link #measure}. If f is a sum of squares, the terms in its gradient may be as large as √(f H_jj), and
     * those in f as √(f xᵀ|H| x), by the Cauchy-Schwarz inequality.
     */
    void allowForRounding(Iterate at) {
        if (allowsForRounding) {
            return;
        }
        allowsForRounding = true;
        Evaluation evaluation = at.evaluation;
        barrier.model.evaluate(evaluation, Order.SECOND);
        barrier.model.measureTerms(evaluation, sizes);
        double f = Math.abs(evaluation.objective);
        double linear = 0;
        double quadratic = 0;
        dual = 0;
        largestCurvature = Vectors.maxNorm(sizes.hessianDiagonal, barrier.model.variableCount());
        for (int j = 0; j < barrier.model.variableCount(); j++) {
            dualRounding[j] =
                    TermSizes.rounding(dualTerms(at, j) + sizes.curvature[j] + Math.sqrt(f * sizes.hessianDiagonal[j]));
            dual = Math.max(dual, dualResidual(j));
            linear += Math.abs(evaluation.gradient[j] * at.w[j]);
            quadratic += sizes.curvature[j] * Math.abs(at.w[j]);
        }
        primal = 0;
        for (int i = 0; i < at.y.length; i++) {
            primal = Math.max(primal, Math.abs(evaluation.constraints[i]) - constraintRounding(i));
            infeasibilityRounding += constraintRounding(i);
            linear += Math.abs(at.y[i]) * sizes.constraints[i];
        }
        decrementRounding = TermSizes.rounding(TermSizes.rounding(quadratic));
        objectiveRounding = TermSizes.rounding(f + linear + Math.sqrt(f * quadratic)) + decrementRounding;
    }

    /** Whether the last step halved the residuals. If so, rounding has not stopped them yet. */
    boolean falling() {
        return 2 * total < lastTotal;
    }

    /** The size of one entry of the stationarity. */
    double dualResidual(int j) {
        return Math.abs(stationarity[j]) - (allowsForRounding ? dualRounding[j] : 0);
    }

    /** The terms that cancel in one entry of the stationarity, after {@link #allowForRounding}. */
    double dualTerms(Iterate at, int j) {
        return Math.abs(at.evaluation.gradient[j]) + sizes.transposedProduct[j];
    }

    /** |H_jj|, after {@link #allowForRounding}. */
    double curvature(int j) {
        return sizes.hessianDiagonal[j];
    }

    double constraintRounding(int i) {
        return allowsForRounding ? TermSizes.rounding(sizes.constraints[i]) : 0;
    }

    /** The error in the barrier problem with this parameter; at 0, in the problem itself. */
    double error(double mu) {
        return Math.max(dual / dualScale, errorBesidesDual(mu));
    }

    double errorBesidesDual(double mu) {
        return Math.max(
                primal, Math.max(largestComplementarity - mu, mu - smallestComplementarity) / complementarityScale);
    }
}
