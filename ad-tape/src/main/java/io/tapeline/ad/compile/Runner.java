package io.tapeline.ad.compile;

import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.sweep.ValueSweep;
import java.util.function.Consumer;
import java.util.function.IntConsumer;

/** One thread's use of a {@link Routine}: the arrays bound to its ports, and work space. */
public final class Runner {
    /** Warming takes a fifth of a second of another core, so only code that is in real use gets it. */
    private static final long CALLS_BEFORE_WARMING = 200;

    private static final long NODES_BEFORE_WARMING = 200_000;

    /** Fewer calls count as real use too, once they have taken about a fifth of a second. */
    private static final long NODES_OF_FEW_CALLS = 100_000_000;

    /** Straight code for a large graph takes the JIT many seconds, so it waits for a second or two of use. */
    private static final long NODES_BEFORE_STRAIGHTENING = 1_000_000_000;

    private final Routine routine;
    private final double[][] ports;
    private final int[] strides;
    private final ValueSweep sweep;
    private final IntConsumer interpreter;
    private double[] slots = new double[0];

    private long interpretedCalls;

    public Runner(Routine routine) {
        this.routine = routine;
        strides = routine.wiring.ports().stream().mapToInt(Port::stride).toArray();
        sweep = new ValueSweep(routine.graph);
        interpreter = sweep::execute;
        ports = new double[strides.length + 2][0];
        ports[strides.length] = new double[1]; // the code's witness
        ports[strides.length + 1] = sweep.values;
    }

    public void setPrinter(Consumer<String> printer) {
        sweep.setPrinter(printer);
    }

    public void bind(int port, double[] array) {
        ports[port] = array;
    }

    /** Makes the calls from one index up to another. */
    public void run(int from, int to) {
        StraightLineCode code = routine.code();
        if (code != null) {
            if (slots.length < code.workSize()) {
                slots = new double[code.workSize()];
            }
            int k = code.run(ports, from, to, slots, interpreter);
            for (; k < to; k = code.run(ports, k + 1, to, slots, interpreter)) {
                interpret(k);
            }
            return;
        }
        for (int k = from; k < to; k++) {
            interpret(k);
        }
        interpretedCalls += to - from;
        long nodes = interpretedCalls * routine.graph.size();
        if (nodes >= (interpretedCalls >= CALLS_BEFORE_WARMING ? NODES_BEFORE_WARMING : NODES_OF_FEW_CALLS)) {
            routine.warmInBackground();
        }
        if (nodes >= NODES_BEFORE_STRAIGHTENING && routine.isWarm()) {
            routine.straightenInBackground();
        }
    }

    private void interpret(int k) {
        Graph graph = routine.graph;
        Wiring wiring = routine.wiring;
        double[] values = sweep.values;
        int base = graph.base();
        for (int leaf = 0; leaf < graph.leafCount(); leaf++) {
            int port = wiring.port(leaf);
            values[base + leaf] = ports[port][k * strides[port] + wiring.index(leaf)];
        }
        PiecewiseCode pieces = routine.piecewise();
        if (pieces == null) {
            sweep.run();
        } else {
            pieces.run(sweep);
        }
        for (int i = 0; i < graph.outputCount(); i++) {
            int entry = wiring.entryOfOutput(i);
            int port = wiring.port(entry);
            ports[port][k * strides[port] + wiring.index(entry)] = values[base + graph.output(i)];
        }
    }
}
