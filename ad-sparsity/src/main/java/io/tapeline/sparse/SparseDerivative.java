package io.tapeline.sparse;

import io.tapeline.ad.Tape;
import io.tapeline.ad.access.Tapes;
import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.graph.Sizes;
import io.tapeline.ad.op.Op;
import io.tapeline.ad.transform.Subgraphs;
import io.tapeline.sparse.colour.Compression;
import io.tapeline.sparse.matrix.Csr;
import io.tapeline.sparse.values.ColouredValues;
import io.tapeline.sparse.values.CompiledValues;
import io.tapeline.sparse.values.EntryValues;
import io.tapeline.sparse.values.SubgraphValues;
import java.util.Arrays;
import java.util.List;

/** Chosen entries of a graph's Jacobian, ready to be computed. A Hessian is the Jacobian of a gradient. */
final class SparseDerivative {
    /** A derivative tape is as large as the subgraphs together. Up to this size it is made whatever the shape. */
    private static final long SMALL = 60_000;
    /** Above this, a derivative tape takes too long to make. */
    private static final long LARGE = 2_000_000;

    final SparsityPattern pattern;
    final Method method;
    final EntryValues values;
    /** The tape's dynamic parameters, and then any weights. */
    final double[] parameters;

    private final Graph source;

    /** The full pattern covers the graph's Jacobian for the chosen inputs and outputs. */
    SparseDerivative(Tape tape, Graph graph, Csr full, SparsityPattern pattern, Method asked, boolean symmetric) {
        if (pattern.rowCount() != full.rowCount || pattern.columnCount() != full.columnCount) {
            throw new IllegalArgumentException(
                    "the entries are of a " + pattern.rowCount() + " by " + pattern.columnCount()
                            + " matrix, but the derivative is " + full.rowCount + " by " + full.columnCount);
        }
        this.pattern = pattern;
        source = Tapes.graph(tape);
        parameters = Arrays.copyOf(tape.parameters(), graph.parameterCount());
        method = asked == Method.AUTOMATIC ? pick(graph) : asked;
        Csr wanted = pattern.csr;
        Csr.Filter nonzero = (i, j) -> full.indexOf(i, j) >= 0;
        values = switch (method) {
            case AUTOMATIC, COMPILED -> new CompiledValues(graph, wanted, nonzero);
            case SUBGRAPH -> new SubgraphValues(graph, wanted, nonzero);
            case COLOURED ->
                new ColouredValues(
                        graph,
                        symmetric ? List.of(Compression.byStars(full, wanted)) : Compression.bothWays(full, wanted));
            case COLUMNS -> new ColouredValues(graph, List.of(Compression.byColumns(full, wanted, nonzero)));
            case ROWS -> new ColouredValues(graph, List.of(Compression.byRows(full, wanted, nonzero)));
        };
    }

    SparseDerivative(SparseDerivative shared) {
        pattern = shared.pattern;
        method = shared.method;
        source = shared.source;
        parameters = shared.parameters.clone();
        values = shared.values.copy();
    }

    void setParameters(double[] p) {
        Sizes.requireParameters(source, "p", p.length);
        System.arraycopy(p, 0, parameters, 0, p.length);
    }

    void evaluate(double[] x, double[] result) {
        Sizes.requireInputs(source, "x", x.length);
        Sizes.require("values", result.length, pattern.size(), "pattern", "entries");
        if (x == result && x.length > 0) {
            throw new IllegalArgumentException("values must not be the same array as x");
        }
        values.evaluate(x, parameters, result);
    }

    private static Method pick(Graph graph) {
        // Each sweep would run a loop again, where a derivative tape can share one run among many entries.
        boolean loops = !graph.loops().isEmpty();
        long limit = Math.max(loops ? LARGE : SMALL, Subgraphs.totalWithLittleOverlap(graph));
        long total = new Subgraphs(graph, graph.inputCount()).smallerTotal(limit);
        if (total <= Math.min(limit, LARGE)) {
            return Method.COMPILED;
        }
        return graph.has(Op.CALL) && !loops
                ? Method.ROWS
                : Method.COLOURED; // an atomic function may lack a forward rule
    }
}
