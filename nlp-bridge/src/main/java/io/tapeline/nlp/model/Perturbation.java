package io.tapeline.nlp.model;

import io.tapeline.ad.Evaluator;
import io.tapeline.ad.Tape;
import io.tapeline.ad.access.Tapes;
import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.graph.Simplifier;
import io.tapeline.ad.transform.Replay;
import io.tapeline.nlp.core.Point;
import io.tapeline.nlp.core.Vectors;
import io.tapeline.nlp.kkt.KktVector;
import java.util.Arrays;

/** How the optimality conditions of one {@link TapePart}'s tape change with its inputs and parameters. */
public final class Perturbation {
    private final Evaluator evaluator;
    private final double[] leaves;
    private final double[] outputs;
    private final double[] adjoints;

    public Perturbation(Tape tape) {
        Graph graph = Tapes.graph(tape);
        Simplifier builder = new Simplifier(graph.leafCount(), 0, graph.size()); // parameters become inputs
        int[] results = new Replay(builder, graph).copyLive(op -> false);
        evaluator = Tapes.of(builder.build(results), new double[0]).evaluator();
        leaves = new double[graph.leafCount()];
        outputs = new double[graph.outputCount()];
        adjoints = new double[2 * leaves.length];
    }

    /**
     * Adds the part's share of the change in ∇f + Jᵀλ and in g, as x and p move along dx and dp. The point gives x and
     * λ.
     */
    public void add(
            TapePart part, double objectiveSign, Point point, double[] p, double[] dx, double[] dp, KktVector change) {
        part.gather(dx, dp, leaves);
        if (Vectors.maxNorm(leaves, leaves.length) == 0) {
            Arrays.fill(change.y, part.firstConstraint(), part.firstConstraint() + outputs.length - 1, 0);
            return;
        }
        part.gather(point.x, p, leaves);
        evaluator.forward(0, leaves, outputs);
        part.gather(dx, dp, leaves);
        evaluator.forward(1, leaves, outputs);
        System.arraycopy(outputs, 1, change.y, part.firstConstraint(), outputs.length - 1);
        outputs[0] = objectiveSign;
        System.arraycopy(point.lambda, part.firstConstraint(), outputs, 1, outputs.length - 1);
        evaluator.reverse(2, outputs, adjoints);
        for (int j = 0; j < part.tape().inputCount(); j++) {
            change.x[part.firstVariable() + j] += adjoints[2 * j + 1];
        }
    }
}
