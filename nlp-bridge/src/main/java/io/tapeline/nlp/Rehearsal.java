package io.tapeline.nlp;

import java.util.SplittableRandom;

/** Solves variations of an instance, cold and warm, until the JIT has optimized the built-in solver. */
final class Rehearsal {
    /** HotSpot asks for its optimizing compiler after at most 15,000 calls, when that compiler is not busy. */
    private static final int MIN_ITERATIONS = 20_000;

    private static final long ROUND_NANOS = 5_000_000;
    private static final long PATIENCE_NANOS = 200_000_000;
    private static final long MAX_NANOS = 3_000_000_000L;
    private static final double GAIN = 0.9;
    private static final double VARIATION = 0.05;

    private final Solver solver;
    private final Instance typical;
    private final Instance varied;
    private final Result result;
    private final SplittableRandom random = new SplittableRandom(1);

    Rehearsal(Solver solver, Instance typical) {
        this.solver = solver;
        this.typical = typical;
        varied = typical.problem.instance().setParameters(typical.parameters);
        varied.variables.copyFrom(typical.variables);
        varied.constraints.copyFrom(typical.constraints);
        result = new Result(typical.problem);
    }

    /** The JVM does not say when it is done, so this waits until iterations have stopped getting faster. */
    void run() {
        long start = System.nanoTime();
        long now = start;
        long lastGain = start;
        long iterations = 0;
        double best = Double.POSITIVE_INFINITY;
        while (now - lastGain < PATIENCE_NANOS
                && now - start < MAX_NANOS
                && !Thread.currentThread().isInterrupted()) {
            long roundStart = now;
            int inRound = 0;
            for (; now - roundStart < ROUND_NANOS; now = System.nanoTime()) {
                inRound += solveVaried(varied.setStart(typical.start.x));
                inRound += result.status.isSuccess() ? solveVaried(varied.setWarmStart(result)) : 0;
            }
            double each = (double) (now - roundStart) / inRound;
            if (each < GAIN * best || iterations < MIN_ITERATIONS) {
                best = each;
                lastGain = now;
            }
            iterations += inRound;
        }
    }

    private int solveVaried(Instance instance) {
        for (int j = 0; j < typical.start.x.length; j++) {
            if (typical.variables.isFixed(j)) {
                instance.fixVariable(j, typical.variables.lower[j] * (1 + random.nextDouble(-VARIATION, VARIATION)));
            }
        }
        solver.solve(instance, result);
        return result.iterations + 1;
    }
}
