package io.tapeline.nlp;

import io.tapeline.nlp.core.Monitor;
import io.tapeline.nlp.core.Progress;
import io.tapeline.nlp.core.Stopwatch;

/** Keeps one solve's deadline and iteration count, and calls the listener. */
final class SolveMonitor implements Monitor {
    private final SolverOptions options;
    private final double objectiveSign;
    private final Stopwatch stopwatch = new Stopwatch();
    private int iterations;
    private boolean stopped;

    SolveMonitor(SolverOptions options, double objectiveSign) {
        this.objectiveSign = objectiveSign;
        this.options = options;
    }

    void start() {
        stopwatch.start();
        iterations = 0;
        stopped = false;
    }

    @Override
    public boolean proceed(Progress progress) {
        iterations = progress.iteration;
        IterationListener listener = options.listener;
        stopped |= listener != null && !listener.proceed(new Iteration(progress, objectiveSign));
        return !wasStopped() && nanosLeft() > 0;
    }

    @Override
    public long nanosLeft() {
        return options.timeLimitNanos - stopwatch.elapsed();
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
