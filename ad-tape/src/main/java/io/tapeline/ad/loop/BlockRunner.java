package io.tapeline.ad.loop;

import io.tapeline.ad.compile.Runner;
import org.jspecify.annotations.Nullable;

/** Runs the compiled step on a block of consecutive steps, for one thread. */
final class BlockRunner implements RowRunner {
    /** In numbers. A block of this size stays in the cache between being copied and being used. */
    private static final int BLOCK = 2048;

    private static final double[] NONE = {};
    private static final int CARRIED = 0;
    private static final int SHARED = 1;
    private static final int STORED = 2;
    private static final int WEIGHTS = 3;
    private static final int ROWS = 4;
    private static final int NEXT = 5;
    private static final int TERMS = 6;
    private static final int KEPT = 7;

    private final StepCode code;
    private final Runner runner;
    private final int blockSteps;
    private final double[] rows;
    private final double[] terms;

    /** The kept values, or in reverse their weights. */
    private final double[] kept;

    BlockRunner(StepCode code, int blockSteps) {
        this.code = code;
        this.blockSteps = blockSteps;
        rows = new double[blockSteps * code.graph.parameterCount()];
        terms = new double[blockSteps * code.sumCount];
        kept = new double[blockSteps * (code.keptCount + code.weightCount)];
        runner = new Runner(code.routine());
        runner.bind(ROWS, rows);
        runner.bind(TERMS, terms);
        runner.bind(code.reverse ? WEIGHTS : KEPT, kept);
    }

    /** How many of a body's steps make a block. */
    static int blockSteps(LoopBody body, Span span) {
        int width = Math.max(1, Math.max(body.graph.leafCount(), body.graph.outputCount())) * span.rowsPerStep();
        return Math.max(1, Math.min(span.steps(), BLOCK / width));
    }

    @Override
    public void run(LoopOperands operands, int from, int to, double[] sums) {
        for (int row = from; row < to; row += blockSteps) {
            int steps = Math.min(blockSteps, to - row);
            run(operands, row, row + steps, steps, NONE, NONE, sums);
        }
    }

    /**
     * Takes the given number of steps over a range of rows.
     *
     * @param carried has a place before each step and one after the last; the first is given, or in reverse the last
     * @param sums null if only the carried values are wanted
     */
    void run(
            LoopOperands operands,
            int from,
            int to,
            int steps,
            double[] carried,
            double[] stored,
            double @Nullable [] sums) {
        copyRows(operands.loop, from, to);
        runner.bind(SHARED, operands.shared);
        runner.bind(CARRIED, carried);
        runner.bind(NEXT, carried);
        runner.bind(STORED, stored);
        if (code.reverse) {
            System.arraycopy(operands.kept, operands.keptAt(from), kept, 0, steps * code.weightCount);
            for (int k = steps - 1; k >= 0; k--) {
                runner.run(k, k + 1);
            }
        } else {
            runner.run(0, steps);
        }
        if (sums != null) {
            addTerms(steps, sums);
            System.arraycopy(kept, 0, operands.kept, operands.keptAt(from), steps * code.keptCount);
        }
    }

    private void copyRows(Loop loop, int from, int to) {
        int width = loop.body().graph.parameterCount();
        for (int row = from; width > 0 && row < to; row++) {
            System.arraycopy(loop.row(row), 0, rows, (row - from) * width, width);
        }
    }

    private void addTerms(int steps, double[] sums) {
        int width = code.sumCount;
        for (int i = 0; i < width; i++) {
            double sum = 0;
            for (int k = 0; k < steps; k++) {
                sum += terms[k * width + i];
            }
            sums[i] += sum;
        }
    }
}
