package io.tapeline.ad.transform;

import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.op.Op;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * For each node, the innermost branch outside which nothing uses it. Branches form a tree. Branch 0 is the whole graph;
 * each other one is the outcome of a condition inside its parent.
 */
final class BranchTree {
    static final int ROOT = 0;

    /** Deeper branches count as their parent, which keeps the search for a common ancestor short. */
    private static final int MAX_DEPTH = 32;

    private static final int UNSEEN = -1;

    record Branch(int parent, int control, boolean holds, int depth) {}

    private final Graph graph;
    private final List<Branch> branches = new ArrayList<>(List.of(new Branch(ROOT, 0, true, 0)));
    private final Map<Branch, Integer> numbers = new HashMap<>();
    private final int[] ofNode;

    BranchTree(Graph graph) {
        this.graph = graph;
        ofNode = new int[graph.size()];
        Arrays.fill(ofNode, UNSEEN);
        Arrays.stream(graph.outputs()).forEach(ref -> use(ref, ROOT));
        for (int node = graph.size() - 1; node >= graph.leafCount(); node--) {
            Op op = graph.op(node);
            if (op == Op.RESULT) {
                if (ofNode[node] != UNSEEN) {
                    use(graph.first[node], ofNode[node]);
                }
                continue;
            }
            if (ofNode[node] == UNSEEN || op.hasEffect() || op.isVectorAccess()) {
                ofNode[node] = ROOT;
            }
            for (int i = 0; i < graph.operandCount(node); i++) {
                use(graph.operand(node, i), op == Op.SELECT && i < 2 ? chosenBy(node, i) : ofNode[node]);
            }
        }
    }

    int count() {
        return branches.size();
    }

    Branch get(int number) {
        return branches.get(number);
    }

    int of(int node) {
        return ofNode[node];
    }

    /** The branch in which a select takes operand 0 or 1. At the limit of depth, the select's own. */
    int chosenBy(int select, int operand) {
        int parent = ofNode[select];
        int depth = get(parent).depth;
        if (depth == MAX_DEPTH) {
            return parent;
        }
        return numbers.computeIfAbsent(new Branch(parent, graph.operand(select, 2), operand == 0, depth + 1), added -> {
            branches.add(added);
            return branches.size() - 1;
        });
    }

    private void use(int ref, int branch) {
        if (ref < graph.leafCount()) {
            return;
        }
        int a = ofNode[ref] == UNSEEN ? branch : ofNode[ref];
        int b = branch;
        while (a != b && a != ROOT) {
            if (get(a).depth >= get(b).depth) {
                a = get(a).parent;
            } else {
                b = get(b).parent;
            }
        }
        ofNode[ref] = a;
    }
}
