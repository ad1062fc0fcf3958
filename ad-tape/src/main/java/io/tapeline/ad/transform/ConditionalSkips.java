package io.tapeline.ad.transform;

import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.graph.GraphBuilder;
import io.tapeline.ad.op.Op;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;

/**
 * Reorders a graph so that the work of a branch not taken can be jumped over. The nodes of each branch wait in a list.
 * When a select needs them, they move as one run to the list of its own branch, between a skip and that skip's end.
 */
public final class ConditionalSkips {
    /** In the interpreter, a skip costs about as much as this many additions. */
    public static final int INTERPRETED = 8;

    private static final int FUNCTION_COST = 8;
    private static final int CALL_COST = 1000;
    private static final int END = -1;

    private final Graph graph;
    private final BranchTree branches;
    /** List items: the nodes, and after them a pair for the start and end of each run. */
    private final int[] next;

    private final int[] head;
    private final int[] tail;
    private final long[] cost;
    private final List<BranchTree.Branch> runs = new ArrayList<>();

    private ConditionalSkips(Graph graph) {
        this.graph = graph;
        branches = new BranchTree(graph);
        next = new int[graph.size() + 4 * graph.nodesOf(Op.SELECT).length];
        head = new int[branches.count()];
        tail = new int[branches.count()];
        cost = new long[branches.count()];
        Arrays.fill(head, END);
    }

    /** Skips only runs that cost at least as much as so many additions. */
    public static Graph insert(Graph graph, int minimumCost) {
        if (!graph.has(Op.SELECT)) {
            return graph;
        }
        ConditionalSkips skips = new ConditionalSkips(graph);
        skips.gather(minimumCost);
        return skips.runs.isEmpty() ? graph : skips.reordered();
    }

    private void gather(int minimumCost) {
        for (int node = graph.leafCount(); node < graph.size(); node++) {
            Op op = graph.op(node);
            if (op == Op.RESULT) {
                continue;
            }
            int own = branches.of(node);
            for (int operand = 0; op == Op.SELECT && operand < 2; operand++) {
                int branch = branches.chosenBy(node, operand);
                if (branch != own && head[branch] != END) {
                    release(branch, own, cost[branch] >= minimumCost);
                }
            }
            append(own, node, node);
            cost[own] += switch (op) {
                case ADD, SUB, MUL, NEG, SELECT, GATED_MUL -> 1;
                case SUM -> graph.operandCount(node);
                case CALL -> CALL_COST;
                default -> FUNCTION_COST;
            };
        }
    }

    private void release(int branch, int parent, boolean skippable) {
        int start = graph.size() + 2 * runs.size();
        if (skippable) {
            runs.add(branches.get(branch));
            append(parent, start, start);
            append(branch, start + 1, start + 1);
        }
        append(parent, head[branch], tail[branch]);
        cost[parent] += cost[branch];
        head[branch] = END;
        cost[branch] = 0;
    }

    private void append(int branch, int first, int last) {
        if (head[branch] == END) {
            head[branch] = first;
        } else {
            next[tail[branch]] = first;
        }
        tail[branch] = last;
        next[last] = END;
    }

    private Graph reordered() {
        GraphBuilder target = Optimizer.emptyLike(graph);
        Replay replay = new Replay(target, graph);
        Deque<Integer> open = new ArrayDeque<>();
        for (int item = head[BranchTree.ROOT]; item != END; item = next[item]) {
            int mark = item - graph.size();
            if (mark < 0) {
                replay.copy(item);
            } else if (mark % 2 == 0) {
                BranchTree.Branch run = runs.get(mark / 2);
                open.push(target.skip(run.holds() ? Op.SKIP_UNLESS : Op.SKIP_IF, replay.ref(run.control())));
            } else {
                target.endSkip(open.pop());
            }
        }
        return target.build(replay.outputs());
    }
}
