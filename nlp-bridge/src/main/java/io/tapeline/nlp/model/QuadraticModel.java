package io.tapeline.nlp.model;

import io.tapeline.nlp.core.Evaluation;
import io.tapeline.nlp.core.Order;
import io.tapeline.nlp.core.Vectors;
import io.tapeline.nlp.kkt.KktMatrix;
import io.tapeline.nlp.kkt.KktSolver;
import java.util.ArrayList;
import java.util.List;

/**
 * The quadratic program that stands for another model near a point: its constraints to first order, and its objective
 * to second order. The Hessian is that of {@link SparseModel#evaluateConvex}, which is Gauss-Newton's for multipliers
 * of 0.
 */
public final class QuadraticModel extends SparseModel {
    private final SparseModel original;

    private final Evaluation base;

    private final double[] step;

    /** The evaluations that hold the present matrices already, and the objective's weight in their Hessians. */
    private final List<Evaluation> filled = new ArrayList<>();

    private double filledWeight;

    public QuadraticModel(SparseModel original) {
        super(original.jacobian, original.hessian, original.parameters.length);
        this.original = original;
        base = original.newEvaluation();
        step = new double[base.x.length];
    }

    /** Evaluations made before this must be cleared. */
    public void linearize(double[] x, double[] p) {
        filled.clear();
        original.setParameters(p);
        System.arraycopy(x, 0, base.x, 0, x.length);
        original.evaluateConvex(base);
    }

    public boolean isLinearized() {
        return base.has(Order.SECOND);
    }

    /** The original's evaluation at the point, whose derivatives define the program. */
    public Evaluation base() {
        return base;
    }

    @Override
    public void warmUp() {
        original.warmUp();
    }

    @Override
    public void compile() {
        original.compile();
    }

    @Override
    public boolean hasLinearConstraints() {
        return true;
    }

    @Override
    public boolean hasStages() {
        return original.hasStages();
    }

    @Override
    public Order preferredOrder() {
        return Order.SECOND;
    }

    @Override
    KktSolver newKktSolver(KktMatrix matrix) {
        return original.newKktSolver(matrix);
    }

    @Override
    public void multiplyTransposed(Evaluation at, double[] y, double[] product) {
        original.multiplyTransposed(at, y, product);
    }

    @Override
    Order computeAdjoint(Evaluation at, double[] product) {
        computeValues(at);
        multiplyTransposed(base, at.multipliers, product);
        return Order.VALUES;
    }

    @Override
    void compute(Evaluation at, Order order) {
        if (!at.has(Order.VALUES)) {
            computeValues(at);
        }
        if (at.objectiveWeight != filledWeight) {
            filled.clear();
            filledWeight = at.objectiveWeight;
        }
        if (!filled.contains(at)) {
            System.arraycopy(base.jacobian, 0, at.jacobian, 0, at.jacobian.length);
            for (int e = 0; e < at.hessian.length; e++) {
                at.hessian[e] = filledWeight * base.hessian[e];
            }
            filled.add(at);
        }
    }

    private void computeValues(Evaluation at) {
        Vectors.addScaled(at.x, -1, base.x, step, step.length);
        for (int i = 0; i < at.constraints.length; i++) {
            double change = rowTimesStep(i);
            at.constraints[i] = base.constraints[i] + (Double.isNaN(change) ? rowTimesMoves(i) : change);
        }
        gradient(at.gradient);
        at.objective = base.objective;
        for (int j = 0; j < step.length; j++) {
            at.objective += step[j] == 0 ? 0 : step[j] * (base.gradient[j] + at.gradient[j]) / 2;
        }
    }

    /** Two sums, so that one addition need not wait for the last. */
    private double rowTimesStep(int row) {
        int[] columns = jacobian.columns;
        double[] entries = base.jacobian;
        int e = jacobian.starts[row];
        int end = jacobian.starts[row + 1];
        double even = 0;
        double odd = 0;
        for (; e < end - 1; e += 2) {
            even += entries[e] * step[columns[e]];
            odd += entries[e + 1] * step[columns[e + 1]];
        }
        return even + odd + (e < end ? entries[e] * step[columns[e]] : 0);
    }

    /** A variable that has not moved takes no part, since the slope by a fixed one may be infinite. */
    private double rowTimesMoves(int row) {
        double sum = 0;
        for (int e = jacobian.starts[row]; e < jacobian.starts[row + 1]; e++) {
            double move = step[jacobian.columns[e]];
            sum += move == 0 ? 0 : base.jacobian[e] * move;
        }
        return sum;
    }

    private void gradient(double[] gradient) {
        System.arraycopy(base.gradient, 0, gradient, 0, gradient.length);
        int[] rows = hessian.rows();
        for (int e = 0; e < rows.length; e++) {
            double entry = base.hessian[e];
            if (entry != 0) {
                int i = rows[e];
                int j = hessian.columns[e];
                gradient[i] += step[j] == 0 ? 0 : entry * step[j];
                gradient[j] += i == j || step[i] == 0 ? 0 : entry * step[i];
            }
        }
    }
}
