package io.tapeline.ad.compile;

import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.graph.IntList;
import io.tapeline.ad.support.WarmUp;
import io.tapeline.ad.sweep.ValueSweep;
import java.nio.IntBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * Computes a graph that is too large for one straight line. Each shape that repeats among its {@link Pieces} is
 * compiled once, so the JIT's work and the code in the processor's caches do not grow with the graph. The other pieces
 * get a {@link LevelSchedule}.
 */
final class PiecewiseCode {
    /** The JIT optimizes the templates for this many nodes in one to three seconds. */
    private static final int MAX_CODE = 8000;

    private static final int MIN_REPEATS = 3;

    /** Below this share, the templates would only cut the level schedules short. */
    private static final double MIN_COVERAGE = 0.5;

    /** A run of nodes. It has a template, a schedule, or neither if its nodes are impure. */
    @SuppressWarnings("ArrayRecordComponent") // never compared
    private record Part(
            int from,
            int to,
            @Nullable Template template,
            int[] table,
            int at,
            @Nullable LevelSchedule schedule) {}

    private final Graph graph;
    private final Part[] parts;

    /** One part for each template. */
    private final List<Part> samples = new ArrayList<>();

    PiecewiseCode(Graph graph) {
        this.graph = graph;
        Pieces pieces = new Pieces(graph);
        @Nullable Part[] compiled = new Part[pieces.starts.length - 1];
        chosenShapes(pieces).forEach(shape -> compile(pieces, shape, compiled));
        List<Part> list = new ArrayList<>();
        for (int piece = 0; piece < compiled.length; piece++) {
            Part part = compiled[piece];
            int from = pieces.starts[piece];
            boolean pure = graph.op(from).isPure();
            while (part == null
                    && pure
                    && piece + 1 < compiled.length
                    && compiled[piece + 1] == null
                    && graph.op(pieces.starts[piece + 1]).isPure()
                    && pieces.starts[piece + 2] - from <= LevelSchedule.MAX_LENGTH) {
                piece++;
            }
            int to = pieces.starts[piece + 1];
            list.add(
                    part != null
                            ? part
                            : new Part(
                                    from, to, null, new int[0], 0, pure ? new LevelSchedule(graph, from, to) : null));
        }
        parts = list.toArray(Part[]::new);
    }

    double compiledShare() {
        long nodes = Arrays.stream(parts)
                .filter(part -> part.template != null)
                .mapToLong(part -> part.to - part.from)
                .sum();
        return nodes / Math.max(1.0, graph.size() - graph.leafCount());
    }

    /** Computes all nodes from the leaves. A skip may end inside a part, whose rest is then interpreted. */
    void run(ValueSweep sweep) {
        int node = graph.leafCount();
        for (Part part : parts) {
            if (node == part.from && compute(part, sweep.values)) {
                node = part.to;
            } else if (node < part.to) {
                node = sweep.run(node, part.to);
            }
        }
    }

    /** On made-up values, which is harmless since only pure nodes are computed. */
    void warmUp(Duration limit) {
        double[] values = graph.newValues();
        SplittableRandom random = new SplittableRandom(1);
        for (int i = graph.base(); i < values.length; i++) {
            values[i] = random.nextDouble(0.05, 0.7);
        }
        List<Part> all = new ArrayList<>(samples);
        Arrays.stream(parts).filter(part -> part.schedule != null).findAny().ifPresent(all::add);
        WarmUp.repeat(
                () -> {
                    all.forEach(part -> compute(part, values));
                    return 1;
                },
                Duration.ofMillis(120 + 10L * samples.size()),
                limit);
    }

    private boolean compute(Part part, double[] values) {
        if (part.template != null) {
            part.template.run(values, graph.base() + part.from, part.table, part.at);
        } else if (part.schedule != null) {
            part.schedule.run(values);
        }
        return part.template != null || part.schedule != null;
    }

    private List<Pieces.Shape> chosenShapes(Pieces pieces) {
        List<Pieces.Shape> chosen = new ArrayList<>();
        int codeSize = 0;
        long covered = 0;
        for (Pieces.Shape shape : pieces.shapes) {
            if (codeSize < MAX_CODE && shape.pieces().size() >= MIN_REPEATS) {
                chosen.add(shape);
                codeSize += shape.length();
                covered += (long) shape.length() * shape.pieces().size();
            }
        }
        return covered < MIN_COVERAGE * (graph.size() - graph.leafCount()) ? List.of() : chosen;
    }

    private void compile(Pieces pieces, Pieces.Shape shape, @Nullable Part[] compiled) {
        IntBuffer wiring = pieces.describe(shape.pieces().get(0)).wiring();
        IntList members = new IntList();
        List<IntBuffer> outsides = new ArrayList<>();
        for (int piece : shape.pieces().toArray()) {
            Pieces.Description description = pieces.describe(piece);
            if (description.wiring().equals(wiring)) {
                members.add(piece);
                outsides.add(description.outside());
            }
        }
        int[] firsts = Arrays.stream(members.toArray())
                .map(piece -> pieces.starts[piece])
                .toArray();
        TemplateWriter writer = new TemplateWriter(graph, firsts, outsides);
        Template template = writer.write(wiring);
        int[] table = writer.table();
        for (int k = 0; k < firsts.length; k++) {
            Part part = new Part(
                    firsts[k], firsts[k] + shape.length(), template, table, k * (table.length / firsts.length), null);
            compiled[members.get(k)] = part;
            if (k == 0) {
                samples.add(part);
            }
        }
    }
}
