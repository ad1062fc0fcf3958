package io.tapeline.ad.support;

import java.time.Duration;
import java.util.function.DoubleConsumer;
import java.util.function.IntSupplier;

/**
 * Repeats some work until the JIT has optimized it. The JVM does not say when it is done, so this waits until the work
 * has stopped getting faster.
 */
public final class WarmUp {
    /** HotSpot asks for its optimizing compiler after at most 15,000 calls, when that compiler is not busy. */
    private static final int MIN_CALLS = 20_000;

    private static final long ROUND_NANOS = 3_000_000;
    /** A round counts as faster if its calls take less than this share of the best time so far. */
    private static final double GAIN = 0.9;

    private WarmUp() {}

    /** Repeats the work until it stops getting faster or the time limit is reached, without reporting the rounds. */
    public static void repeat(IntSupplier work, Duration patience, Duration limit) {
        repeat(work, patience, limit, nanosPerCall -> {});
    }

    /**
     * Returns when the work has not got faster for a while, at the time limit, or when the thread is interrupted.
     *
     * @param work does a little work, and returns how many calls of the hot code that was
     * @param afterRound is given the nanoseconds that one call took in each round
     */
    public static void repeat(IntSupplier work, Duration patience, Duration limit, DoubleConsumer afterRound) {
        long start = System.nanoTime();
        long now = start;
        long lastGain = start;
        long calls = 0;
        double best = Double.POSITIVE_INFINITY;
        while (now - lastGain < patience.toNanos()
                && now - start < limit.toNanos()
                && !Thread.currentThread().isInterrupted()) {
            long roundStart = now;
            int roundCalls = 0;
            for (; now - roundStart < ROUND_NANOS; now = System.nanoTime()) {
                roundCalls += work.getAsInt();
            }
            double perCall = (double) (now - roundStart) / roundCalls;
            if (perCall < GAIN * best || calls < MIN_CALLS) {
                best = perCall;
                lastGain = now;
            }
            calls += roundCalls;
            afterRound.accept(perCall);
        }
    }
}
