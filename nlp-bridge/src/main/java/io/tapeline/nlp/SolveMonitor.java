package io.tapeline.nlp;

import io.tapeline.nlp.core.BestFeasible;
import io.tapeline.nlp.core.Evaluation;
import io.tapeline.nlp.core.Monitor;
import io.tapeline.nlp.core.Stopwatch;
import io.tapeline.nlp.model.NlpModel;
import org.jspecify.annotations.Nullable;

/** Keeps one solve's deadline, iteration count and notable points, and calls the listener. */
final class SolveMonitor implements Monitor {
    private static final int WARM_UP_ITERATIONS = 50;

    final BestFeasible best;
    /** The last evaluation of the present solve, if it has had one. */
    @Nullable
    Evaluation last;

    /** The time that the next solve's limit is shortened by. */
    long deduction;

    /** The solve stops after so many iterations, even if its options allow more. */
    int allowedIterations = Integer.MAX_VALUE;

    private long deducted;

    private @Nullable IterationListener listener;
    private long timeLimitNanos;
    private int mostIterations = Integer.MAX_VALUE;
    private final double objectiveSign;
    private final Stopwatch stopwatch = new Stopwatch();
    private int iterations;
    private int carried;
    private boolean stopped;

    /** The thread of the solve under way, if there is one. */
    private volatile @Nullable Thread solving;

    private volatile boolean cutShort;

    SolveMonitor(NlpModel model, SolverOptions options, @Nullable IterationListener listener, double objectiveSign) {
        this.listener = listener;
        this.objectiveSign = objectiveSign;
        timeLimitNanos = options.timeLimitNanos;
        best = new BestFeasible(model.variableBounds(), model.constraintBounds(), options.feasibilityTolerance);
    }

    /**
     * Runs sample solves, which are kept short, and which neither the listener nor the time limit sees. Stand-ins take
     * their places, since the JIT would throw its work away if real solves took other branches.
     */
    void warmUp(Runnable solves) {
        IterationListener realListener = listener;
        long realLimit = timeLimitNanos;
        listener = realListener == null ? null : iteration -> true;
        timeLimitNanos = Math.max(realLimit, Long.MAX_VALUE / 2);
        mostIterations = WARM_UP_ITERATIONS;
        try {
            solves.run();
        } finally {
            listener = realListener;
            timeLimitNanos = realLimit;
            mostIterations = Integer.MAX_VALUE;
        }
    }

    /** Whether the time limit allows for some time. */
    boolean allows(long nanos) {
        return nanos < timeLimitNanos;
    }

    void start() {
        stopwatch.start();
        deducted = deduction;
        deduction = 0;
        best.start();
        last = null;
        iterations = 0;
        carried = 0;
        stopped = false;
        cutShort = false;
        solving = Thread.currentThread();
    }

    void end() {
        solving = null;
    }

    @Override
    public boolean cutsShort() {
        Thread thread = solving;
        if (thread != null && (thread.isInterrupted() || nanosLeft() <= 0)) {
            cutShort = true;
        }
        return thread != null && cutShort;
    }

    @Override
    public boolean wasCutShort() {
        return cutShort;
    }

    @Override
    public boolean log(
            int index,
            boolean restoration,
            double objective,
            double primalInfeasibility,
            double dualInfeasibility,
            double barrier,
            double stepNorm,
            double regularization,
            double dualStep,
            double primalStep,
            int trials) {
        if (listener != null) {
            stopped |= !listener.proceed(new Iteration(
                    index,
                    restoration,
                    objectiveSign * objective,
                    primalInfeasibility,
                    dualInfeasibility,
                    barrier,
                    stepNorm,
                    regularization,
                    dualStep,
                    primalStep,
                    trials));
        }
        return count(index);
    }

    @Override
    public boolean isWatched() {
        return listener != null;
    }

    @Override
    public boolean count(int index) {
        iterations = index;
        return !wasStopped() && index < Math.min(allowedIterations, mostIterations) && nanosLeft() > 0;
    }

    @Override
    public int iterations() {
        return iterations;
    }

    @Override
    public void carry(int count) {
        carried += count;
    }

    /** Over all the methods that the solve has tried. */
    int totalIterations() {
        return carried + iterations;
    }

    @Override
    public Status reasonToStop() {
        if (wasStopped()) {
            return Status.STOPPED;
        }
        return iterations >= Math.min(allowedIterations, mostIterations) && nanosLeft() > 0
                ? Status.ITERATION_LIMIT
                : Status.TIME_LIMIT;
    }

    @Override
    public long nanosLeft() {
        return timeLimitNanos == Long.MAX_VALUE ? Long.MAX_VALUE : timeLimitNanos - deducted - stopwatch.elapsed();
    }

    @Override
    public Stopwatch stopwatch() {
        return stopwatch;
    }

    @Override
    public void observe(Evaluation at) {
        last = at;
        if (timeLimitNanos != Long.MAX_VALUE) {
            best.observe(at);
        }
    }

    private boolean wasStopped() {
        return stopped || Thread.currentThread().isInterrupted();
    }
}
