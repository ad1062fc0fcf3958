package io.tapeline.nlp.model;

import io.tapeline.nlp.core.Bounds;
import io.tapeline.nlp.core.Evaluation;
import io.tapeline.nlp.core.Monitor;
import io.tapeline.nlp.core.Order;
import io.tapeline.nlp.core.Stopwatch;
import io.tapeline.nlp.core.TermSizes;
import io.tapeline.nlp.core.Vectors;
import io.tapeline.nlp.kkt.KktMatrix;
import io.tapeline.nlp.kkt.KktSolver;
import io.tapeline.nlp.kkt.KktVector;
import io.tapeline.nlp.kkt.RefiningKktSolver;
import io.tapeline.sparse.matrix.Csr;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The user's own functions, with the entries of their sparse derivatives, and the bounds of the present solve. */
public abstract class SparseModel implements NlpModel {
    public final Csr jacobian;
    /** The lower triangle. */
    public final Csr hessian;
    /** The scaling under which errors are compared. The KKT solver reads it, and {@code ScaledModel} writes it. */
    public final KktVector scales;

    /** Only {@link #setParameters} writes these. */
    public final double[] parameters;

    private final Bounds variables;
    private final Bounds constraints;
    private @Nullable Monitor monitor;
    private @Nullable KktSolver kktSolver;
    private int threads = 1;

    SparseModel(Csr jacobian, Csr hessian, int parameterCount) {
        this.jacobian = jacobian;
        this.hessian = hessian;
        parameters = new double[parameterCount];
        variables = new Bounds("variable", jacobian.columnCount, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
        constraints = new Bounds("constraint", jacobian.rowCount, 0, 0);
        scales = new KktVector(jacobian.columnCount, jacobian.rowCount).fill(1);
    }

    /** Computes the orders that the evaluation lacks. The others may be computed again. */
    abstract void compute(Evaluation at, Order order);

    /** See {@link #evaluateConvex}. A model without stages gives the exact Hessian. */
    void computeConvex(Evaluation at) {
        compute(at, Order.SECOND);
    }

    /** Evaluations made before this must be cleared. */
    public void setParameters(double[] values) {
        System.arraycopy(values, 0, parameters, 0, parameters.length);
    }

    /** The monitor is shown each new point, and its stopwatch times the evaluations. */
    public final void setMonitor(Monitor watching) {
        monitor = watching;
    }

    /** The most that the KKT solver may use. It must be set before that is first asked for. */
    public final void setThreads(int count) {
        threads = count;
    }

    /** Returns once evaluations run at full speed. */
    public void warmUp() {}

    /** Prepares for a warm-up by solving, which may be left to warm the generated code too. */
    public void compile() {
        warmUp();
    }

    /**
     * Chooses whether later Hessians leave out the curvature of the dynamics, and returns whether they will. A model
     * for which that saves little keeps the exact Hessian. Evaluations made before this must be cleared.
     */
    public boolean setGaussNewton(boolean wanted) {
        return false;
    }

    /** Whether the exact Hessian costs many times as much as a step that needs only the Lagrangian's gradient. */
    public boolean hasCostlyHessian() {
        return false;
    }

    /** Whether the Jacobian is the same at every point. */
    public boolean hasLinearConstraints() {
        return false;
    }

    /** Whether this is an optimal control problem, for which the solvers have other defaults. */
    public boolean hasStages() {
        return false;
    }

    @Override
    public final int variableCount() {
        return jacobian.columnCount;
    }

    @Override
    public final int constraintCount() {
        return jacobian.rowCount;
    }

    @Override
    public final Bounds variableBounds() {
        return variables;
    }

    @Override
    public final Bounds constraintBounds() {
        return constraints;
    }

    @Override
    public final Evaluation newEvaluation() {
        return new Evaluation(variableCount(), constraintCount(), jacobian.size(), hessian.size(), null);
    }

    @Override
    public final void evaluate(Evaluation at, Order order) {
        if (at.has(order)) {
            return;
        }
        int phase = startEvaluation();
        compute(at, order);
        finishEvaluation(at, order, phase);
    }

    /**
     * Computes all orders anew. The Hessian is the objective's, plus the convex part of the curvature of the
     * constraints other than the dynamics.
     */
    public final void evaluateConvex(Evaluation at) {
        int phase = startEvaluation();
        at.clear();
        computeConvex(at);
        finishEvaluation(at, Order.SECOND, phase);
    }

    /** Computes the values and the objective's gradient, and writes ∇f + Jᵀy. Some models need no Jacobian for that. */
    public final void evaluateLagrangian(Evaluation at, double[] gradient) {
        if (at.has(Order.FIRST)) {
            multiplyTransposed(at, at.multipliers, gradient);
        } else {
            int phase = startEvaluation();
            finishEvaluation(at, computeAdjoint(at, gradient), phase);
        }
        Vectors.addScaled(at.gradient, 1, gradient, gradient, gradient.length);
    }

    /** Computes the values and the objective's gradient, and writes Jᵀy. Returns the order that is complete. */
    Order computeAdjoint(Evaluation at, double[] product) {
        compute(at, Order.FIRST);
        multiplyTransposed(at, at.multipliers, product);
        return Order.FIRST;
    }

    private int startEvaluation() {
        return monitor == null ? 0 : monitor.stopwatch().switchTo(Stopwatch.EVALUATION);
    }

    private void finishEvaluation(Evaluation at, Order order, int phase) {
        if (monitor != null) {
            monitor.stopwatch().switchTo(phase);
            if (at.order == Order.NONE) {
                monitor.observe(at);
            }
        }
        at.order = order;
    }

    @Override
    public void multiplyTransposed(Evaluation at, double[] y, double[] product) {
        int[] rows = jacobian.rows();
        int[] columns = jacobian.columns;
        double[] entries = at.jacobian;
        Arrays.fill(product, 0, variableCount(), 0);
        for (int k = 0; k < rows.length; k++) {
            double multiplier = y[rows[k]];
            if (multiplier != 0) {
                product[columns[k]] += multiplier * entries[k];
            }
        }
    }

    @Override
    public final void measureTerms(Evaluation at, TermSizes sizes) {
        Arrays.fill(sizes.transposedProduct, 0);
        Arrays.fill(sizes.curvature, 0);
        Arrays.fill(sizes.hessianDiagonal, 0);
        for (int i = 0; i < jacobian.rowCount; i++) {
            sizes.constraints[i] = Math.abs(at.constraints[i]);
            for (int k = jacobian.starts[i]; k < jacobian.starts[i + 1]; k++) {
                sizes.constraints[i] += size(at.jacobian[k], at.x[jacobian.columns[k]]);
                sizes.transposedProduct[jacobian.columns[k]] += size(at.jacobian[k], at.multipliers[i]);
            }
        }
        int[] rows = hessian.rows();
        for (int k = 0; k < rows.length && at.has(Order.SECOND); k++) {
            int i = rows[k];
            int j = hessian.columns[k];
            sizes.curvature[i] += size(at.hessian[k], at.x[j]);
            if (i == j) {
                sizes.hessianDiagonal[j] = size(at.hessian[k], 1);
            } else {
                sizes.curvature[j] += size(at.hessian[k], at.x[i]);
            }
        }
    }

    /** A derivative by a fixed variable may be infinite, and then tells nothing. */
    private static double size(double entry, double factor) {
        double size = Math.abs(entry * factor);
        return size < Double.POSITIVE_INFINITY ? size : 0;
    }

    @Override
    public Order preferredOrder() {
        return Order.VALUES;
    }

    @Override
    public final KktSolver kktSolver() {
        if (kktSolver == null) {
            KktMatrix matrix = new KktMatrix(jacobian, hessian, scales);
            if (monitor != null) {
                matrix.setLimits(threads, monitor::cutsShort);
            }
            kktSolver = newKktSolver(matrix);
        }
        return kktSolver;
    }

    KktSolver newKktSolver(KktMatrix matrix) {
        return new RefiningKktSolver(matrix, null);
    }
}
