package io.tapeline.nlp.model;

import io.tapeline.ad.Tape;
import io.tapeline.ad.access.Tapes;
import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.op.Op;
import io.tapeline.nlp.core.Evaluation;
import io.tapeline.nlp.core.Order;
import io.tapeline.nlp.core.Vectors;
import java.util.Arrays;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A large problem as sums of small terms. Its set-up takes time and memory in proportion to the number of terms, since
 * no derivative of the whole tape is formed.
 */
public final class SeparableModel extends SparseModel {
    /** A smaller tape is differentiated and compiled as a whole, which evaluates faster. */
    private static final int MIN_OPERATIONS = 20_000;

    private final SeparableFunctions functions;
    private final TermLoop.Space[] loops;
    private final double[] numbers;
    private final double[] values;
    private final double[] weights;
    private final double[] slopes;
    private final @Nullable SparseModel rest;
    private final Evaluation restAt;

    private SeparableModel(SeparableFunctions functions) {
        super(functions.jacobian, functions.hessian, functions.parameterCount);
        this.functions = functions;
        loops = functions.loops.stream().map(loop -> loop.new Space()).toArray(TermLoop.Space[]::new);
        numbers = parameters.length == 0 ? functions.numbers : functions.numbers.clone();
        values = new double[functions.constants.length];
        weights = new double[values.length];
        slopes = new double[functions.linearSlopes.length];
        rest = functions.rest == null ? null : functions.rest.get();
        restAt = rest == null ? new Evaluation(0, 0, 0, 0, null) : rest.newEvaluation();
        super.setParameters(numbers);
    }

    /** Returns the source of each thread's model, which is a {@link TapeModel} unless the tape is large and splits. */
    public static Supplier<SparseModel> prepare(Tape tape, boolean withHessian) {
        Graph graph = Tapes.graph(tape);
        Decomposition parts =
                tape.operationCount() < MIN_OPERATIONS || graph.has(Op.PRINT) ? null : Decomposition.of(graph);
        return parts == null ? TapeModel.prepare(tape, withHessian) : of(tape, parts, withHessian);
    }

    static Supplier<SparseModel> of(Tape tape, Decomposition parts, boolean withHessian) {
        SeparableFunctions functions = new SeparableFunctions(tape, parts, withHessian);
        return () -> new SeparableModel(functions);
    }

    @Override
    public void setParameters(double[] given) {
        super.setParameters(given);
        System.arraycopy(given, 0, numbers, 0, parameters.length);
        if (rest != null) {
            rest.setParameters(given);
        }
    }

    @Override
    public void warmUp() {
        if (rest != null) {
            rest.warmUp();
        }
    }

    @Override
    public boolean hasLinearConstraints() {
        boolean linear = rest == null || rest.hasLinearConstraints();
        for (int k = 0; k < loops.length; k++) {
            linear &= !functions.loops.get(k).curvesConstraints();
        }
        return linear;
    }

    @Override
    void compute(Evaluation at, Order order) {
        if (rest != null) {
            System.arraycopy(at.x, 0, restAt.x, 0, at.x.length);
            restAt.objectiveWeight = at.objectiveWeight;
            for (int i = 0; i < restAt.multipliers.length; i++) {
                restAt.multipliers[i] = at.multipliers[functions.restOutputs[i + 1] - 1];
            }
            restAt.order = at.order; // only what is computed now is read
            rest.compute(restAt, order);
        }
        if (!at.has(Order.VALUES)) {
            computeValues(at);
        }
        if (!at.has(Order.FIRST) && order != Order.VALUES) {
            computeSlopes(at);
        }
        if (order == Order.SECOND) {
            computeHessian(at);
        }
    }

    private void computeValues(Evaluation at) {
        SeparableFunctions f = functions;
        System.arraycopy(f.constants, 0, values, 0, values.length);
        for (int k = 0; k < f.linearFactors.length; k++) {
            values[f.linearOutputs[k]] += f.linearFactors[k] * at.x[f.linearVariables[k]];
        }
        for (TermLoop.Space loop : loops) {
            loop.addValues(at.x, numbers, values);
        }
        for (int i = 0; i < restAt.constraints.length; i++) {
            values[f.restOutputs[i + 1]] += restAt.constraints[i];
        }
        at.objective = values[0] + restAt.objective;
        System.arraycopy(values, 1, at.constraints, 0, at.constraints.length);
    }

    private void computeSlopes(Evaluation at) {
        System.arraycopy(functions.linearSlopes, 0, slopes, 0, slopes.length);
        for (TermLoop.Space loop : loops) {
            loop.addSlopes(at.x, numbers, slopes);
        }
        Vectors.addScaled(slopes, 1, restAt.gradient, slopes, restAt.gradient.length);
        scatter(restAt.jacobian, functions.restJacobian, slopes);
        System.arraycopy(slopes, 0, at.gradient, 0, at.gradient.length);
        System.arraycopy(slopes, at.gradient.length, at.jacobian, 0, at.jacobian.length);
    }

    private void computeHessian(Evaluation at) {
        weights[0] = at.objectiveWeight;
        System.arraycopy(at.multipliers, 0, weights, 1, at.multipliers.length);
        Arrays.fill(at.hessian, 0);
        for (TermLoop.Space loop : loops) {
            loop.addCurvatures(at.x, numbers, weights, at.hessian);
        }
        scatter(restAt.hessian, functions.restHessian, at.hessian);
    }

    private static void scatter(double[] entries, int[] places, double[] sums) {
        for (int k = 0; k < places.length; k++) {
            sums[places[k]] += entries[k];
        }
    }
}
