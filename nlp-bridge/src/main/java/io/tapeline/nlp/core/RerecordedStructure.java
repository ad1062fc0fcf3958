package io.tapeline.nlp.core;

import io.tapeline.ad.Evaluator;
import io.tapeline.ad.Tape;
import io.tapeline.ad.graph.Sizes;
import java.util.Arrays;
import java.util.function.BiFunction;
import java.util.stream.IntStream;

/** A function that is recorded anew at each point. Any entry may be nonzero on some branch, so all are listed. */
public final class RerecordedStructure extends Structure {
    private static final long MAX_ENTRIES = 1 << 24;

    private final BiFunction<double[], double[], Tape> recorder;

    /** The recorder takes a point and the parameters. */
    public RerecordedStructure(int n, int m, BiFunction<double[], double[], Tape> recorder) {
        super(n, m, places(m, n, false), places(n, n, true));
        this.recorder = recorder;
    }

    @Override
    Computation open(Evaluation evaluation) {
        return (done, level) -> {
            Tape tape = recorder.apply(evaluation.x, evaluation.parameters);
            Sizes.require(
                    "the function's result", tape.outputCount(), constraintCount + 1, "first recording", "outputs");
            Evaluator evaluator = tape.evaluator();
            double[] outputs = evaluator.value(evaluation.x);
            evaluation.objective = outputs[0];
            System.arraycopy(outputs, 1, evaluation.constraints, 0, constraintCount);
            if (level != Level.VALUES) {
                double[][] slopes = evaluator.jacobian(evaluation.x);
                System.arraycopy(slopes[0], 0, evaluation.gradient, 0, variableCount);
                Arrays.setAll(evaluation.jacobian, k -> slopes[jacobianRows[k] + 1][jacobianColumns[k]]);
            }
            if (level == Level.CURVATURE) {
                Arrays.setAll(outputs, i -> i == 0 ? evaluation.objectiveWeight[0] : evaluation.multipliers[i - 1]);
                double[][] curvature = evaluator.hessian(evaluation.x, outputs);
                Arrays.setAll(evaluation.hessian, k -> curvature[hessianRows[k]][hessianColumns[k]]);
            }
        };
    }

    private static Places places(int rowCount, int columnCount, boolean lower) {
        if ((long) rowCount * columnCount > MAX_ENTRIES) {
            throw new IllegalArgumentException("recording anew needs dense derivatives, and " + rowCount + " by "
                    + columnCount + " is too large; use AdMath.ifLess and its kin instead");
        }
        int[] kept = IntStream.range(0, rowCount * columnCount)
                .filter(e -> !lower || e % columnCount <= e / columnCount)
                .toArray();
        return new Places(
                Arrays.stream(kept).map(e -> e / columnCount).toArray(),
                Arrays.stream(kept).map(e -> e % columnCount).toArray());
    }
}
