package io.tapeline.nlp.model;

import io.tapeline.ad.Evaluator;
import io.tapeline.ad.Tape;
import io.tapeline.ad.graph.Sizes;
import io.tapeline.nlp.core.Evaluation;
import io.tapeline.nlp.core.Order;
import io.tapeline.sparse.matrix.Csr;
import java.util.Arrays;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** A function that is recorded anew at each point. Any entry may be nonzero on some branch, so all are listed. */
public final class RerecordedModel extends SparseModel {
    private static final long MAX_ENTRIES = 1 << 24;

    private final BiFunction<double[], double[], Tape> recorder;

    private RerecordedModel(
            Csr jacobian, Csr hessian, int parameterCount, BiFunction<double[], double[], Tape> recorder) {
        super(jacobian, hessian, parameterCount);
        this.recorder = recorder;
    }

    /** The source of each thread's model. The recorder takes a point and the parameters. */
    public static Supplier<SparseModel> prepare(
            int n, int m, int parameterCount, BiFunction<double[], double[], Tape> recorder) {
        if ((long) Math.max(m, n) * n > MAX_ENTRIES) {
            throw new IllegalArgumentException("recording anew needs dense derivatives, and " + Math.max(m, n) + " by "
                    + n + " is too large; use a conditional such as AdMath.ifLess instead");
        }
        Csr jacobian = Csr.ofRows(m, n, i -> IntStream.range(0, n).toArray());
        Csr hessian = Csr.ofRows(n, n, i -> IntStream.rangeClosed(0, i).toArray());
        return () -> new RerecordedModel(jacobian, hessian, parameterCount, recorder);
    }

    @Override
    void compute(Evaluation at, Order order) {
        Tape tape = recorder.apply(at.x, parameters);
        Sizes.require("the function's result", tape.outputCount(), constraintCount() + 1, "first recording", "outputs");
        Evaluator evaluator = tape.evaluator();
        double[] outputs = evaluator.value(at.x);
        at.objective = outputs[0];
        System.arraycopy(outputs, 1, at.constraints, 0, constraintCount());
        if (order != Order.VALUES) {
            double[][] rows = evaluator.jacobian(at.x);
            System.arraycopy(rows[0], 0, at.gradient, 0, variableCount());
            Arrays.setAll(at.jacobian, k -> rows[jacobian.rows()[k] + 1][jacobian.columns[k]]);
        }
        if (order == Order.SECOND) {
            Arrays.setAll(outputs, i -> i == 0 ? at.objectiveWeight : at.multipliers[i - 1]);
            double[][] dense = evaluator.hessian(at.x, outputs);
            Arrays.setAll(at.hessian, k -> dense[hessian.rows()[k]][hessian.columns[k]]);
        }
    }
}
