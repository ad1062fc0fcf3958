package io.tapeline.ad.transform;

import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.graph.Simplifier;
import io.tapeline.ad.op.Op;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * A copy of a graph, to which the nodes of exact partial derivatives are added. They are by the first leaves, as many
 * as each call says. The copy may have weights, which are further dynamic parameters after the graph's own.
 */
public final class Derivatives {
    public final Simplifier builder;
    /** The refs of the graph's outputs in the copy. */
    public final int[] outputs;

    private final int firstWeight;

    /** The copy keeps the graph's comparisons and prints. */
    public Derivatives(Graph graph, int weightCount) {
        this(graph, weightCount, Op::hasEffect);
    }

    /** Of the nodes that reach no output, the copy has those of the kept operators. */
    public Derivatives(Graph graph, int weightCount, Predicate<Op> kept) {
        builder = new Simplifier(graph.inputCount(), graph.parameterCount() + weightCount, graph.size());
        firstWeight = graph.leafCount();
        outputs = new Replay(builder, graph).copyLive(kept);
    }

    public int weight(int index) {
        return firstWeight + index;
    }

    /** The sum of weight i times output i over the chosen outputs. An output of weight 0 takes no part. */
    public int weightedSum(IntPredicate chosen) {
        int zero = builder.constant(0);
        int sum = zero;
        for (int i = 0; i < outputs.length; i++) {
            if (chosen.test(i)) {
                int product = builder.azmul(weight(i), outputs[i]);
                sum = sum == zero ? product : builder.add(sum, product);
            }
        }
        return sum;
    }

    public SparseEntries jacobian(int[] functions, int variableCount) {
        return new JacobianSweep(builder, functions, variableCount, false).run();
    }

    /** One ref for each variable. */
    public int[] gradient(int function, int variableCount) {
        return jacobian(new int[] {function}, variableCount).dense(1, variableCount, builder.constant(0));
    }

    /**
     * The gradient of the sum of weight i times output i, by one sweep. A weight or an entry that takes no part is
     * −0.0.
     */
    public int[] markedGradient(int variableCount) {
        Graph graph = builder.view(outputs);
        Subgraphs subgraphs = new Subgraphs(graph, variableCount);
        SymbolicSweep sweep = new SymbolicSweep(graph, builder, subgraphs.activity(), 1);
        for (int i = 0; i < outputs.length; i++) {
            sweep.seedMarked(outputs[i], weight(i));
        }
        sweep.reverse(subgraphs.ofOutputs());
        return IntStream.range(0, variableCount).map(sweep::markedValue).toArray();
    }

    /** The lower triangle. */
    public SparseEntries hessian(int function, int variableCount) {
        return lowerJacobian(gradient(function, variableCount));
    }

    /** The lower triangle of the Jacobian of a gradient. */
    public SparseEntries lowerJacobian(int[] gradient) {
        return new JacobianSweep(builder, gradient, gradient.length, true).run();
    }

    /** The graph whose outputs are these lists of refs, one after another. */
    public Graph graphOf(int[]... refs) {
        return Optimizer.prune(
                builder.view(Arrays.stream(refs).flatMapToInt(Arrays::stream).toArray()));
    }
}
