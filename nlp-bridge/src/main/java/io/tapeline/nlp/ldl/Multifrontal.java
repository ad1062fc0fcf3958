package io.tapeline.nlp.ldl;

import io.tapeline.nlp.dense.DenseKernels;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** One thread's work on sections of the tree. What its fronts leave to their parents waits on a stack. */
final class Multifrontal {
    static final int OVERGROWN = -3;

    private static final int SPARE_DELAYS = 64;
    private static final double SPARE_ENTRIES = 100_000;

    /** Between so many fronts, and in each large one, the work may be stopped. */
    private static final int CHECK_INTERVAL = 256;

    private final AssemblyTree tree;
    private final Contributions left;
    private final Front front;
    private final BooleanSupplier stop;
    private int[] places = {};
    private int[] delayedNodes = {};
    private double[] updates = {};
    private int delayedTop;
    private int updatesTop;

    Multifrontal(AssemblyTree tree, Contributions left, DenseKernels kernels, BooleanSupplier stop) {
        this.tree = tree;
        this.left = left;
        this.stop = stop;
        front = new Front(kernels, stop);
    }

    /**
     * Sets the section's outcome. The team, if there is one, helps with large fronts.
     *
     * @param thrifty whether to give up once delays have added half to the entries of the fronts
     */
    void factor(Section section, double[] values, double threshold, boolean thrifty, @Nullable Team team) {
        section.factors.clear();
        delayedTop = 0;
        updatesTop = 0;
        front.team = team;
        section.outcome = eliminate(section, values, threshold, thrifty);
    }

    /** Moves what is left on the stack to the section, since this thread may go on with another. */
    void handOver(Section section) {
        section.updates = Factors.withRoom(section.updates, updatesTop);
        section.delayed = Factors.withRoom(section.delayed, delayedTop);
        System.arraycopy(updates, 0, section.updates, 0, updatesTop);
        System.arraycopy(delayedNodes, 0, section.delayed, 0, delayedTop);
        for (int f : section.fronts) {
            left.holders[f] = section;
        }
    }

    /**
     * Delayed columns matter only in the rows of the front's own nodes. So more of them than nodes are dependent, to
     * within the threshold, and would go on being delayed until the matrix is dense.
     */
    private int eliminate(Section section, double[] values, double threshold, boolean thrifty) {
        int negatives = 0;
        double spareEntries = SPARE_ENTRIES;
        for (int f : section.fronts) {
            int delayed = 0;
            for (int child : tree.children[f]) {
                delayed += left.delayedCounts[child];
            }
            double planned = tree.nodes[f].length;
            spareEntries += 1.5 * planned * planned - (planned + delayed) * (planned + delayed);
            if (delayed > planned + SPARE_DELAYS || (thrifty && spareEntries < 0)) {
                return OVERGROWN;
            }
            assemble(f, delayed, values);
            int candidates = delayed + tree.ownCount[f];
            if (!front.eliminate(candidates, threshold) || (f % CHECK_INTERVAL == 0 && stop.getAsBoolean())) {
                return SparseLdl.STOPPED;
            }
            negatives += front.negatives;

            section.factors.add(front);
            if (candidates < front.size) {
                leaveToParent(f, candidates - front.eliminated);
            } else if (front.eliminated < candidates) {
                return SparseLdl.SINGULAR;
            }
        }
        return negatives;
    }

    /** Delayed nodes come first, which keeps every child's lower triangle in the lower triangle. */
    private void assemble(int f, int delayed, double[] values) {
        int[] nodes = tree.nodes[f];
        front.clear(delayed + nodes.length);
        places = Factors.withRoom(places, front.size);
        System.arraycopy(nodes, 0, front.nodes, delayed, nodes.length);
        double[][] columns = front.columns;
        for (int k = tree.entryStarts[f]; k < tree.entryStarts[f + 1]; k++) {
            columns[delayed + tree.entryColumns[k]][delayed + tree.entryRows[k]] = values[tree.entries[k]];
        }
        int firstDelayed = delayed;
        for (int i = tree.children[f].length - 1; i >= 0; i--) {
            int child = tree.children[f][i];
            firstDelayed -= left.delayedCounts[child];
            addChild(child, firstDelayed, delayed);
        }
    }

    private void addChild(int child, int firstDelayed, int allDelayed) {
        Section holder = left.holders[child];
        int size = left.delayedCounts[child];
        System.arraycopy(
                holder == null ? delayedNodes : holder.delayed,
                left.delayedStarts[child],
                front.nodes,
                firstDelayed,
                size);
        for (int i = 0; i < size; i++) {
            places[i] = firstDelayed + i;
        }
        for (int place : tree.placesInParent[child]) {
            places[size++] = allDelayed + place;
        }
        double[] packed = holder == null ? updates : holder.updates;
        int shift = left.updateStarts[child];
        for (int j = 0; j < size; j++) {
            addColumn(front.columns[places[j]], packed, shift, j, size);
            shift += size - j - 1;
        }
        if (holder == null) {
            delayedTop = left.delayedStarts[child];
            updatesTop = left.updateStarts[child];
        }
    }

    private void addColumn(double[] column, double[] packed, int shift, int from, int to) {
        int[] rows = places;
        for (int i = from; i < to; i++) {
            column[rows[i]] += packed[shift + i];
        }
    }

    private void leaveToParent(int f, int delayed) {
        left.holders[f] = null;
        left.delayedCounts[f] = delayed;
        left.delayedStarts[f] = delayedTop;
        left.updateStarts[f] = updatesTop;
        delayedNodes = Factors.withRoom(delayedNodes, delayedTop + delayed);
        System.arraycopy(front.nodes, front.eliminated, delayedNodes, delayedTop, delayed);
        delayedTop += delayed;
        long rest = (long) front.size - front.eliminated;
        updates = Factors.withRoom(updates, updatesTop + rest * (rest + 1) / 2);
        for (int j = front.eliminated; j < front.size; j++) {
            System.arraycopy(front.columns[j], j, updates, updatesTop, front.size - j);
            updatesTop += front.size - j;
        }
    }
}
