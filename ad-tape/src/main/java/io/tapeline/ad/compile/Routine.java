package io.tapeline.ad.compile;

import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.transform.Skips;
import java.lang.ref.WeakReference;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * A graph wired to arrays, with its generated code. Threads share a routine and each makes its own {@link Runner}.
 *
 * <p>Fresh bytecode is slower than our interpreter until the JIT has optimized it. So runners interpret at first. Once
 * they have done enough work to pay for it, a background thread generates and warms the code, and they switch over.
 * Both give the same bits.
 */
public final class Routine {
    /** Beyond this, code outgrows the processor's caches and takes minutes to warm, so the interpreter stays. */
    private static final int MAX_COMPILED_NODES = 250_000;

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
    private volatile @Nullable Code code;
    private volatile boolean warm;

    /**
     * The graph must have no sums. The ports hold the leaves and then the outputs, in order. No output may overlap a
     * leaf.
     */
    public Routine(Graph graph, List<Port> ports) {
        this.graph = Skips.insert(graph, MIN_SKIPPED_COST);
        wiring = new Wiring(graph, ports);
    }

    /** Returns once runners are at full speed. */
    public synchronized void warmUp() {
        if (!isWarm()) {
            Code generated = new Code(graph, wiring.ports());
            SampleCalls.warmUp(generated, INTERPRETED_NANOS * graph.size(), () -> code = generated);
            code = generated;
            warm = true;
        }
    }

    /** Switches runners to generated code at once, cold as it is. Tests check the compiler this way. */
    public synchronized void compileNow() {
        if (!isWarm()) {
            code = new Code(graph, wiring.ports());
            warm = true;
        }
    }

    public boolean isWarm() {
        return warm || graph.size() > MAX_COMPILED_NODES;
    }

    @Nullable
    Code code() {
        return code;
    }

    void warmInBackground() {
        if (!requested.getAndSet(true)) {
            WeakReference<Routine> waiting = new WeakReference<>(this); // a dropped routine gives up its turn
            BACKGROUND.execute(() -> Optional.ofNullable(waiting.get()).ifPresent(Routine::warmUp));
        }
    }
}
