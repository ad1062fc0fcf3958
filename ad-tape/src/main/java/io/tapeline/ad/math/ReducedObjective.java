package io.tapeline.ad.math;

import io.tapeline.ad.Evaluator;
import io.tapeline.ad.Tape;
import io.tapeline.ad.access.Tapes;
import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.graph.GraphBuilder;
import io.tapeline.ad.graph.Sizes;
import io.tapeline.ad.numeric.DampedNewton;
import io.tapeline.ad.transform.Optimizer;
import io.tapeline.ad.transform.Replay;
import java.util.Arrays;
import java.util.stream.IntStream;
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

    private final Evaluator objective;
    private final Evaluator equations;
    private final DampedNewton newton;

    /** The dynamic parameters of the equations as Newton's method sees them: x, and then their own. */
    private final double[] fixed;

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
        fixed = new ArrayRealVector(new double[n], equations.parameters()).toArray();
        GraphBuilder inY = new GraphBuilder(m, fixed.length, equations.operationCount());
        int[] leaves = IntStream.range(0, m + fixed.length)
                .map(leaf -> leaf < n ? m + leaf : leaf < n + m ? leaf - n : leaf)
                .toArray();
        newton = new DampedNewton(inY.build(Replay.into(inY, Tapes.graph(equations), leaves)));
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
        System.arraycopy(p, 0, fixed, n, p.length);
    }

    /**
     * G at x. Y(x) is found by Newton's method from a guess, which may be the solution itself.
     *
     * @throws ArithmeticException if that fails, or H_y is singular
     */
    public Point at(double[] x, double[] yGuess) {
        Sizes.require("x", x.length, n, "reduced objective", "inputs");
        Sizes.require("yGuess", yGuess.length, m, "system H", "equations");
        System.arraycopy(x, 0, fixed, 0, n);
        double[] y = yGuess.clone();
        boolean solved = newton.solve(y, fixed);
        double[] xy = new ArrayRealVector(x, y).toArray();
        RealMatrix jacobian = MatrixUtils.createRealMatrix(equations.jacobian(xy));
        RealMatrix inverse = solverByY(jacobian, xy).getInverse();
        if (!solved) {
            throw new ArithmeticException(
                    "Newton's method found no y with H(x, y) = 0; it ended at (x, y) = " + Arrays.toString(xy));
        }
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
                y,
                objective.value(xy)[0],
                z.preMultiply(gradient),
                hessian.add(hessian.transpose()).scalarMultiply(0.5));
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
