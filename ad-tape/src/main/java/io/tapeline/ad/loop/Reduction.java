package io.tapeline.ad.loop;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Runs a loop whose rows are independent. They are summed in chunks, and the chunks' sums are added in order. The
 * chunks do not depend on the number of threads, so neither do the bits.
 */
final class Reduction {
    private static final int MAX_CHUNKS = 64;

    /** A chunk has at least so many operations, to be worth handing to a thread. */
    private static final double MIN_CHUNK_COST = 50_000;

    private static final int MIN_VECTOR_ROWS = 32;

    private final StepCode code;
    private final boolean vectorized;
    private final int count;
    private final int chunkRows;
    private final int chunkCount;
    private final RowRunner[] workers;

    /** By chunk. A single worker reuses one. */
    private final double[][] partialSums;

    Reduction(Loop loop, StepCode code) {
        this.code = code;
        count = loop.count();
        vectorized =
                count >= MIN_VECTOR_ROWS && code.graph.isPure() && code.plan().beatsCompiledCode();
        int unit = vectorized ? RowSweep.LANES : 1;
        double rows = Math.max(
                (double) count / MAX_CHUNKS,
                MIN_CHUNK_COST / Math.max(1, loop.body().cost()));
        chunkRows = unit * (int) Math.ceil(rows / unit);
        chunkCount = (int) ((count + (long) chunkRows - 1) / chunkRows);
        workers = new RowRunner[Math.max(1, Math.min(loop.threads(), chunkCount))];
        Arrays.setAll(
                workers,
                i -> vectorized
                        ? new RowSweep(code.plan())
                        : new BlockRunner(code, BlockRunner.blockSteps(loop.body(), new Span(0, count, 1))));
        partialSums = new double[workers.length == 1 ? 1 : chunkCount][code.sumCount];
    }

    void run(LoopOperands operands, double[] sums) {
        if (workers.length > 1) {
            runInParallel(operands);
        }
        for (int chunk = 0; chunk < chunkCount; chunk++) {
            double[] partial = partialSums[workers.length > 1 ? chunk : 0];
            if (workers.length == 1) {
                runChunk(workers[0], operands, chunk, partial);
            }
            for (int i = 0; i < sums.length; i++) {
                sums[i] += partial[i];
            }
        }
    }

    void warmUp() {
        if (vectorized) {
            code.plan().warmUp();
        } else {
            code.routine().warmUp();
        }
    }

    /** Every worker has ended when this returns or throws, and the failure is that of the earliest row. */
    private void runInParallel(LoopOperands operands) {
        AtomicInteger next = new AtomicInteger();
        RuntimeException[] failures = new RuntimeException[chunkCount];
        Arrays.stream(workers).parallel().forEach(worker -> {
            for (int chunk = next.getAndIncrement(); chunk < chunkCount; chunk = next.getAndIncrement()) {
                try {
                    runChunk(worker, operands, chunk, partialSums[chunk]);
                } catch (RuntimeException e) {
                    failures[chunk] = e;
                }
            }
        });
        for (RuntimeException failure : failures) {
            if (failure != null) {
                throw failure;
            }
        }
    }

    private void runChunk(RowRunner worker, LoopOperands operands, int chunk, double[] partial) {
        Arrays.fill(partial, 0);
        int from = chunk * chunkRows;
        worker.run(operands, from, from + Math.min(chunkRows, count - from), partial);
    }
}
