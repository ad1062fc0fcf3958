package io.tapeline.nlp.ipopt;

import io.tapeline.nlp.core.Bounds;
import io.tapeline.nlp.core.Evaluation;
import io.tapeline.nlp.core.Order;
import io.tapeline.nlp.core.Vectors;
import io.tapeline.nlp.model.SparseModel;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Answers Ipopt from a model, computing each order once for a point. Fixed variables get their present values here, so
 * a new initial state needs no new native problem.
 */
public final class ModelFunctions implements IpoptFunctions {
    private final SparseModel model;
    private final Evaluation at;
    private final int[] everyVariable;

    public ModelFunctions(SparseModel model) {
        this.model = model;
        at = model.newEvaluation();
        everyVariable = IntStream.range(0, model.variableCount()).toArray();
    }

    /** Before each solve, whose parameters may be new. */
    public void forget() {
        at.clear();
    }

    @Override
    public double objective(double[] x, boolean newX) {
        return evaluate(x, newX, Order.VALUES).objective;
    }

    @Override
    public double[] constraints(double[] x, boolean newX) {
        return evaluate(x, newX, Order.VALUES).constraints;
    }

    @Override
    public double[] gradient(double[] x, boolean newX) {
        return withoutFixed(evaluate(x, newX, Order.FIRST).gradient, everyVariable, everyVariable);
    }

    @Override
    public double[] jacobian(double[] x, boolean newX) {
        return withoutFixed(evaluate(x, newX, Order.FIRST).jacobian, model.jacobian.columns, model.jacobian.columns);
    }

    @Override
    public double[] hessian(double[] x, boolean newX, double objectiveWeight, double[] lambda, boolean newLambda) {
        at.objectiveWeight = objectiveWeight;
        System.arraycopy(lambda, 0, at.multipliers, 0, lambda.length);
        at.order = at.order == Order.SECOND ? Order.FIRST : at.order;
        return withoutFixed(evaluate(x, newX, Order.SECOND).hessian, model.hessian.rows(), model.hessian.columns);
    }

    /** Ipopt drops the entries of fixed variables, so an infinite slope there, as of sqrt at 0, must not stop it. */
    private double[] withoutFixed(double[] values, int[] variable, int[] otherVariable) {
        if (Vectors.firstNotFinite(values) >= 0) {
            Bounds bounds = model.variableBounds();
            Arrays.setAll(values, k -> bounds.isFixed(variable[k]) || bounds.isFixed(otherVariable[k]) ? 0 : values[k]);
        }
        return values;
    }

    private Evaluation evaluate(double[] x, boolean newX, Order order) {
        if (newX || at.order == Order.NONE) {
            Bounds bounds = model.variableBounds();
            for (int j = 0; j < x.length; j++) {
                at.x[j] = bounds.isFixed(j) ? bounds.lower[j] : x[j];
            }
            at.clear();
        }
        model.evaluate(at, order);
        return at;
    }
}
