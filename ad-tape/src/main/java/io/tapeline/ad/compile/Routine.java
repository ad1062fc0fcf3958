package io.tapeline.ad.compile;

import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.graph.LoopSite;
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
    /** The JIT would take more than a few seconds over a longer straight line, so larger graphs get templates. */
    static final int MAX_STRAIGHT_NODES = 20_000;

    /** No batch of templates is begun after this much of one warm-up. */
    private static final long TEMPLATE_NANOS = 3_000_000_000L;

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
    private volatile @Nullable TemplateCode templates;
    private volatile boolean warm;

    /**
     * The graph must have no sums. The ports hold the leaves and then the outputs, in order. No output may overlap a
     * leaf.
     */
    public Routine(Graph graph, List<Port> ports) {
        this.graph = Skips.insert(graph, MIN_SKIPPED_COST);
        wiring = new Wiring(graph, ports);
    }

    /** Returns once runners are at full speed, or for a large and irregular graph as far as a few seconds get them. */
    public void warmUp() {
        if (!warm) { // the lock may be held for further templates
            warmOnce();
        }
    }

    private synchronized void warmOnce() {
        if (warm) {
            return;
        }
        graph.loops().forEach(LoopSite::warmUp);
        if (isStraight()) {
            Code generated = new Code(graph, wiring.ports());
            SampleCalls.warmUp(generated, INTERPRETED_NANOS * graph.size(), () -> code = generated);
            code = generated;
        } else {
            compileTemplates(true, TEMPLATE_NANOS);
        }
        warm = true;
    }

    /** Switches runners to generated code at once, cold as it is. Tests check the compiler this way. */
    public synchronized void compileNow() {
        if (!isStraight()) {
            compileTemplates(false, Long.MAX_VALUE);
        } else if (!warm) {
            code = new Code(graph, wiring.ports());
        }
        warm = true;
    }

    public boolean isWarm() {
        return warm;
    }

    /** The share of the operations that generated code computes. */
    public double compiledShare() {
        TemplateCode partial = templates;
        int operations = Math.max(1, graph.size() - graph.leafCount());
        return code != null ? 1 : partial == null ? 0 : (double) partial.compiledNodes() / operations;
    }

    @Nullable
    Code code() {
        return code;
    }

    @Nullable
    TemplateCode templates() {
        return templates;
    }

    /** Warms up, or compiles more templates. It does nothing while such a task is waiting, or when all is done. */
    void warmInBackground() {
        if (!requested.get() && !requested.getAndSet(true)) {
            WeakReference<Routine> waiting = new WeakReference<>(this); // a dropped routine gives up its turn
            BACKGROUND.execute(() -> Optional.ofNullable(waiting.get()).ifPresent(Routine::improve));
        }
    }

    private void improve() {
        if (!warm) {
            warmUp();
        } else if (!isStraight()) {
            compileTemplates(true, 0);
        }
        TemplateCode partial = templates;
        requested.set(partial == null || partial.isComplete());
    }

    private boolean isStraight() {
        return graph.size() - graph.leafCount() <= MAX_STRAIGHT_NODES && graph.outputCount() <= MAX_STRAIGHT_NODES;
    }

    private synchronized void compileTemplates(boolean warmed, long nanos) {
        long start = System.nanoTime();
        TemplateCode partial = templates == null ? new TemplateCode(graph) : templates;
        templates = partial;
        for (boolean first = true;
                !partial.isComplete() && (first || System.nanoTime() - start < nanos);
                first = false) {
            partial.compileBatch(warmed);
        }
    }
}
