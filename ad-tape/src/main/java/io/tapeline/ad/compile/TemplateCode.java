package io.tapeline.ad.compile;

import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.graph.IntList;
import io.tapeline.ad.support.WarmUp;
import io.tapeline.ad.sweep.ValueSweep;
import java.nio.IntBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * Code for a graph that is too large for one straight line. Each shape of its {@link Pieces} is compiled once, the most
 * common first, and the interpreter computes the pieces that have no code yet. So the JIT's work and the code in the
 * processor's caches grow with the variety of the graph, not with its size.
 */
final class TemplateCode {
    /** A node takes at most 65 bytes of code, so a long piece stays below HotSpot's limit. */
    private static final int LONG_PIECES = 120;

    /** Short pieces cost more calls, but repeat more often in an irregular graph. */
    private static final int SHORT_PIECES = 30;

    /** The JIT optimizes code for about so many nodes in a third of a second. */
    private static final int BATCH = 3000;

    /** Code for more nodes than this would outgrow the caches, and be no faster than the interpreter. */
    private static final int MAX_CODE = 250_000;

    /** Its fields are final, so a runner sees a piece's code whole or not at all. */
    @SuppressWarnings("ArrayRecordComponent") // never compared
    private record Compiled(Template template, int first, int[] table, int at) {
        void run(double[] values) {
            template.run(values, first, table, at);
        }
    }

    private final Pieces pieces;
    private final @Nullable Compiled[] compiled;
    private int shapesDone;
    private int codeSize;
    private volatile int compiledNodes;
    private volatile boolean complete;

    TemplateCode(Graph graph) {
        Pieces chosen = new Pieces(graph, LONG_PIECES);
        double covered = chosen.coverage(Routine.MAX_STRAIGHT_NODES);
        if (covered < 0.8) {
            Pieces other = new Pieces(graph, SHORT_PIECES);
            chosen = other.coverage(Routine.MAX_STRAIGHT_NODES) > covered + 0.2 ? other : chosen;
        }
        pieces = chosen;
        compiled = new Compiled[pieces.starts.length - 1];
    }

    boolean isComplete() {
        return complete;
    }

    int compiledNodes() {
        return compiledNodes;
    }

    /** Compiles the next shapes. One thread at a time may do so. */
    void compileBatch(boolean warm) {
        Map<Integer, Compiled> added = new HashMap<>();
        List<Compiled> samples = new ArrayList<>();
        for (int end = codeSize + BATCH; codeSize < end && shapesDone < pieces.shapes.size(); shapesDone++) {
            Pieces.Shape shape = pieces.shapes.get(shapesDone);
            compile(shape, added);
            samples.add(Objects.requireNonNull(added.get(shape.pieces().get(0))));
            codeSize += shape.length();
        }
        if (warm) {
            warmUp(samples);
        }
        added.forEach((piece, code) -> compiled[piece] = code);
        compiledNodes += added.keySet().stream()
                .mapToInt(piece -> pieces.starts[piece + 1] - pieces.starts[piece])
                .sum();
        complete = shapesDone == pieces.shapes.size() || codeSize >= MAX_CODE;
    }

    /** Computes all nodes from the leaves. A skip may end inside a piece, whose rest is then interpreted. */
    void run(ValueSweep sweep) {
        int[] starts = pieces.starts;
        int node = starts[0];
        for (int piece = 0; piece < compiled.length; piece++) {
            Compiled code = compiled[piece];
            int end = starts[piece + 1];
            if (code != null && node == starts[piece]) {
                code.run(sweep.values);
                node = end;
            } else if (node < end) {
                node = sweep.run(node, end);
            }
        }
    }

    private void compile(Pieces.Shape shape, Map<Integer, Compiled> added) {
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
        int[] firstNodes = Arrays.stream(members.toArray())
                .map(piece -> pieces.starts[piece])
                .toArray();
        TemplateWriter writer = new TemplateWriter(pieces.graph, firstNodes, outsides);
        Template template = writer.write(wiring);
        int[] table = writer.table();
        for (int k = 0; k < firstNodes.length; k++) {
            added.put(
                    members.get(k),
                    new Compiled(
                            template,
                            pieces.graph.base() + firstNodes[k],
                            table,
                            k * (table.length / firstNodes.length)));
        }
    }

    /** On made-up values, which is harmless since templates are pure. */
    private void warmUp(List<Compiled> samples) {
        double[] values = pieces.graph.newValues();
        SplittableRandom random = new SplittableRandom(1);
        for (int i = pieces.graph.base(); i < values.length; i++) {
            values[i] = random.nextDouble(0.05, 0.7);
        }
        WarmUp.repeat(
                () -> {
                    samples.forEach(code -> code.run(values));
                    return 1;
                },
                Duration.ofMillis(120),
                Duration.ofSeconds(1));
    }
}
