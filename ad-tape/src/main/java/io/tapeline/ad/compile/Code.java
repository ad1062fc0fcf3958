package io.tapeline.ad.compile;

import io.tapeline.ad.graph.Graph;
import java.lang.invoke.MethodHandles;
import java.util.Arrays;

/** A graph as loaded bytecode. The classes are hidden, so they are unloaded once this object is dropped. */
final class Code {
    private final Segment[] segments;
    private final int workSize;

    Code(Graph graph, Wiring wiring) {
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

    void run(double[][] ports, int from, int to, double[] work) {
        for (int k = from; k < to; k++) {
            for (Segment segment : segments) {
                segment.run(ports, k, work);
            }
        }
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
