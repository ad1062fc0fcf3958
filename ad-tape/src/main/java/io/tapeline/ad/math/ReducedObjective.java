package io.tapeline.ad.math;

import io.tapeline.ad.Evaluator;
import io.tapeline.ad.Tape;
import io.tapeline.ad.access.Tapes;
import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.graph.Sizes;
import io.tapeline.ad.transform.Optimizer;
import java.util.Arrays;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.DecompositionSolver;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;

/**
 * G(x) = F(x, Y(x)), where Y(x) solves H(x, y) = 0, with its exact gradient and Hessian. The tapes' inputs are x and
 * then y, and H has one output for each y. It is dense, and serves one thread at a time.
 *
 * <p>With H_yᵀ λ = −F_y and Z = [I; −H_y⁻¹ H_x], the gradient is Zᵀ ∇F and the Hessian is Zᵀ ∇²(F + λᵀH) Z.
 */
public final class ReducedObjective {
    private static final int MAX_STEPS = 100;
    private static final int MAX_HALVINGS = 40;
    /** Newton's method squares the error, so after a step this small what is left is rounding. */
    private static final double SMALL_STEP = 1e-10;

    private final Evaluator objective;
    private final Evaluator equations;
    private final int n;
    private final int m;

    /** G and its derivatives at one x. */
    public static final class Point {
        private final double[] y;
        private final double value;
        private final RealVector gradient;
        private final RealMatrix hessian;

        private Point(double[] y, double value, RealVector gradient, RealMatrix hessian) {
            this.y = y;
            this.value = value;
            this.gradient = gradient;
            this.hessian = hessian;
        }

        /** Y(x). */
        public double[] y() {
            return y.clone();
        }

        /** G(x). */
        public double value() {
            return value;
        }

        /** The gradient of G. */
        public double[] gradient() {
            return gradient.toArray();
        }

        /** The Hessian of G. */
        public double[][] hessian() {
            return hessian.getData();
        }
    }

    private ReducedObjective(Tape objective, Tape equations) {
        Sizes.require("the result of F", objective.outputCount(), 1, "objective", "output");
        Sizes.require("the argument of H", equations.inputCount(), objective.inputCount(), "objective F", "inputs");
        Sizes.require(
                "p of H", equations.parameterCount(), objective.parameterCount(), "objective F", "dynamic parameters");
        m = equations.outputCount();
        n = objective.inputCount() - m;
        if (m < 1 || n < 1) {
            throw new IllegalArgumentException(
                    "with " + m + " equations in " + (n + m) + " inputs, x or y would be empty");
        }
        this.objective = objective.evaluator();
        this.equations = equations.evaluator();
    }

    /** For an objective F and equations H with the same inputs and dynamic parameters. */
    public static ReducedObjective of(Tape objective, Tape equations) {
        return new ReducedObjective(objective, equations);
    }

    /** For a Y(x) that makes F stationary in y, as its minimum does. The last {@code yCount} inputs are y. */
    public static ReducedObjective ofOptimum(Tape objective, int yCount) {
        int total = objective.inputCount();
        if (yCount < 1 || yCount >= total) {
            throw new IllegalArgumentException("yCount is " + yCount + ", but must be from 1 to " + (total - 1));
        }
        Graph gradient = Tapes.graph(objective.gradient());
        Graph byY =
                Optimizer.prune(gradient.withOutputs(Arrays.copyOfRange(gradient.outputs(), total - yCount, total)));
        return of(objective, Tapes.of(byY, objective.parameters()));
    }

    /** Sets the dynamic parameters of both tapes. */
    public void setParameters(double... p) {
        objective.setParameters(p);
        equations.setParameters(p);
    }

    /**
     * G at x. Y(x) is found by Newton's method from a guess, which may be the solution itself.
     *
     * @throws ArithmeticException if that fails, or H_y is singular
     */
    public Point at(double[] x, double[] yGuess) {
        Sizes.require("x", x.length, n, "reduced objective", "inputs");
        Sizes.require("yGuess", yGuess.length, m, "system H", "equations");
        double[] xy = solve(new ArrayRealVector(x, yGuess)).toArray();
        RealMatrix jacobian = MatrixUtils.createRealMatrix(equations.jacobian(xy));
        RealMatrix inverse = solverByY(jacobian, xy).getInverse();
        RealMatrix z = MatrixUtils.createRealMatrix(n + m, n);
        z.setSubMatrix(MatrixUtils.createRealIdentityMatrix(n).getData(), 0, 0);
        z.setSubMatrix(
                inverse.multiply(jacobian.getSubMatrix(0, m - 1, 0, n - 1))
                        .scalarMultiply(-1)
                        .getData(),
                n,
                0);
        RealVector gradient = new ArrayRealVector(objective.gradient(xy));
        double[] multipliers =
                inverse.preMultiply(gradient.getSubVector(n, m)).mapMultiply(-1).toArray();
        RealMatrix curvature = MatrixUtils.createRealMatrix(objective.hessian(xy, new double[] {1}))
                .add(MatrixUtils.createRealMatrix(equations.hessian(xy, multipliers)));
        RealMatrix hessian = z.transpose().multiply(curvature).multiply(z);
        return new Point(
                Arrays.copyOfRange(xy, n, n + m),
                objective.value(xy)[0],
                z.preMultiply(gradient),
                hessian.add(hessian.transpose()).scalarMultiply(0.5));
    }

    /**
     * A step is halved until the next one, with the same matrix, would be shorter. That test ignores the scale of H.
     */
    private RealVector solve(RealVector guess) {
        RealVector xy = guess;
        for (int steps = 0; steps < MAX_STEPS; steps++) {
            DecompositionSolver solver =
                    solverByY(MatrixUtils.createRealMatrix(equations.jacobian(xy.toArray())), xy.toArray());
            RealVector step = newtonStep(solver, xy);
            double length = step.getNorm();
            if (length <= SMALL_STEP * (1 + xy.getSubVector(n, m).getNorm())) {
                return xy.subtract(step);
            }
            for (int k = 0;
                    k < MAX_HALVINGS && !(newtonStep(solver, xy.subtract(step)).getNorm() < length);
                    k++) {
                step = step.mapDivide(2);
            }
            xy = xy.subtract(step);
        }
        throw new ArithmeticException(
                "Newton's method found no y with H(x, y) = 0; it ended at (x, y) = " + Arrays.toString(xy.toArray()));
    }

    private RealVector newtonStep(DecompositionSolver solver, RealVector xy) {
        return new ArrayRealVector(n).append(solver.solve(new ArrayRealVector(equations.value(xy.toArray()))));
    }

    private DecompositionSolver solverByY(RealMatrix jacobian, double[] xy) {
        DecompositionSolver solver =
                new LUDecomposition(jacobian.getSubMatrix(0, m - 1, n, n + m - 1), Double.MIN_NORMAL).getSolver();
        if (!solver.isNonSingular()) {
            throw new ArithmeticException(
                    "H does not determine y at (x, y) = " + Arrays.toString(xy) + ": H_y is singular");
        }
        return solver;
    }
}
