package io.tapeline.ad.compile;

import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.graph.LoopCallSite;
import io.tapeline.ad.transform.ConditionalSkips;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A graph wired to arrays, with its generated code. Threads share a routine and each makes its own {@link Runner}.
 *
 * <p>Fresh bytecode is slower than our interpreter until the JIT has optimized it. So runners interpret at first. Once
 * they have done enough work to pay for it, a background thread generates and warms the code, and they switch over.
 * Both give the same bits.
 */
public final class Routine {
    /**
     * The JIT would take more than a few seconds over a longer straight line, so a larger graph is computed in pieces.
     */
    private static final int MAX_STRAIGHT_NODES = 20_000;

    /** Up to this size, a straight line is still the fastest code for a graph without repeats, once the JIT is done. */
    private static final int MAX_LATE_NODES = 100_000;

    private static final Duration LATE_LIMIT = Duration.ofSeconds(40);

    /** On a slow or busy machine, the JIT finishes while the code is in use. */
    private static final Duration WARMING_LIMIT = Duration.ofMillis(3500);

    /** About what the interpreter takes for a node. Code that beats this serves while its warming goes on. */
    private static final double INTERPRETED_NANOS = 1;

    /** A skip ends a segment, which costs more than a short branch does. */
    private static final int MIN_SKIPPED_COST = 300;

    private static final ThreadPoolExecutor BACKGROUND =
            new ThreadPoolExecutor(0, 1, 1, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), task -> {
                Thread thread = new Thread(task, "tapeline-warm-up");
                thread.setDaemon(true);
                return thread;
            });

    final Graph graph;
    final Wiring wiring;
    private final AtomicBoolean requested = new AtomicBoolean();
    private final AtomicBoolean requestedLate = new AtomicBoolean();
    private volatile @Nullable StraightLineCode code;
    private volatile @Nullable PiecewiseCode piecewise;
    private volatile boolean warm;

    /**
     * The graph must have no sums. The ports hold the leaves and then the outputs, in order. No output may overlap a
     * leaf.
     */
    public Routine(Graph graph, List<Port> ports) {
        this.graph = ConditionalSkips.insert(graph, MIN_SKIPPED_COST);
        wiring = new Wiring(graph, ports);
    }

    /** Returns once runners are at full speed. */
    public synchronized void warmUp() {
        if (warm) {
            return;
        }
        graph.loops().forEach(LoopCallSite::warmUp);
        if (fits(MAX_STRAIGHT_NODES)) {
            StraightLineCode generated = new StraightLineCode(graph, wiring.ports());
            SampleCalls.warmUp(generated, WARMING_LIMIT, INTERPRETED_NANOS * graph.size(), () -> code = generated);
            code = generated;
        } else {
            PiecewiseCode generated = new PiecewiseCode(graph);
            generated.warmUp(WARMING_LIMIT);
            piecewise = generated;
        }
        warm = true;
    }

    /** Switches runners to generated code at once, cold as it is. Tests check the compiler this way. */
    public synchronized void compileNow() {
        if (!warm && fits(MAX_STRAIGHT_NODES)) {
            code = new StraightLineCode(graph, wiring.ports());
        } else if (!warm) {
            piecewise = new PiecewiseCode(graph);
        }
        warm = true;
    }

    public boolean isWarm() {
        return warm;
    }

    /** The share of the operations that generated code computes. */
    public double compiledShare() {
        PiecewiseCode pieces = piecewise;
        return code != null ? 1 : pieces == null ? 0 : pieces.compiledShare();
    }

    @Nullable
    StraightLineCode code() {
        return code;
    }

    @Nullable
    PiecewiseCode piecewise() {
        return piecewise;
    }

    void warmInBackground() {
        once(requested, Routine::warmUp);
    }

    /** For a warm routine in long use. */
    void straightenInBackground() {
        once(requestedLate, routine -> routine.straighten(LATE_LIMIT));
    }

    /** Replaces pieces that have no generated code by one straight line, which it warms for at most the given time. */
    public void straighten(Duration limit) {
        if (compiledShare() == 0 && fits(MAX_LATE_NODES)) {
            StraightLineCode generated = new StraightLineCode(graph, wiring.ports());
            SampleCalls.warmUp(generated, limit, 0, () -> {});
            code = generated;
        }
    }

    private void once(AtomicBoolean done, Consumer<Routine> task) {
        if (!done.get() && !done.getAndSet(true)) {
            WeakReference<Routine> waiting = new WeakReference<>(this); // a dropped routine gives up its turn
            BACKGROUND.execute(() -> Optional.ofNullable(waiting.get()).ifPresent(task));
        }
    }

    private boolean fits(int limit) {
        return graph.size() - graph.leafCount() <= limit && graph.outputCount() <= limit;
    }
}
