package io.tapeline.ad;

import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.graph.GraphBuilder;
import io.tapeline.ad.graph.Listing;
import io.tapeline.ad.graph.Sizes;
import io.tapeline.ad.loop.Loop;
import io.tapeline.ad.loop.LoopBody;
import io.tapeline.ad.op.Op;
import io.tapeline.ad.transform.Replay;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Records the loops of one tape. Each form of loop has one body, so it is differentiated and compiled once. */
final class LoopRecorder {
    private static final double[][] NO_ROWS = {};

    private final Graph graph;
    private final Map<List<Object>, LoopBody> bodies = new HashMap<>();

    private enum Form {
        SUM("sumOver"),
        MAP("mapOver"),
        ITERATE("iterate"),
        SCAN("scan");

        final String label;

        Form(String label) {
            this.label = label;
        }
    }

    LoopRecorder(Graph graph) {
        this.graph = graph;
    }

    Ad[] sumOver(Ad[] x, double[][] rows, int threads) {
        Sizes.requireInputs(graph, "sumOver: x", x.length);
        return record(over(Form.SUM, 0, rows, threads), x);
    }

    Ad[][] mapOver(Ad[] x, double[][] rows, int threads) {
        Sizes.requireInputs(graph, "mapOver: x", x.length);
        return byRow(record(over(Form.MAP, 0, rows, threads), x), rows.length);
    }

    Ad[] iterate(Ad[] start, Ad[] p, int times) {
        requireStep(Form.ITERATE, start);
        Sizes.requireParameters(graph, "iterate: p", p.length);
        return record(new Loop(Form.ITERATE.label, body(Form.ITERATE, p.length), NO_ROWS, times, 1), start, p);
    }

    Ad[] iterate(Ad[] start, Ad[] p, double[][] rows) {
        return stepping(Form.ITERATE, start, p, rows);
    }

    Ad[][] scan(Ad[] start, Ad[] p, double[][] rows) {
        return byRow(stepping(Form.SCAN, start, p, rows), rows.length);
    }

    private Ad[] stepping(Form form, Ad[] start, Ad[] p, double[][] rows) {
        requireStep(form, start);
        if (p.length > graph.parameterCount()) {
            Sizes.requireParameters(graph, form.label + ": p", p.length);
        }
        return record(over(form, p.length, rows, 1), start, p);
    }

    private Loop over(Form form, int sharedParameters, double[][] rows, int threads) {
        Loop loop = new Loop(form.label, body(form, sharedParameters), rows, rows.length, threads);
        IntStream.range(0, rows.length).forEach(loop::row);
        return loop;
    }

    private void requireStep(Form form, Ad[] start) {
        if (graph.outputCount() != graph.inputCount()) {
            throw new IllegalArgumentException(
                    form.label + " needs a tape with as many outputs as inputs, but this one has " + graph.inputCount()
                            + " inputs and " + graph.outputCount() + " outputs");
        }
        Sizes.requireInputs(graph, form.label + ": start", start.length);
    }

    /** The first dynamic parameters become shared inputs, and the others are the row. */
    private synchronized LoopBody body(Form form, int sharedParameters) {
        return bodies.computeIfAbsent(List.of(form, sharedParameters), unused -> {
            requireNoEffects(form);
            GraphBuilder builder = new GraphBuilder(
                    graph.inputCount() + sharedParameters, graph.parameterCount() - sharedParameters, graph.size());
            int[] y = Replay.into(builder, graph);
            return switch (form) {
                case SUM -> new LoopBody(builder.view(y), 0, y.length);
                case MAP -> new LoopBody(builder.view(y), 0, 0);
                case ITERATE -> new LoopBody(builder.view(y), y.length, 0);
                case SCAN ->
                    new LoopBody(
                            builder.view(IntStream.concat(Arrays.stream(y), Arrays.stream(y))
                                    .toArray()),
                            y.length,
                            0);
            };
        });
    }

    /** A Java branch was taken once, for the row of the recording, and would be wrong for others. */
    private void requireNoEffects(Form form) {
        for (int node = graph.leafCount(); node < graph.size(); node++) {
            if (graph.op(node).hasEffect()) {
                throw new IllegalArgumentException(form.label + " cannot repeat a tape that "
                        + (graph.op(node) == Op.CHECK
                                ? "branched in Java on a comparison (" + Listing.place(graph, node)
                                        + "); use a conditional such as ifLess, which decides anew each time"
                                : "prints (" + Listing.place(graph, node)
                                        + "); findNonFinite names the row or step of a NaN"));
            }
        }
    }

    private static Ad[] record(Loop loop, Ad[]... groups) {
        Ad[] arguments = Arrays.stream(groups).flatMap(Arrays::stream).toArray(Ad[]::new);
        Recording on = Recording.common(arguments);
        double[] y = new double[loop.resultCount()];
        loop.call().open().value(Ad.values(arguments), y);
        return on == null ? Ad.constants(y) : on.wrap(on.builder().call(loop.call(), on.refs(arguments)), i -> y[i]);
    }

    /** The kept values are the last results. */
    private Ad[][] byRow(Ad[] results, int count) {
        int width = graph.outputCount();
        int first = results.length - count * width;
        Ad[][] rows = new Ad[count][];
        Arrays.setAll(rows, i -> Arrays.copyOfRange(results, first + i * width, first + (i + 1) * width));
        return rows;
    }
}
