package io.tapeline.nlp.core;

import java.util.Arrays;

/** Shares the wall-clock time of one solve among its phases. */
public final class Stopwatch {
    public static final int OTHER = 0;
    public static final int ALGORITHM = 1;
    public static final int EVALUATION = 2;

    private final long[] nanos = new long[3];
    private long startedAt;
    private long switchedAt;
    private int phase;

    public void start() {
        Arrays.fill(nanos, 0);
        startedAt = System.nanoTime();
        switchedAt = startedAt;
        phase = OTHER;
    }

    /** Returns the phase that ends. */
    public int switchTo(int next) {
        long now = System.nanoTime();
        nanos[phase] += now - switchedAt;
        switchedAt = now;
        int ended = phase;
        phase = next;
        return ended;
    }

    /** The time of a phase, up to the last switch. */
    public long nanos(int of) {
        return nanos[of];
    }

    public long elapsed() {
        return System.nanoTime() - startedAt;
    }
}
