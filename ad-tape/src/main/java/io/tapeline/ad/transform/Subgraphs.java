package io.tapeline.ad.transform;

import io.tapeline.ad.graph.ActivityAnalysis;
import io.tapeline.ad.graph.Graph;
import java.util.Arrays;

/**
 * The nodes that lie on a path of derivatives from the variables to one output, or from one variable to the outputs.
 */
public final class Subgraphs {
    private final Graph graph;
    private final ActivityAnalysis activity;
    private final int variableCount;
    private final int[] visit;
    private int visits;
    private final int[] subgraph;
    // The users of node v are users[userStart[v]] up to users[userStart[v + 1]].
    private int[] userStart = {};
    private int[] users = {};

    /** The variables are the first leaves. */
    public Subgraphs(Graph graph, int variableCount) {
        this(graph, variableCount, new ActivityAnalysis(graph, variableCount));
    }

    public Subgraphs(Graph graph, int variableCount, ActivityAnalysis activity) {
        this.graph = graph;
        this.variableCount = variableCount;
        this.activity = activity;
        visit = new int[graph.size()];
        subgraph = new int[graph.size()];
    }

    private void findUsers() {
        int count = behind(graph.outputs());
        userStart = new int[graph.size() + 1];
        forEachEdge(count, (operand, user) -> userStart[operand]++);
        Arrays.parallelPrefix(userStart, Integer::sum);
        users = new int[userStart[graph.size()]];
        forEachEdge(count, (operand, user) -> users[--userStart[operand]] = user);
    }

    public ActivityAnalysis activity() {
        return activity;
    }

    /** The subgraph of an output, in the order of the graph, so its variables come first. */
    public int[] ofOutput(int output) {
        return sorted(behind(graph.output(output)));
    }

    /** The subgraphs of all outputs together, in the order of the graph. */
    int[] ofOutputs() {
        return sorted(behind(graph.outputs()));
    }

    /** For each output, the variables in its subgraph. */
    public int[][] rows() {
        int[][] rows = new int[graph.outputCount()][];
        Arrays.setAll(
                rows,
                i -> Arrays.stream(subgraph, 0, behind(graph.output(i)))
                        .filter(node -> node < variableCount)
                        .sorted()
                        .toArray());
        return rows;
    }

    /** The subgraph of a variable, in the order of the graph. */
    public int[] ofVariable(int variable) {
        return sorted(ahead(variable));
    }

    /** Up to this total, six times the graph, subgraphs beat sweeps of the whole graph for each row or colour. */
    public static long totalWithLittleOverlap(Graph graph) {
        return 6L * (graph.size() + graph.pool.length / 2);
    }

    /** The smaller of the totals by output and by variable, or something above the limit. */
    public long smallerTotal(long limit) {
        return Math.abs(race(limit));
    }

    /** Whether the outputs' subgraphs are smaller in total. */
    public boolean areSmallerByOutput() {
        return race(Long.MAX_VALUE) >= 0;
    }

    /** The smaller total, negated if it is by variable. Counting takes turns, so it costs twice that total. */
    private long race(long limit) {
        long byOutput = 0;
        long byVariable = 0;
        int output = 0;
        int variable = 0;
        while (true) {
            if (byOutput <= byVariable) {
                if (output == graph.outputCount() || byOutput > limit) {
                    return byOutput;
                }
                byOutput += behind(graph.output(output++));
            } else {
                if (variable == variableCount || byVariable > limit) {
                    return -byVariable;
                }
                byVariable += ahead(variable++);
            }
        }
    }

    private int behind(int... roots) {
        visits++;
        int count = 0;
        for (int root : roots) {
            count = activity.isActive(root) ? reach(root, count) : count;
        }
        for (int next = 0; next < count; next++) {
            int node = subgraph[next];
            for (int i = activity.edgeCount(node) - 1; i >= 0; i--) {
                count = activity.carries(node, i) ? reach(graph.operand(node, i), count) : count;
            }
        }
        return count;
    }

    private int ahead(int variable) {
        if (userStart.length == 0) {
            findUsers();
        }
        visits++;
        int count = reach(variable, 0);
        for (int next = 0; next < count; next++) {
            for (int k = userStart[subgraph[next]]; k < userStart[subgraph[next] + 1]; k++) {
                count = reach(users[k], count);
            }
        }
        return count;
    }

    private int reach(int node, int count) {
        if (visit[node] == visits) {
            return count;
        }
        visit[node] = visits;
        subgraph[count] = node;
        return count + 1;
    }

    private int[] sorted(int count) {
        int[] nodes = Arrays.copyOf(subgraph, count);
        Arrays.sort(nodes);
        return nodes;
    }

    private interface EdgeVisitor {
        void visit(int operand, int user);
    }

    private void forEachEdge(int count, EdgeVisitor visitor) {
        for (int k = 0; k < count; k++) {
            for (int i = activity.edgeCount(subgraph[k]) - 1; i >= 0; i--) {
                if (activity.carries(subgraph[k], i)) {
                    visitor.visit(graph.operand(subgraph[k], i), subgraph[k]);
                }
            }
        }
    }
}
