package io.tapeline.ad.compile;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntConsumer;

/** Calls generated code on made-up data until the JIT has optimized it. */
final class Warming {
    /** HotSpot asks for its optimizing compiler after at most 15,000 calls, when that compiler is not busy. */
    private static final int MIN_CALLS = 20_000;

    private static final long ROUND_NANOS = 2_000_000;
    private static final long PATIENCE_NANOS = 120_000_000;
    private static final long PATIENCE_PER_SEGMENT_NANOS = 5_000_000;
    private static final double GAIN = 0.9;
    private static final int SAMPLES = 16;

    /**
     * Atomic functions and prints must not see made-up data. Three classes of stand-in make the JIT compile an open
     * call, which it need not throw away when the real interpreter arrives.
     */
    private static final List<IntConsumer> STAND_INS = List.of(node -> {}, node -> {}, node -> {});

    private Warming() {}

    /** The JVM does not say when it is done, so this waits until calls have stopped getting faster. */
    static void run(Code code, double usableNanos, Runnable whenUsable) {
        double[][][] samples = samples(code.ports());
        double[] work = new double[code.workSize()];
        long patience = PATIENCE_NANOS + PATIENCE_PER_SEGMENT_NANOS * code.segmentCount();
        double best = Double.POSITIVE_INFINITY;
        long calls = 0;
        long now = System.nanoTime();
        long lastGain = now;
        while (now - lastGain < patience) {
            long start = now;
            int roundCalls = 0;
            while (now - start < ROUND_NANOS) {
                for (int s = 0; s < SAMPLES; s++) {
                    code.run(samples[s], 0, 1, work, STAND_INS.get(s % STAND_INS.size()));
                }
                roundCalls += SAMPLES;
                now = System.nanoTime();
            }
            double perCall = (double) (now - start) / roundCalls;
            if (perCall < GAIN * best || calls < MIN_CALLS) {
                best = perCall;
                lastGain = now;
            }
            if (perCall < usableNanos) {
                whenUsable.run();
            }
            calls += roundCalls;
        }
    }

    /** Mostly small positive numbers, which most functions accept; a few others, so that more branches are seen. */
    private static double[][][] samples(List<Port> ports) {
        SplittableRandom random = new SplittableRandom(1);
        double[][][] samples = new double[SAMPLES][][];
        for (int s = 0; s < SAMPLES; s++) {
            double low = s % 4 == 3 ? -s : 0.05;
            double high = s % 4 == 3 ? s : 0.7;
            samples[s] = ports.stream()
                    .map(port -> random.doubles(Math.max(1, port.offset() + port.size()), low, high)
                            .toArray())
                    .toArray(double[][]::new);
        }
        return samples;
    }
}
