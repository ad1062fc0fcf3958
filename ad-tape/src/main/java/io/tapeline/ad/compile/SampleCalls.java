package io.tapeline.ad.compile;

import io.tapeline.ad.support.WarmUp;
import java.time.Duration;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntConsumer;
import java.util.function.IntSupplier;

/** Warms generated code up, by calling it on made-up data. */
final class SampleCalls {
    private static final int SAMPLES = 16;

    /**
     * Atomic functions and prints must not see made-up data. Three classes of stand-in make the JIT compile an open
     * call, which it need not throw away when the real interpreter arrives.
     */
    private static final List<IntConsumer> STAND_INS = List.of(node -> {}, node -> {}, node -> {});

    private SampleCalls() {}

    /** Tells {@code whenUsable} as soon as a call takes less than the given time. */
    static void warmUp(StraightLineCode code, Duration limit, double usableNanos, Runnable whenUsable) {
        double[][][] samples = samples(code.ports());
        double[] work = new double[code.workSize()];
        IntSupplier calls = () -> {
            for (int s = 0; s < SAMPLES; s++) {
                code.run(samples[s], 0, 1, work, STAND_INS.get(s % STAND_INS.size()));
            }
            return SAMPLES;
        };
        Duration patience = Duration.ofMillis(120 + 5L * code.segmentCount());
        WarmUp.repeat(calls, patience, limit, nanos -> {
            if (nanos < usableNanos) {
                whenUsable.run();
            }
        });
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
