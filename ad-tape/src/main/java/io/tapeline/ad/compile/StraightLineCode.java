package io.tapeline.ad.compile;

import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.op.Op;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/** A whole graph as straight-line bytecode. */
final class StraightLineCode {
    private final Segment[] segments;
    private final int workSize;
    private final List<Port> ports;

    /**
     * The code has two more ports than those given: its {@link Speculation}'s witness, and the interpreter's values.
     */
    StraightLineCode(Graph exact, List<Port> given) {
        Graph speculative = Speculation.pays(exact) ? Speculation.of(exact) : exact;
        ports = new ArrayList<>(given);
        ports.add(new Port(speculative.outputCount() - exact.outputCount(), 0));
        int[] handed = handedToInterpreter(speculative);
        Wiring wiring = new Wiring(speculative, ports, handed);
        ports.add(new Port(exact.isPure() ? 0 : exact.base() + exact.size(), 0));
        Graph graph =
                speculative.withOutputs(IntStream.concat(Arrays.stream(speculative.outputs()), Arrays.stream(handed))
                        .toArray());
        Schedule schedule = new Schedule(graph);
        segments = new Segment[schedule.segmentCount()];
        Arrays.setAll(segments, i -> SegmentWriter.write(graph, wiring, schedule, i));
        workSize = schedule.slotCount();
    }

    int segmentCount() {
        return segments.length;
    }

    int workSize() {
        return workSize;
    }

    List<Port> ports() {
        return ports;
    }

    /** Returns the first call that must be interpreted instead, or {@code to}. */
    int run(double[][] arrays, int from, int to, double[] work, IntConsumer interpreter) {
        double[] witness = arrays[arrays.length - 2];
        for (int k = from; k < to; k++) {
            int next = 0;
            while (next < segments.length) {
                next += segments[next].run(arrays, k, work, interpreter);
            }
            if (Double.isNaN(witness[0])) {
                return k;
            }
        }
        return to;
    }

    /** The nodes that generated code computes and the interpreter needs. */
    private static int[] handedToInterpreter(Graph graph) {
        return IntStream.range(graph.leafCount(), graph.size())
                .filter(node -> Schedule.isInterpreted(graph, node) && graph.op(node) != Op.RESULT)
                .flatMap(node -> Arrays.stream(graph.operands(node)))
                .filter(ref -> ref >= 0 && !Schedule.isInterpreted(graph, ref))
                .distinct()
                .toArray();
    }
}
