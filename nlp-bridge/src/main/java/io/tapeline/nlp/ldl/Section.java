package io.tapeline.nlp.ldl;

import io.tapeline.ad.graph.IntList;
import io.tapeline.ad.graph.PatternRows;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Fronts that one thread factors in order: some whole subtrees, or the top of the tree, which waits for all those. How
 * the tree is divided does not depend on the number of threads.
 */
final class Section {
    /** A factorization of fewer operations is not divided, and stays on the calling thread. */
    static final double MIN_DIVIDED_WORK = 2e7;

    /** A section of subtrees has at most about this share of the work. */
    private static final double SHARE = 1.0 / 24;

    final int[] fronts;
    final Factors factors;
    final double work;

    // What the roots of its subtrees leave to their parents.
    double[] updates = {};
    int[] delayed = {};

    /** The negative pivots of the last factorization, or why that ended early. */
    int outcome;

    private Section(AssemblyTree tree, int[] fronts) {
        this.fronts = fronts;
        work = Arrays.stream(fronts).mapToDouble(tree::work).sum();
        factors = new Factors(tree, fronts);
    }

    /** The sections of subtrees, with the most work first, and last the top. */
    static Section[] divide(AssemblyTree tree) {
        int count = tree.nodes.length;
        double[] subtree = new double[count];
        int[] firstFront = new int[count];
        boolean[] belowTop = new boolean[count];
        for (int f = 0; f < count; f++) {
            subtree[f] = tree.work(f);
            firstFront[f] = f;
            for (int child : tree.children[f]) {
                subtree[f] += subtree[child];
                firstFront[f] = Math.min(firstFront[f], firstFront[child]);
            }
        }
        double limit = tree.work < MIN_DIVIDED_WORK ? -1 : SHARE * tree.work;
        List<Section> sections = new ArrayList<>();
        IntList gathered = new IntList();
        double gatheredWork = 0;
        for (int f = count - 1; f >= 0; f--) {
            if (subtree[f] <= limit) {
                for (int inner = f; inner >= firstFront[f]; inner--) {
                    gathered.add(inner);
                    belowTop[inner] = true;
                }
                gatheredWork += subtree[f];
                f = firstFront[f];
            }
            if (!gathered.isEmpty() && (f == 0 || gatheredWork >= limit / 2)) {
                sections.add(new Section(tree, PatternRows.sortedSet(gathered.toArray())));
                gathered.clear();
                gatheredWork = 0;
            }
        }
        sections.sort(Comparator.comparingDouble(section -> -section.work));
        sections.add(new Section(
                tree, IntStream.range(0, count).filter(f -> !belowTop[f]).toArray()));
        return sections.toArray(Section[]::new);
    }
}
