package io.tapeline.ad.math;

import io.tapeline.ad.Tape;
import io.tapeline.ad.access.Tapes;
import io.tapeline.ad.graph.Sizes;
import org.apache.commons.math3.analysis.MultivariateVectorFunction;
import org.apache.commons.math3.analysis.differentiation.DerivativeStructure;
import org.apache.commons.math3.analysis.differentiation.MultivariateDifferentiableFunction;
import org.apache.commons.math3.analysis.differentiation.MultivariateDifferentiableVectorFunction;
import org.apache.commons.math3.analysis.differentiation.UnivariateDifferentiableFunction;
import org.apache.commons.math3.fitting.leastsquares.LeastSquaresBuilder;
import org.apache.commons.math3.fitting.leastsquares.LeastSquaresProblem;
import org.apache.commons.math3.fitting.leastsquares.MultivariateJacobianFunction;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.util.Pair;

/**
 * Presents a tape as a function of Commons Math 3, so that its optimizers and root finders use exact derivatives.
 *
 * <pre>{@code
 * Tape residuals = Tape.record(new double[2], x -> new Ad[] {x[0].times(x[1]).minus(6), x[0].minus(2)});
 * LeastSquaresProblem fit = CommonsMathAdapter.leastSquares(residuals, new double[] {1, 1});
 * double[] best = new LevenbergMarquardtOptimizer().optimize(fit).getPoint().toArray(); // about [2, 3]
 * }</pre>
 *
 * <p>Each returned function uses the tape's recorded dynamic parameters, and is not thread-safe. It throws an
 * {@link IllegalStateException} at a point where a comparison that Java branched on has another outcome than it had
 * when recorded.
 */
public final class CommonsMathAdapter {
    private static final int MAX_EVALUATIONS = 10_000;

    private CommonsMathAdapter() {}

    /**
     * Returns the problem of minimizing the sum of the squares of the tape's outputs, in at most 10,000 evaluations. It
     * has no convergence checker, which the Levenberg-Marquardt optimizer does not need. For weights, a checker or
     * other limits, give {@link #jacobianFunction} to a {@link LeastSquaresBuilder}.
     *
     * @param start the initial guess, which is copied
     * @throws IllegalArgumentException if start does not have one entry for each input
     */
    public static LeastSquaresProblem leastSquares(Tape residuals, double[] start) {
        Sizes.requireInputs(Tapes.graph(residuals), "start", start.length);
        return new LeastSquaresBuilder()
                .model(jacobianFunction(residuals))
                .target(new double[residuals.outputCount()])
                .start(start.clone())
                .maxEvaluations(MAX_EVALUATIONS)
                .maxIterations(MAX_EVALUATIONS)
                .build();
    }

    /** Returns a function that gives the tape's outputs and their Jacobian, as a {@link LeastSquaresBuilder} model. */
    public static MultivariateJacobianFunction jacobianFunction(Tape tape) {
        TaylorComposition function = new TaylorComposition(tape);
        return point -> {
            double[] x = point.toArray();
            return new Pair<>(
                    new ArrayRealVector(function.value(x), false),
                    new Array2DRowRealMatrix(function.jacobian(x), false));
        };
    }

    /**
     * Returns a tape with any number of outputs as a vector function with derivatives of any order. For n inputs, the
     * derivatives of order q take time in proportion to n to the power q.
     */
    public static MultivariateDifferentiableVectorFunction vectorFunction(Tape tape) {
        return new TaylorComposition(tape);
    }

    /**
     * Returns a tape as a scalar function with derivatives of any order. For an optimizer that asks for the gradient,
     * wrap it in a {@code GradientFunction}, or use {@link #gradient}, which is faster.
     *
     * @throws IllegalStateException if the tape does not have exactly one output
     */
    public static MultivariateDifferentiableFunction function(Tape tape) {
        Sizes.requireScalar(Tapes.graph(tape), "function");
        TaylorComposition function = new TaylorComposition(tape);
        return new MultivariateDifferentiableFunction() {
            @Override
            public double value(double[] x) {
                return function.value(x)[0];
            }

            @Override
            public DerivativeStructure value(DerivativeStructure[] x) {
                return function.value(x)[0];
            }
        };
    }

    /**
     * Returns a function that gives the tape's gradient, for an {@code ObjectiveFunctionGradient}.
     *
     * @throws IllegalStateException if the tape does not have exactly one output
     */
    public static MultivariateVectorFunction gradient(Tape tape) {
        Sizes.requireScalar(Tapes.graph(tape), "gradient");
        TaylorComposition function = new TaylorComposition(tape);
        return x -> function.jacobian(x)[0];
    }

    /**
     * Returns a tape as a differentiable function of one number, for a root finder such as {@code NewtonRaphsonSolver}.
     *
     * @throws IllegalArgumentException if the tape does not have exactly one input
     * @throws IllegalStateException if the tape does not have exactly one output
     */
    public static UnivariateDifferentiableFunction univariateFunction(Tape tape) {
        Sizes.requireInputs(Tapes.graph(tape), "the argument of a univariate function", 1);
        MultivariateDifferentiableFunction function = function(tape);
        return new UnivariateDifferentiableFunction() {
            @Override
            public double value(double x) {
                return function.value(new double[] {x});
            }

            @Override
            public DerivativeStructure value(DerivativeStructure x) {
                return function.value(new DerivativeStructure[] {x});
            }
        };
    }
}
