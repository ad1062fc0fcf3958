package io.tapeline.ad.compile;

import io.tapeline.ad.graph.Graph;
import java.lang.invoke.MethodHandles;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A graph as loaded bytecode. The classes are hidden, so they are unloaded once this object is dropped. */
final class Code {
    private final Segment[] segments;
    private final int workSize;
    private final List<Port> ports;

    /** The code has one more port than those given, for the witness of its {@link Speculation}. */
    Code(Graph exact, List<Port> given) {
        Graph graph = Speculation.pays(exact) ? Speculation.of(exact) : exact;
        ports = new ArrayList<>(given);
        ports.add(new Port(graph.outputCount() - exact.outputCount(), 0));
        Wiring wiring = new Wiring(graph, ports);
        Schedule schedule = new Schedule(graph);
        segments = new Segment[schedule.segmentCount()];
        Arrays.setAll(segments, i -> load(SegmentWriter.write(graph, wiring, schedule, i)));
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
    int run(double[][] arrays, int from, int to, double[] work) {
        double[] witness = arrays[arrays.length - 1];
        for (int k = from; k < to; k++) {
            for (Segment segment : segments) {
                segment.run(arrays, k, work);
            }
            if (Double.isNaN(witness[0])) {
                return k;
            }
        }
        return to;
    }

    private static Segment load(byte[] bytes) {
        try {
            Class<?> type =
                    MethodHandles.lookup().defineHiddenClass(bytes, true).lookupClass();
            return (Segment) type.getDeclaredConstructor().newInstance();
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("generated code could not be loaded", e);
        }
    }
}
