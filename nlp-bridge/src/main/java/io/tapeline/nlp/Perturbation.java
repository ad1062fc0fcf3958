package io.tapeline.nlp;

import io.tapeline.ad.Evaluator;
import io.tapeline.ad.Tape;
import io.tapeline.ad.access.Tapes;
import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.graph.Simplifier;
import io.tapeline.ad.transform.Replay;
import io.tapeline.nlp.core.Point;

/** How the optimality conditions of one {@link Piece}'s tape change with its inputs and parameters. */
final class Perturbation {
    private final Evaluator evaluator;
    private final double[] leaves;
    private final double[] outputs;
    private final double[] adjoints;

    Perturbation(Tape tape) {
        Graph graph = Tapes.graph(tape);
        Simplifier builder = new Simplifier(graph.leafCount(), 0, graph.size()); // parameters become inputs
        int[] results = new Replay(builder, graph).copyLive(op -> false);
        evaluator = Tapes.of(builder.build(results), new double[0]).evaluator();
        leaves = new double[graph.leafCount()];
        outputs = new double[graph.outputCount()];
        adjoints = new double[2 * leaves.length];
    }

    /**
     * Adds the piece's share of the change in ∇f + Jᵀλ and in g, as x and p move along dx and dp. The point gives x and
     * λ, and the change takes the two results in their places.
     */
    void add(Piece piece, double objectiveSign, Point point, double[] p, double[] dx, double[] dp, Point change) {
        piece.gather(point.x, p, leaves);
        evaluator.forward(0, leaves, outputs);
        piece.gather(dx, dp, leaves);
        evaluator.forward(1, leaves, outputs);
        System.arraycopy(outputs, 1, change.lambda, piece.firstConstraint(), outputs.length - 1);
        outputs[0] = objectiveSign;
        System.arraycopy(point.lambda, piece.firstConstraint(), outputs, 1, outputs.length - 1);
        evaluator.reverse(2, outputs, adjoints);
        for (int j = 0; j < piece.tape().inputCount(); j++) {
            change.x[piece.firstVariable() + j] += adjoints[2 * j + 1];
        }
    }
}
