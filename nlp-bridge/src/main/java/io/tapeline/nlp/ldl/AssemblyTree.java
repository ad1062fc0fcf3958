package io.tapeline.nlp.ldl;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The analysis of a pattern: which nodes each front eliminates, which later ones it updates, and where the matrix's
 * entries go. Children come before their parent, and a subtree's fronts are consecutive.
 */
final class AssemblyTree {
    static final int NONE = -1;
    /** A front's fixed cost, as a number of entries. A child joins its parent if that adds fewer zeros. */
    private static final int FREE_ZEROS = 12;

    /**
     * Nested dissection takes about as long, for each entry, as it would save of this many operations in all
     * factorizations.
     */
    private static final double DISSECTION_COST = 5000;

    /** Copying a front's entries costs as much as this many operations on each. */
    private static final int ASSEMBLY_COST = 4;

    /** For each front, its own nodes and then its border, in the order of elimination. */
    final int[][] nodes;

    final int[] ownCount;
    final int[][] children;

    /** The operations of a factorization without delays. */
    final double work;
    /** For each front, the place of each border node among its parent's nodes. */
    final int[][] placesInParent;
    /** Front f takes the entries from {@code entryStarts[f]}, each at a row and column among its nodes. */
    final int[] entryStarts;

    final int[] entries;
    final int[] entryRows;
    final int[] entryColumns;

    /** The entries are those of one triangle, each listed once. */
    AssemblyTree(int size, int[] rows, int[] columns, int threads) {
        int[][] neighbours = neighbours(size, rows, columns);
        EliminationTree tree = bestTree(neighbours, rows.length, threads);
        int frontCount = tree.ownNodes.length;
        nodes = new int[frontCount][];
        ownCount = Arrays.stream(tree.ownNodes).mapToInt(own -> own.length).toArray();
        children = tree.children;

        placesInParent = new int[frontCount][0];
        int[] order = Arrays.stream(tree.ownNodes).flatMapToInt(Arrays::stream).toArray();
        int[] rank = EliminationTree.inverse(order);
        int[] frontOfEntry = new int[rows.length];
        Arrays.setAll(frontOfEntry, k -> tree.frontOf[rank[rows[k]] < rank[columns[k]] ? rows[k] : columns[k]]);
        int[][] entriesOf = EliminationTree.grouped(frontOfEntry, frontCount);
        entryStarts = new int[frontCount + 1];
        entries = new int[rows.length];
        entryRows = new int[rows.length];
        entryColumns = new int[rows.length];

        int[] place = new int[size];
        int[] seenIn = new int[size];
        int[] ranks = new int[size];
        Arrays.fill(seenIn, NONE);
        for (int front = 0; front < frontCount; front++) {
            int count = mark(tree.ownNodes[front], 0, front, seenIn, ranks, 0, rank);
            for (int node : tree.ownNodes[front]) {
                count = mark(neighbours[node], rank[node], front, seenIn, ranks, count, rank);
            }
            for (int child : tree.children[front]) {
                count = mark(nodes[child], ranks[0], front, seenIn, ranks, count, rank);
            }
            Arrays.sort(ranks, 0, count);
            nodes[front] = new int[count];
            for (int i = 0; i < count; i++) {
                nodes[front][i] = order[ranks[i]];
                place[order[ranks[i]]] = i;
            }
            for (int child : tree.children[front]) {
                int[] places = Arrays.copyOfRange(nodes[child], ownCount[child], nodes[child].length);
                Arrays.setAll(places, i -> place[places[i]]);
                placesInParent[child] = places;
            }
            int at = entryStarts[front];
            for (int k : entriesOf[front]) {
                entries[at] = k;
                entryRows[at] = Math.max(place[rows[k]], place[columns[k]]);
                entryColumns[at++] = Math.min(place[rows[k]], place[columns[k]]);
            }
            entryStarts[front + 1] = at;
        }
        work = IntStream.range(0, frontCount).mapToDouble(this::work).sum();
    }

    /** About how many operations a front takes. */
    double work(int front) {
        double size = nodes[front].length;
        double border = size - ownCount[front];
        return (size * size * size - border * border * border) / 3 + ASSEMBLY_COST * size * size;
    }

    /** By minimum degree, or by nested dissection where that is worth trying and predicts less work. */
    private static EliminationTree bestTree(int[][] neighbours, int entryCount, int threads) {
        EliminationTree tree = new EliminationTree(neighbours, MinimumDegree.order(neighbours), FREE_ZEROS);
        if (tree.work < Math.max(Section.MIN_DIVIDED_WORK, DISSECTION_COST * entryCount)) {
            return tree;
        }
        EliminationTree dissected =
                new EliminationTree(neighbours, NestedDissection.order(neighbours, threads > 1), FREE_ZEROS);

        return dissected.work < tree.work ? dissected : tree;
    }

    /** Appends the ranks of the candidates that are new to the front, and not eliminated before the lowest rank. */
    private static int mark(int[] candidates, int lowest, int front, int[] seenIn, int[] ranks, int from, int[] rank) {
        int count = from;
        for (int node : candidates) {
            if (rank[node] >= lowest && seenIn[node] != front) {
                seenIn[node] = front;
                ranks[count++] = rank[node];
            }
        }
        return count;
    }

    private static int[][] neighbours(int size, int[] rows, int[] columns) {
        int[] counts = new int[size];
        for (int k = 0; k < rows.length; k++) {
            if (rows[k] != columns[k]) {
                counts[rows[k]]++;
                counts[columns[k]]++;
            }
        }
        int[][] lists = Arrays.stream(counts).mapToObj(int[]::new).toArray(int[][]::new);
        for (int k = rows.length - 1; k >= 0; k--) {
            if (rows[k] != columns[k]) {
                lists[rows[k]][--counts[rows[k]]] = columns[k];
                lists[columns[k]][--counts[columns[k]]] = rows[k];
            }
        }
        return lists;
    }
}
