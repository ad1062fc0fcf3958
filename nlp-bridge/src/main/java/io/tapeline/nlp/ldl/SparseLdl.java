package io.tapeline.nlp.ldl;

/**
 * Factors symmetric matrices of one pattern, which is analysed once. A pivot that is unstable in its own front is
 * delayed to the parent's, so an indefinite matrix needs no perturbation and its inertia is exact up to rounding.
 */
public final class SparseLdl {
    /** What {@link #factor} returns for a singular matrix. */
    public static final int SINGULAR = -1;

    private static final int OVERGROWN = -2;
    private static final int SPARE_DELAYS = 64;

    private final AssemblyTree tree;
    private final Front front = new Front();
    private final Factors factors;

    // A stack of what finished fronts leave to their parents: the delayed nodes, and a packed lower triangle.
    private final int[] waiting;
    private final int[] delayedCounts;
    private final int[] delayedNodes;
    private double[] updates = {};
    private int waitingCount;
    private int delayedTop;
    private int updatesTop;

    private final int[] places;

    /** The entries are those of one triangle, each listed once. */
    public SparseLdl(int size, int[] rows, int[] columns) {
        tree = new AssemblyTree(size, rows, columns);
        factors = new Factors(size, tree.nodes.length);
        waiting = new int[tree.nodes.length];
        delayedCounts = new int[tree.nodes.length];
        delayedNodes = new int[size];
        places = new int[size];
    }

    /**
     * Returns the number of negative eigenvalues, or {@link #SINGULAR}. The values should be scaled to about 1. A
     * threshold nearer to 0.5 is more stable, and one nearer to 0 keeps the factors sparser.
     */
    public int factor(double[] values, double threshold) {
        int result = attempt(values, threshold);
        for (double lower = threshold; result == OVERGROWN && lower > 0; ) {
            lower = lower > 1e-12 ? 1e-4 * lower : 0;
            result = attempt(values, lower);
        }
        return result == OVERGROWN ? SINGULAR : result;
    }

    /**
     * Delayed columns matter only in the rows of the front's own nodes. So more of them than nodes are dependent, to
     * within the threshold, and would go on being delayed until the matrix is dense.
     */
    private int attempt(double[] values, double threshold) {
        factors.clear();
        waitingCount = 0;
        delayedTop = 0;
        updatesTop = 0;
        int negatives = 0;
        for (int f = 0; f < tree.nodes.length; f++) {
            int delayed = 0;
            for (int i = waitingCount - tree.childCount[f]; i < waitingCount; i++) {
                delayed += delayedCounts[waiting[i]];
            }
            if (delayed > tree.nodes[f].length + SPARE_DELAYS) {
                return OVERGROWN;
            }
            assemble(f, delayed, values);
            int candidates = delayed + tree.ownCount[f];
            front.eliminate(candidates, threshold);
            negatives += front.negatives;
            factors.add(front);
            if (candidates < front.size) {
                leaveToParent(f, candidates - front.eliminated);
            } else if (front.eliminated < candidates) {
                return SINGULAR;
            }
        }
        return negatives;
    }

    /** Replaces a right-hand side by the solution. */
    public void solve(double[] x) {
        factors.solve(x);
    }

    /** The number of entries of L below its diagonal, in the last factorization. */
    public int entryCount() {
        return factors.entryCount();
    }

    /** Delayed nodes come first, which keeps every child's lower triangle in the lower triangle. */
    private void assemble(int f, int delayed, double[] values) {
        int[] nodes = tree.nodes[f];
        front.clear(delayed + nodes.length);
        delayedTop -= delayed;
        System.arraycopy(delayedNodes, delayedTop, front.nodes, 0, delayed);
        System.arraycopy(nodes, 0, front.nodes, delayed, nodes.length);
        double[][] columns = front.columns;
        for (int k = tree.entryStarts[f]; k < tree.entryStarts[f + 1]; k++) {
            columns[delayed + tree.entryColumns[k]][delayed + tree.entryRows[k]] = values[tree.entries[k]];
        }
        int firstDelayed = delayed;
        for (int i = 0; i < tree.childCount[f]; i++) {
            int child = waiting[--waitingCount];
            firstDelayed -= delayedCounts[child];
            addChild(child, firstDelayed, delayed);
        }
    }

    private void addChild(int child, int firstDelayed, int allDelayed) {
        int size = 0;
        for (; size < delayedCounts[child]; size++) {
            places[size] = firstDelayed + size;
        }
        for (int place : tree.placesInParent[child]) {
            places[size++] = allDelayed + place;
        }
        for (int j = size - 1; j >= 0; j--) {
            double[] column = front.columns[places[j]];
            int shift = updatesTop - size;
            for (int i = j; i < size; i++) {
                column[places[i]] += updates[shift + i];
            }
            updatesTop = shift + j;
        }
    }

    private void leaveToParent(int f, int delayed) {
        waiting[waitingCount++] = f;
        delayedCounts[f] = delayed;
        System.arraycopy(front.nodes, front.eliminated, delayedNodes, delayedTop, delayed);
        delayedTop += delayed;
        long left = (long) front.size - front.eliminated;
        updates = Factors.withRoom(updates, updatesTop + left * (left + 1) / 2);
        for (int j = front.eliminated; j < front.size; j++) {
            System.arraycopy(front.columns[j], j, updates, updatesTop, front.size - j);
            updatesTop += front.size - j;
        }
    }
}
