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
 * The reduced objective G(x) = F(x, Y(x)), where Y(x) solves H(x, y) = 0, with its exact gradient and Hessian. The
 * inputs of the tapes F and H are x followed by y, and H has one output for each entry of y.
 *
 * <pre>{@code
 * // G(x) is the minimum over y of exp(y) - x y.
 * Tape f = Tape.recordScalar(new double[2], v -> AdMath.exp(v[1]).minus(v[0].times(v[1])));
 * ReducedObjective.Point g = ReducedObjective.ofOptimum(f, 1).at(new double[] {2}, new double[] {0});
 * double slope = g.gradient()[0]; // about -0.693147
 * }</pre>
 *
 * <p>With H_yᵀ λ = −F_y and Z = [I; −H_y⁻¹ H_x], the gradient is Zᵀ ∇F and the Hessian is Zᵀ ∇²(F + λᵀH) Z. All
 * matrices are dense. A reduced objective is not thread-safe.
 */
public final class ReducedObjective {

    private final Evaluator objective;
    private final Evaluator equations;
    private final DampedNewton newton;

    /** The dynamic parameters of the equations as Newton's method sees them: x, and then their own. */
    private final double[] fixed;

    private final int n;
    private final int m;

    /** The value and derivatives of the reduced objective G at one x, with the solution y there. It is immutable. */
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

        /** Returns a copy of Y(x), the solution y of H(x, y) = 0. */
        public double[] y() {
            return y.clone();
        }

        /** The value G(x) = F(x, Y(x)). */
        public double value() {
            return value;
        }

        /** Returns a copy of the gradient of G, with one entry for each entry of x. */
        public double[] gradient() {
            return gradient.toArray();
        }

        /** Returns a copy of the symmetric Hessian of G, with a row and a column for each entry of x. */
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

    /**
     * Creates the reduced objective of F subject to H(x, y) = 0. Both tapes have the inputs x followed by y, and the
     * same dynamic parameters. Until {@link #setParameters} is called, each uses its own recorded values of those.
     *
     * @param objective the tape F, with one output
     * @param equations the tape H, whose number of outputs is the length of y
     * @throws IllegalArgumentException if F does not have exactly one output, if the tapes differ in their numbers of
     *     inputs or dynamic parameters, or if x or y would be empty
     */
    public static ReducedObjective of(Tape objective, Tape equations) {
        return new ReducedObjective(objective, equations);
    }

    /**
     * Creates the reduced objective in which Y(x) is a stationary point of F in y, such as its minimum. The equations
     * are ∂F/∂y = 0, and the kind of stationary point is not checked.
     *
     * @param yCount how many of the tape's inputs, at the end, are y
     * @throws IllegalArgumentException if yCount is not from 1 to {@code objective.inputCount() - 1}
     * @throws IllegalStateException if the tape does not have exactly one output
     */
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

    /**
     * Sets the dynamic parameters of both the objective and the equations for later calls. The values are copied.
     *
     * @throws IllegalArgumentException if p does not have one entry for each dynamic parameter
     */
    public void setParameters(double... p) {
        objective.setParameters(p);
        equations.setParameters(p);
        System.arraycopy(p, 0, fixed, n, p.length);
    }

    /**
     * Solves H(x, y) = 0 for y by Newton's method, and returns G with its gradient and Hessian at x. It follows the
     * Java branches that the tapes recorded, and does not check whether they still hold.
     *
     * @param yGuess the start of Newton's method, which may be the solution itself; it is not changed
     * @throws IllegalArgumentException if x or yGuess has the wrong length
     * @throws ArithmeticException if no solution is found, or the Jacobian H_y is singular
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
