package io.tapeline.nlp.core;

/**
 * The sizes of the terms that add up to each residual of the optimality conditions. They change with the units just as
 * the residuals do, and a residual cannot be computed more exactly than they are.
 */
public final class TermSizes {
    /** |g_i| + Σ |J_ij x_j|. */
    public final double[] constraints;
    /** Σ |J_ij y_i|. */
    public final double[] transposedProduct;
    /** Σ |H_jk x_k|, which shows the terms inside the gradient. It is 0 for an evaluation without a Hessian. */
    public final double[] curvature;
    /** |H_jj|. */
    public final double[] hessianDiagonal;

    public TermSizes(int variableCount, int constraintCount) {
        constraints = new double[constraintCount];
        transposedProduct = new double[variableCount];
        curvature = new double[variableCount];
        hessianDiagonal = new double[variableCount];
    }

    /** The error that rounding may leave in a sum of terms of this total size. */
    public static double rounding(double size) {
        return size < Double.POSITIVE_INFINITY ? 16 * Math.ulp(1.0) * size : 0;
    }
}
