package io.tapeline.sparse;

import io.tapeline.ad.Tape;
import io.tapeline.ad.access.Tapes;
import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.transform.Cones;
import java.util.stream.IntStream;

/**
 * Sparsity patterns of a tape's derivatives. A pattern holds at every point and for all dynamic parameters, so it
 * covers both branches of a conditional.
 */
public final class Sparsity {
    private Sparsity() {}

    /** The pattern of the Jacobian: a row for each output and a column for each input. */
    public static SparsityPattern jacobian(Tape tape) {
        Graph graph = Tapes.graph(tape);
        Cones cones = new Cones(graph, graph.inputCount());
        IntStream.Builder rows = IntStream.builder();
        IntStream.Builder columns = IntStream.builder();
        for (int row = 0; row < graph.outputCount(); row++) {
            for (int node : cones.ofOutput(row)) {
                if (node < graph.inputCount()) {
                    rows.add(row);
                    columns.add(node);
                }
            }
        }
        return new SparsityPattern(
                graph.outputCount(),
                graph.inputCount(),
                rows.build().toArray(),
                columns.build().toArray());
    }

    /** The pattern of the Hessian of any weighted sum of the outputs, with both triangles. */
    public static SparsityPattern hessian(Tape tape) {
        return jacobian(tape.weightedSum().gradient());
    }
}
