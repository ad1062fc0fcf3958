package io.tapeline.nlp;

import io.tapeline.nlp.core.Monitor;
import io.tapeline.nlp.core.Progress;
import io.tapeline.nlp.core.Stopwatch;

/** Keeps one solve's deadline and iteration count, and calls the listener. */
final class SolveMonitor implements Monitor {
    private static final int REHEARSED_ITERATIONS = 50;

    private final SolverOptions options;
    private final double objectiveSign;
    private final Stopwatch stopwatch = new Stopwatch();
    private int iterations;
    private boolean stopped;
    private boolean rehearsing;

    SolveMonitor(SolverOptions options, double objectiveSign) {
        this.objectiveSign = objectiveSign;
        this.options = options;
    }

    /** A rehearsal has no listener and no deadline, but its solves are kept short. */
    void setRehearsing(boolean on) {
        rehearsing = on;
    }

    void start() {
        stopwatch.start();
        iterations = 0;
        stopped = false;
    }

    @Override
    public boolean proceed(Progress progress) {
        iterations = progress.iteration;
        if (rehearsing) {
            return iterations < REHEARSED_ITERATIONS && !wasStopped();
        }
        IterationListener listener = options.listener;
        stopped |= listener != null && !listener.proceed(new Iteration(progress, objectiveSign));
        return !wasStopped() && nanosLeft() > 0;
    }

    @Override
    public boolean isWatched() {
        return options.listener != null;
    }

    @Override
    public long nanosLeft() {
        return options.timeLimitNanos == Long.MAX_VALUE ? Long.MAX_VALUE : options.timeLimitNanos - stopwatch.elapsed();
    }

    @Override
    public Stopwatch stopwatch() {
        return stopwatch;
    }

    int iterations() {
        return iterations;
    }

    /** By someone's wish, as opposed to the deadline. */
    boolean wasStopped() {
        return stopped || Thread.currentThread().isInterrupted();
    }
}
