package io.tapeline.nlp.ipopt;

import io.tapeline.nlp.core.Bounds;
import io.tapeline.nlp.core.Evaluation;
import io.tapeline.nlp.core.Level;
import io.tapeline.nlp.core.Point;
import io.tapeline.nlp.core.Progress;
import io.tapeline.nlp.core.Structure;
import java.util.Arrays;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Answers Ipopt from an {@link Evaluation}, computing each level once for a point. Fixed variables get their present
 * values here, so a new initial state needs no new native problem.
 */
public final class EvaluatedFunctions implements IpoptFunctions {
    private final Evaluation evaluation;
    private final Bounds variables;
    private final int[] everyVariable;
    private final Predicate<Progress> monitor;
    private boolean evaluated;

    public EvaluatedFunctions(Evaluation evaluation, Bounds variables, Predicate<Progress> monitor) {
        this.evaluation = evaluation;
        this.variables = variables;
        this.monitor = monitor;
        everyVariable = IntStream.range(0, evaluation.x.length).toArray();
    }

    public void forget() {
        evaluated = false;
    }

    @Override
    public double objective(double[] x, boolean newX) {
        return at(x, newX, Level.VALUES).objective();
    }

    @Override
    public double[] constraints(double[] x, boolean newX) {
        return at(x, newX, Level.VALUES).constraints;
    }

    @Override
    public double[] gradient(double[] x, boolean newX) {
        return withoutFixed(at(x, newX, Level.SLOPES).gradient, everyVariable, everyVariable);
    }

    @Override
    public double[] jacobian(double[] x, boolean newX) {
        int[] columns = evaluation.structure.jacobianColumns;
        return withoutFixed(at(x, newX, Level.SLOPES).jacobian, columns, columns);
    }

    @Override
    public double[] hessian(double[] x, boolean newX, double objectiveWeight, double[] lambda, boolean newLambda) {
        evaluation.setObjectiveWeight(objectiveWeight);
        System.arraycopy(lambda, 0, evaluation.multipliers, 0, lambda.length);
        Structure structure = evaluation.structure;
        return withoutFixed(at(x, newX, Level.CURVATURE).hessian, structure.hessianRows, structure.hessianColumns);
    }

    @Override
    public boolean proceed(Progress progress) {
        return monitor.test(progress);
    }

    /** Ipopt drops the entries of fixed variables, so an infinite slope there, as of sqrt at 0, must not stop it. */
    private double[] withoutFixed(double[] values, int[] variable, int[] otherVariable) {
        if (Point.firstNotFinite(values) < 0) {
            return values;
        }
        double[] masked = values.clone(); // constant entries are kept in the original
        Arrays.setAll(
                masked, k -> variables.isFixed(variable[k]) || variables.isFixed(otherVariable[k]) ? 0 : values[k]);
        return masked;
    }

    private Evaluation at(double[] x, boolean newX, Level level) {
        if (newX || !evaluated) {
            for (int j = 0; j < x.length; j++) {
                evaluation.x[j] = variables.isFixed(j) ? variables.lower[j] : x[j];
            }
            evaluation.run(level);
            evaluated = true;
        } else {
            evaluation.deepen(level);
        }
        return evaluation;
    }
}
