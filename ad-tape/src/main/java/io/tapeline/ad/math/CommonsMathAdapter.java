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
 * Presents a tape to Commons Math 3, so that its optimizers and root finders use exact derivatives.
 *
 * <pre>{@code
 * LeastSquaresProblem fit = CommonsMathAdapter.leastSquares(residuals, start);
 * double[] best = new LevenbergMarquardtOptimizer().optimize(fit).getPoint().toArray();
 * }</pre>
 *
 * <p>Each function uses the tape's recorded dynamic parameters, and serves one thread at a time. It throws an
 * {@link IllegalStateException} at a point where a Java branch would go another way than it did on the tape.
 */
public final class CommonsMathAdapter {
    private static final int MAX_EVALUATIONS = 10_000;

    private CommonsMathAdapter() {}

    /**
     * The problem of minimizing the sum of the squares of the tape's outputs, in at most 10,000 evaluations. It has no
     * convergence checker, which the Levenberg-Marquardt optimizer does not need. For weights, a checker or other
     * limits, give {@link #jacobianFunction} to a {@link LeastSquaresBuilder}.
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

    /** The tape's outputs and their Jacobian, as the model of a {@link LeastSquaresBuilder}. */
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
     * A tape with any number of outputs. Derivatives of order q take time in proportion to n to the power q for n
     * inputs.
     */
    public static MultivariateDifferentiableVectorFunction vectorFunction(Tape tape) {
        return new TaylorComposition(tape);
    }

    /**
     * A tape with one output. For an optimizer that asks for the gradient, wrap it in a {@code GradientFunction}, or
     * use {@link #gradient}, which is faster.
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

    /** The gradient of a tape with one output, for an {@code ObjectiveFunctionGradient}. */
    public static MultivariateVectorFunction gradient(Tape tape) {
        Sizes.requireScalar(Tapes.graph(tape), "gradient");
        TaylorComposition function = new TaylorComposition(tape);
        return x -> function.jacobian(x)[0];
    }

    /** A tape with one input and one output, as the {@code NewtonRaphsonSolver} takes it. */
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
