package io.tapeline.nlp.ldl;

import io.tapeline.nlp.dense.DenseKernels;
import java.util.Arrays;
import java.util.function.BooleanSupplier;

/**
 * Factors symmetric matrices of one pattern, which is analysed once. A pivot that is unstable in its own front is
 * delayed to the parent's, so an indefinite matrix needs no perturbation and its inertia is exact up to rounding. Every
 * number is computed in the same way by any number of threads.
 */
public final class SparseLdl {
    /** What {@link #factor} returns for a singular matrix. */
    public static final int SINGULAR = -1;

    /** What it returns if it was told to stop. */
    public static final int STOPPED = -2;

    /** Until the JIT has compiled the Vector API's code, that is so slow that only fronts this large make up for it. */
    private static final int MIN_VECTOR_FRONT = 512;

    /** With a threshold this low, a large matrix whose delays would multiply the work takes a lower one instead. */
    private static final double SPARSE_THRESHOLD = 1e-8;

    private final AssemblyTree tree;
    private final Section[] sections;
    private final Multifrontal[] workers;
    private final Team team;
    private final Team.Job subtrees = this::factorSubtrees;
    private final double[] gathered;
    private double[] values = {};
    private double threshold;
    private boolean thrifty;

    /**
     * The entries are those of one triangle, each listed once.
     *
     * @param threads the most that a large matrix may use
     * @param stop is asked now and then, by any of the threads, while a large matrix is factored
     */
    public SparseLdl(int size, int[] rows, int[] columns, int threads, BooleanSupplier stop) {
        tree = new AssemblyTree(size, rows, columns, threads);
        sections = Section.divide(tree);
        boolean large = tree.work >= Section.MIN_DIVIDED_WORK;
        boolean wide = Arrays.stream(tree.nodes).anyMatch(nodes -> nodes.length >= MIN_VECTOR_FRONT);
        team = new Team(large ? threads : 1);
        Contributions left = new Contributions(tree.nodes.length);
        workers = new Multifrontal[team.size()];
        Arrays.setAll(
                workers,
                i -> new Multifrontal(
                        tree, left, wide ? DenseKernels.best() : DenseKernels.loops(), large ? stop : () -> false));
        gathered = new double[size];
    }

    /**
     * Returns the number of negative eigenvalues, {@link #SINGULAR} or {@link #STOPPED}. The values should be scaled to
     * about 1. A threshold nearer to 0.5 is more stable, and one nearer to 0 keeps the factors sparser.
     */
    public int factor(double[] entries, double pivotThreshold) {
        values = entries;
        threshold = pivotThreshold;
        thrifty = sections.length > 1 && threshold <= SPARSE_THRESHOLD;
        int result = attempt();
        while (result == Multifrontal.OVERGROWN && threshold > 0) {
            threshold = threshold > 1e-12 ? 1e-4 * threshold : 0;
            thrifty = false;
            result = attempt();
        }
        return result == Multifrontal.OVERGROWN ? SINGULAR : result;
    }

    /** Replaces a right-hand side by the solution. */
    public void solve(double[] x) {
        for (Section section : sections) {
            section.factors.forward(x, gathered);
        }
        for (int s = sections.length - 1; s >= 0; s--) {
            sections[s].factors.backward(x, gathered);
        }
    }

    /** The number of entries of L below its diagonal, in the last factorization. */
    public long entryCount() {
        return Arrays.stream(sections)
                .mapToLong(section -> section.factors.entryCount())
                .sum();
    }

    private int attempt() {
        int top = sections.length - 1;
        if (top > 0) {
            team.run(top, subtrees);
        }
        int negatives = 0;
        for (int s = 0; s <= top; s++) {
            if (s == top) {
                workers[0].factor(sections[top], values, threshold, thrifty, team);
            }
            if (sections[s].outcome < 0) {
                return sections[s].outcome;
            }
            negatives += sections[s].outcome;
        }
        return negatives;
    }

    private void factorSubtrees(int worker, int section) {
        workers[worker].factor(sections[section], values, threshold, thrifty, null);
        workers[worker].handOver(sections[section]);
    }
}
