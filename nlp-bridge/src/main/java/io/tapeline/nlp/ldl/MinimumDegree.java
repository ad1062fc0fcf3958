package io.tapeline.nlp.ldl;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A fill-reducing order by approximate minimum degree (Amestoy, Davis and Duff 1996). An eliminated node stays as the
 * clique of its neighbours, and nodes with equal neighbours merge into one of greater weight. Dense rows would make
 * every step slow, so they are set aside and come last.
 */
final class MinimumDegree {
    private static final int NONE = -1;
    private static final int[] GONE = {};

    /** A node's cliques and then its other neighbours; or, once it is eliminated, the members of its clique. */
    private final int[][] lists;

    private final int[] cliqueCount;
    private final int[] length;
    /** How many nodes this one stands for; 0 once it is merged, eliminated or set aside. */
    private final int[] weight;
    /** The weight of a clique's members; 0 once a larger clique covers it. */
    private final int[] cliqueWeight;
    /** The weight of a clique's members, or a node's neighbours, that are outside the newest clique. */
    private final int[] outside;
    /** The last pivot that reached a node or a clique. */
    private final int[] reachedBy;

    private final int[] nextMerged;
    private final int[] lastMerged;
    private final int[] comparedWith;
    private final int[] members;
    private final long[] signatures;
    private final DegreeQueue queue;
    private final int[] order;
    private int ordered;
    private int comparison;

    private MinimumDegree(int[][] neighbours) {
        int size = neighbours.length;
        lists = Arrays.stream(neighbours).map(int[]::clone).toArray(int[][]::new);
        length = Arrays.stream(neighbours).mapToInt(list -> list.length).toArray();
        cliqueCount = new int[size];
        weight = new int[size];
        cliqueWeight = new int[size];
        outside = new int[size];
        reachedBy = new int[size];
        nextMerged = new int[size];
        lastMerged = IntStream.range(0, size).toArray();
        comparedWith = new int[size];
        members = new int[size];
        signatures = new long[size];
        queue = new DegreeQueue(size);
        order = new int[size];
        Arrays.fill(reachedBy, NONE);
        Arrays.fill(nextMerged, NONE);
    }

    /** The nodes in the order of their elimination. No list may hold a node twice, or its own. */
    static int[] order(int[][] neighbours) {
        return new MinimumDegree(neighbours).run();
    }

    static boolean isDense(int degree, int size) {
        return degree > 10 * Math.sqrt(size);
    }

    private int[] run() {

        int sparseCount = order.length;
        for (int node = order.length - 1; node >= 0; node--) {
            if (isDense(length[node], order.length)) {
                order[--sparseCount] = node;
            } else {
                weight[node] = 1;
            }
        }
        for (int node = order.length - 1; node >= 0; node--) {
            if (weight[node] > 0) {
                int degree = 0;
                for (int neighbour : lists[node]) {
                    degree += weight[neighbour];
                }
                queue.add(node, degree);
            }
        }
        while (ordered < sparseCount) {
            eliminate(queue.removeLowest(), sparseCount);
        }
        return order;
    }

    private void eliminate(int pivot, int sparseCount) {
        emit(pivot);
        int count = gatherClique(pivot);
        weighOtherCliques(pivot, count);
        int kept = 0;
        for (int i = 0; i < count; i++) {
            int node = members[i];
            int hash = prune(node, pivot);
            if (outside[node] == 0) {
                emit(node); // it has no neighbour beyond the clique, so it makes no fill
            } else {
                signatures[kept++] = (long) hash << 32 | node;
            }
        }
        count = mergeTwins(kept);
        lists[pivot] = Arrays.copyOf(members, count);
        for (int node : lists[pivot]) {
            cliqueWeight[pivot] += weight[node];
        }
        for (int node : lists[pivot]) {
            int bound = Math.min(queue.degree(node), outside[node]) + cliqueWeight[pivot];
            queue.add(node, Math.min(bound, sparseCount - ordered) - weight[node]);
        }
    }

    private void emit(int node) {
        weight[node] = 0;
        for (int each = node; each != NONE; each = nextMerged[each]) {
            order[ordered++] = each;
        }
    }

    /** Lists the pivot's neighbours in {@link #members}. Its cliques are covered by the new one. */
    private int gatherClique(int pivot) {
        int count = 0;
        for (int i = 0; i < length[pivot]; i++) {
            int entry = lists[pivot][i];
            if (i >= cliqueCount[pivot]) {
                count = reach(entry, pivot, count);
            } else {
                for (int node : lists[entry]) {
                    count = reach(node, pivot, count);
                }
                drop(entry);
            }
        }
        return count;
    }

    private int reach(int node, int pivot, int count) {
        if (weight[node] == 0 || reachedBy[node] == pivot) {
            return count;
        }
        reachedBy[node] = pivot;
        queue.remove(node);
        members[count] = node;
        return count + 1;
    }

    private void drop(int clique) {
        lists[clique] = GONE;
        cliqueWeight[clique] = 0;
    }

    private void weighOtherCliques(int pivot, int count) {
        for (int i = 0; i < count; i++) {
            int node = members[i];
            for (int k = 0; k < cliqueCount[node]; k++) {
                int clique = lists[node][k];
                outside[clique] = (reachedBy[clique] == pivot ? outside[clique] : cliqueWeight[clique]) - weight[node];
                reachedBy[clique] = pivot;
            }
        }
    }

    /** Replaces what the new clique covers in a member's list by that clique. Returns a hash of the list. */
    private int prune(int node, int pivot) {
        int[] list = lists[node];
        int kept = 0;
        int hash = 0;
        long beyond = 0;
        for (int k = 0; k < cliqueCount[node]; k++) {
            if (outside[list[k]] <= 0) {
                drop(list[k]);
            } else {
                beyond += outside[list[k]];
                hash += list[k];
                list[kept++] = list[k];
            }
        }
        int cliques = kept;
        for (int k = cliqueCount[node]; k < length[node]; k++) {
            if (weight[list[k]] > 0 && reachedBy[list[k]] != pivot) {
                beyond += weight[list[k]];
                hash += list[k];
                list[kept++] = list[k];
            }
        }
        list[kept] = list[cliques]; // there is room: the entry through which the pivot reached this node is gone
        list[cliques] = pivot;
        cliqueCount[node] = cliques + 1;
        length[node] = kept + 1;
        outside[node] = (int) Math.min(beyond, order.length);
        return hash;
    }

    /** Merges members whose lists are equal, and leaves the others in {@link #members}. */
    private int mergeTwins(int count) {
        Arrays.sort(signatures, 0, count);
        int kept = 0;
        for (int i = 0; i < count; i++) {
            int node = (int) signatures[i];
            if (weight[node] == 0) {
                continue;
            }
            members[kept++] = node;
            for (int j = i + 1; j < count && signatures[j] >> 32 == signatures[i] >> 32; j++) {
                int other = (int) signatures[j];
                if (weight[other] > 0 && areTwins(node, other)) {
                    weight[node] += weight[other];
                    weight[other] = 0;
                    nextMerged[lastMerged[node]] = other;
                    lastMerged[node] = lastMerged[other];
                }
            }
        }
        return kept;
    }

    private boolean areTwins(int node, int other) {
        if (length[node] != length[other]) {
            return false;
        }
        comparison++;
        for (int k = 0; k < length[node]; k++) {
            comparedWith[lists[node][k]] = comparison;
        }
        for (int k = 0; k < length[other]; k++) {
            if (comparedWith[lists[other][k]] != comparison) {
                return false;
            }
        }
        return true;
    }
}
