package io.tapeline.nlp.ldl;

import io.tapeline.nlp.dense.DenseKernels;
import java.util.Arrays;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A dense symmetric matrix whose leading columns are eliminated with 1×1 and 2×2 pivots that pass a threshold test
 * (Duff and Reid 1983). Each column is its own array, since the JIT vectorizes only loops whose arrays share an index.
 */
final class Front {
    private static final int PANEL = 32;

    /** An update with fewer rows, or with fewer pivots than a tile has columns, is not worth the kernels' set-up. */
    private static final int MIN_BLOCKED_ROWS = 32;

    /** A large update takes this many pivots at a time, so that their strip of L stays in the first cache. */
    private static final int DEPTH = 128;

    /** The columns of one task of the team. */
    private static final int STRIP = 32;

    /** An update of fewer products is over before a helper would wake. */
    private static final long MIN_SHARED_PRODUCTS = 1_000_000;
    /** The matrix is scaled to entries of about 1, so this much is nothing. */
    private static final double NEGLIGIBLE = 1e-30;

    /** The lower triangle, which becomes L. Above it, {@code columns[j][p]} keeps entry (j, p) of L D. */
    double[][] columns = new double[0][];

    int[] nodes = {};
    /** The diagonal of D⁻¹. */
    double[] inverse = {};
    /** Entry (p + 1, p) of D⁻¹, which is 0 unless a 2×2 pivot starts at p. */
    double[] coupling = {};

    int size;
    int eliminated;
    int negatives;

    /** Helps with large updates, if it is set. */
    @Nullable
    Team team;

    private final DenseKernels kernels;
    private final BooleanSupplier stop;
    private final Team.Job strips = this::updateStrip;
    private int panelEnd;
    private double threshold;

    // The update under way.
    private int firstPivot;
    private int depth;
    private int firstColumn;
    private int columnEnd;

    Front(DenseKernels kernels, BooleanSupplier stop) {
        this.kernels = kernels;
        this.stop = stop;
    }

    void clear(int newSize) {
        size = newSize;
        if (size > nodes.length) {
            int capacity = size + size / 16 + 8;
            columns = new double[0][]; // the old ones may be freed first
            columns = new double[capacity][capacity + 2 * DenseKernels.LANES];
            nodes = new int[capacity];
            inverse = new double[capacity];
            coupling = new double[capacity];
        }
        for (int j = 0; j < size; j++) {
            Arrays.fill(columns[j], j, size, 0);
        }
    }

    /**
     * Eliminates as many of the leading candidates as is stable: no entry of L exceeds 1 / threshold. The other columns
     * are updated once, at the end. Returns false if it was told to stop.
     */
    boolean eliminate(int candidates, double pivotThreshold) {
        threshold = pivotThreshold;
        eliminated = 0;
        negatives = 0;
        panelEnd = 0;
        int untried = candidates;
        boolean paired = false;
        while (panelEnd < candidates) {
            int first = eliminated;
            panelEnd = Math.min(candidates, panelEnd + PANEL);
            int failures = 0;
            for (int j = first; failures < panelEnd - eliminated; j++) {
                j = j < eliminated || j >= panelEnd ? eliminated : j;
                failures = tryPivot(j) ? 0 : failures + 1;
            }
            if (!update(first, panelEnd, candidates)) {
                return false;
            }
            // Those that failed get one more try beside a partner. Then they wait at the end, or they would widen
            // every panel that follows.
            paired = !paired && fetchPartners(untried);
            for (; !paired && panelEnd > eliminated && untried > panelEnd + PANEL; panelEnd--) {
                swap(panelEnd - 1, --untried);
            }
        }
        return update(0, candidates, size);
    }

    /**
     * A column with a small diagonal needs a partner for a 2×2 pivot. For each one that is left in the panel, this puts
     * the column with its largest link among the next to join. Returns whether it found any.
     */
    private boolean fetchPartners(int untried) {
        int next = panelEnd;
        for (int j = eliminated; j < panelEnd && next < Math.min(untried, panelEnd + PANEL); j++) {
            double[] column = columns[j];
            int partner = next;
            for (int i = next + 1; i < untried; i++) {
                partner = Math.abs(column[i]) > Math.abs(column[partner]) ? i : partner;
            }
            if (Math.abs(column[partner]) > NEGLIGIBLE) {
                swap(next++, partner);
            }
        }
        return next > panelEnd;
    }

    private boolean tryPivot(int j) {
        double diagonal = columns[j][j];
        if (Math.abs(diagonal) > NEGLIGIBLE && Math.abs(diagonal) >= threshold * largestBeside(j, j)) {
            swap(eliminated, j);
            takeSingle();
            return true;
        }
        int partner = j;
        double link = 0;
        for (int i = eliminated; i < panelEnd; i++) {
            if (i != j && Math.abs(entry(i, j)) > link) {
                link = Math.abs(entry(i, j));
                partner = i;
            }
        }
        if (link <= NEGLIGIBLE || !isStablePair(j, partner, link)) {
            return false;
        }
        swap(eliminated, Math.min(j, partner));
        swap(eliminated + 1, Math.max(j, partner));
        takePair();
        return true;
    }

    private boolean isStablePair(int j, int partner, double link) {
        double a = columns[j][j];
        double c = columns[partner][partner];
        double determinant = Math.abs(a * c - link * link);
        double besideFirst = largestBeside(j, partner);
        double besideSecond = largestBeside(partner, j);
        return determinant >= 0.5 * link * link // or it has lost digits
                && threshold * (Math.abs(c) * besideFirst + link * besideSecond) <= determinant
                && threshold * (link * besideFirst + Math.abs(a) * besideSecond) <= determinant;
    }

    private double entry(int i, int j) {
        return i < j ? columns[i][j] : columns[j][i];
    }

    /** The largest size in what is left of column j, apart from the diagonal and one row. */
    private double largestBeside(int j, int except) {
        double largest = 0;
        for (int i = eliminated; i < j; i++) {
            double value = Math.abs(columns[i][j]);
            largest = value > largest && i != except ? value : largest;
        }
        double[] column = columns[j];
        for (int i = j + 1; i < size; i++) {
            double value = Math.abs(column[i]);
            largest = value > largest && i != except ? value : largest;
        }
        return largest;
    }

    private void takeSingle() {
        int p = eliminated++;
        double[] column = columns[p];
        double reciprocal = 1 / column[p];
        negatives += reciprocal < 0 ? 1 : 0;
        inverse[p] = reciprocal;
        coupling[p] = 0;
        for (int i = p + 1; i < size; i++) {
            columns[i][p] = column[i];
            column[i] *= reciprocal;
        }
        DenseKernels.subtractByLoops(columns, p, eliminated - p, eliminated, panelEnd, size);
    }

    private void takePair() {
        int p = eliminated;
        eliminated += 2;
        double[] first = columns[p];
        double[] second = columns[p + 1];
        double determinant = first[p] * second[p + 1] - first[p + 1] * first[p + 1];
        negatives += determinant < 0 ? 1 : first[p] < 0 ? 2 : 0;
        inverse[p] = second[p + 1] / determinant;
        inverse[p + 1] = first[p] / determinant;
        coupling[p] = -first[p + 1] / determinant;
        coupling[p + 1] = 0;
        first[p + 1] = 0;
        for (int i = p + 2; i < size; i++) {
            double u = first[i];
            double v = second[i];
            columns[i][p] = u;
            columns[i][p + 1] = v;
            first[i] = inverse[p] * u + coupling[p] * v;
            second[i] = coupling[p] * u + inverse[p + 1] * v;
        }
        DenseKernels.subtractByLoops(columns, p, eliminated - p, eliminated, panelEnd, size);
    }

    /** Applies the pivots from the first given to a range of columns. Returns false if it was told to stop. */
    private boolean update(int first, int from, int to) {
        if (size - from < MIN_BLOCKED_ROWS || eliminated - first < DenseKernels.LANES || from == to) {
            DenseKernels.subtractByLoops(columns, first, eliminated - first, from, to, size);
            return true;
        }
        firstColumn = from;
        columnEnd = to;
        int stripCount = (to - from + STRIP - 1) / STRIP;
        for (firstPivot = first; firstPivot < eliminated; firstPivot += depth) {
            depth = Math.min(DEPTH, eliminated - firstPivot);
            kernels.prepareSubtraction(columns, firstPivot, depth, from, size);
            boolean large = (long) depth * (to - from) * (size - from) >= 2 * MIN_SHARED_PRODUCTS;
            if (large && stop.getAsBoolean()) {
                return false;
            }
            if (large && team != null) {
                team.run(stripCount, strips);
            } else {
                for (int strip = 0; strip < stripCount; strip++) {
                    updateStrip(0, strip);
                }
            }
        }
        return true;
    }

    @SuppressWarnings("UnusedVariable") // every worker reads the same prepared kernels
    private void updateStrip(int worker, int strip) {
        int from = firstColumn + strip * STRIP;
        kernels.subtract(columns, firstPivot, depth, from, Math.min(columnEnd, from + STRIP), size);
    }

    /** Exchanges two rows and columns of the panel, where low ≤ high. */
    private void swap(int low, int high) {
        if (low == high) {
            return;
        }
        int node = nodes[low];
        nodes[low] = nodes[high];
        nodes[high] = node;
        exchange(columns[low], low, columns[high], high);
        for (int j = 0; j < low; j++) {
            exchange(columns[j], low, columns[j], high);
        }
        for (int j = low + 1; j < high; j++) {
            exchange(columns[low], j, columns[j], high);
        }
        for (int i = high + 1; i < size; i++) {
            exchange(columns[low], i, columns[high], i);
        }
    }

    private static void exchange(double[] a, int i, double[] b, int j) {
        double kept = a[i];
        a[i] = b[j];
        b[j] = kept;
    }
}
