package io.tapeline.ad.transform;

import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.graph.Simplifier;
import io.tapeline.ad.op.Op;
import io.tapeline.ad.op.Terms;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Adds the nodes of exact derivatives to a graph under construction. The variables are its first leaves. */
public final class Derivatives {
    private final Graph graph;
    private final int variableCount;
    private final Cones cones;
    private final Flows flows;
    private final Entries.Collector entries = new Entries.Collector();
    private final boolean lowerOnly;

    private Derivatives(Simplifier builder, int[] outputs, int variableCount, boolean lowerOnly) {
        graph = builder.view(outputs);
        this.variableCount = variableCount;
        this.lowerOnly = lowerOnly;
        cones = new Cones(graph, variableCount);
        flows = new Flows(graph, builder, cones.activity());
    }

    public static Entries jacobian(Simplifier builder, int[] outputs, int variableCount) {
        return new Derivatives(builder, outputs, variableCount, false).sweep();
    }

    /** One ref for each variable. */
    public static int[] gradient(Simplifier builder, int output, int variableCount) {
        return jacobian(builder, new int[] {output}, variableCount).dense(1, variableCount, builder.constant(0));
    }

    /** The lower triangle. */
    public static Entries hessian(Simplifier builder, int output, int variableCount) {
        return new Derivatives(builder, gradient(builder, output, variableCount), variableCount, true).sweep();
    }

    /** The sum of weight times term, in which a term of weight 0 takes no part. */
    public static int weightedSum(Terms t, int[] weights, int[] terms) {
        int sum = t.constant(0);
        for (int i = 0; i < terms.length; i++) {
            int product = t.azmul(weights[i], terms[i]);
            sum = i == 0 ? product : t.add(sum, product);
        }
        return sum;
    }

    /** Atomic functions have a reverse rule, and would need it once for each result to go forward. */
    private Entries sweep() {
        if (graph.has(Op.CALL) || cones.areSmallerByOutput()) {
            IntStream.range(0, graph.outputCount()).forEach(this::reverse);
        } else {
            Map<Integer, List<Integer>> rowsOfNode =
                    IntStream.range(0, graph.outputCount()).boxed().collect(Collectors.groupingBy(graph::output));
            IntStream.range(0, variableCount).forEach(column -> forward(column, rowsOfNode));
        }
        return entries.sorted();
    }

    private void reverse(int row) {
        int[] cone = cones.ofOutput(row);
        if (cone.length > 0) {
            flows.seed(graph.output(row));
        }
        flows.reverse(cone);
        for (int k = 0; k < cone.length && cone[k] < variableCount; k++) {
            add(row, cone[k], cone[k]);
        }
        flows.clear(cone);
    }

    private void forward(int column, Map<Integer, List<Integer>> rowsOfNode) {
        int[] cone = cones.ofVariable(column);
        flows.seed(column);
        flows.forward(cone);
        for (int node : cone) {
            for (int row : rowsOfNode.getOrDefault(node, List.of())) {
                add(row, column, node);
            }
        }
        flows.clear(cone);
    }

    private void add(int row, int column, int node) {
        if (!lowerOnly || column <= row) {
            entries.add(row, column, flows.value(node));
        }
    }
}
