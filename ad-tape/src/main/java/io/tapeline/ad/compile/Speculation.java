package io.tapeline.ad.compile;

import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.graph.GraphBuilder;
import io.tapeline.ad.op.Op;
import io.tapeline.ad.transform.Optimizer;
import io.tapeline.ad.transform.Replay;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.Set;

/**
 * Takes the tests out of gated products. Such a product differs from a plain one only where the plain one is NaN, and
 * arithmetic carries a NaN along. So the code multiplies plainly and adds up the last values of each chain into one
 * more output, the witness. In the rare call whose witness is NaN, the interpreter computes the outputs again.
 */
final class Speculation {
    private static final Set<Op> ARITHMETIC = EnumSet.of(Op.ADD, Op.SUB, Op.MUL, Op.DIV, Op.NEG, Op.GATED_MUL);

    private static final Set<Op> COMPARISONS = EnumSet.of(Op.LESS, Op.LESS_OR_EQUAL, Op.EQUAL, Op.IS_MIN, Op.IS_MAX);

    private Speculation() {}

    /** Not where there are conditionals, since a branch not taken may well be NaN at every call. */
    static boolean pays(Graph graph) {
        return graph.has(Op.GATED_MUL)
                && graph.isPure()
                && Arrays.stream(graph.nodesOf(Op.SELECT))
                        .map(select -> graph.operand(select, 2))
                        .noneMatch(control -> control >= 0 && COMPARISONS.contains(graph.op(control)));
    }

    /** The graph with plain products, and the witness as its last output. */
    static Graph of(Graph graph) {
        Graph ungated = withoutControls(graph);
        boolean[] ends = chainEnds(ungated);
        GraphBuilder plain = new GraphBuilder(graph.inputCount(), graph.parameterCount(), ungated.size());
        Replay replay = new Replay(plain, ungated);
        int witness = plain.constant(-0.0);
        for (int node = ungated.leafCount(); node < ungated.size(); node++) {
            if (ungated.op(node) == Op.GATED_MUL) {
                replay.define(node, plain.mul(replay.operand(node, 0), replay.operand(node, 1)));
            } else {
                replay.copy(node);
            }
            witness = ends[node] ? plain.add(witness, replay.ref(node)) : witness;
        }
        int[] outputs = Arrays.copyOf(replay.outputs(), graph.outputCount() + 1);
        outputs[graph.outputCount()] = witness;
        return Optimizer.optimize(plain.view(outputs));
    }

    /** Drops whatever only gates need, so that no chain ends in it. */
    private static Graph withoutControls(Graph graph) {
        GraphBuilder target = new GraphBuilder(graph.inputCount(), graph.parameterCount(), graph.size()) {
            @Override
            public int apply(Op op, int x, int y, int control) {
                return super.apply(op, x, y, op == Op.GATED_MUL ? x : control);
            }
        };
        return Optimizer.prune(target.view(Replay.into(target, graph)));
    }

    /** The nodes that a gated product's NaN reaches, and that pass it on to no other. */
    private static boolean[] chainEnds(Graph graph) {
        boolean[] reached = new boolean[graph.size()];
        boolean[] ends = new boolean[graph.size()];
        for (int node = graph.leafCount(); node < graph.size(); node++) {
            reached[node] = graph.op(node) == Op.GATED_MUL;
            for (int i = 0; i < graph.operandCount(node) && ARITHMETIC.contains(graph.op(node)); i++) {
                int operand = graph.operand(node, i);
                if (operand >= 0 && reached[operand]) {
                    reached[node] = true;
                    ends[operand] = false;
                }
            }
            ends[node] = reached[node];
        }
        return ends;
    }
}
