package io.tapeline.ad.arrays;

import io.tapeline.ad.Ad;
import io.tapeline.ad.access.Tapes;
import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.graph.GraphBuilder;
import io.tapeline.ad.op.Op;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The determinant as scalar operations whose derivatives are right at singular matrices too.
 *
 * <p>Gaussian elimination divides by its pivots, so its derivatives fail where one is 0. Expansion by minors never
 * divides, but takes exponential time and cancels. Here the pivoting moves any pivots that are 0 to the end, and the
 * last block is expanded by minors. Before that it is made triangular with multipliers that count as constants, which
 * changes neither the determinant nor its derivatives, and leaves the expansion nothing to cancel.
 *
 * <p>Each pivot's row is scaled by a power of two, whose exponents are summed apart. So no product of pivots overflows
 * on the way to an ordinary result.
 */
public final class Determinant {
    /** Its tape has about 19 million operations. */
    private static final int MAX_SIZE = 200;

    /** The size of the last block. */
    private static final int BLOCK = 6;

    /** Up to this size the plain formula is as good, and keeps the pattern of a sparse matrix. */
    private static final int DIRECT = 3;

    private final GraphBuilder t;
    private final int n;
    private final int[][] a;

    /** The first row and column of the last block. */
    private final int block;

    /** The sign of the exchanges, times the pivots before the last block. */
    private int product;

    /** The power of two that the scaling has taken out of the determinant. */
    private int exponent;

    private Determinant(int n) {
        this.n = n;
        t = new GraphBuilder(n * n, 0, 0);
        a = new int[n][];
        Arrays.setAll(a, i -> IntStream.range(i * n, (i + 1) * n).toArray());
        block = Math.max(0, n - BLOCK);
        product = t.one();
        exponent = t.constant(0);
    }

    /** Of a square matrix. */
    public static Ad of(Ad[][] matrix) {
        if (matrix.length > MAX_SIZE) {
            throw new IllegalArgumentException("determinant takes at most " + MAX_SIZE + " rows, not " + matrix.length
                    + "; use Cholesky's logDeterminant or PivotedLu's logAbsDeterminant");
        }
        Graph graph = new Determinant(matrix.length).graph();
        return Tapes.of(graph, new double[0]).apply(Matrices.flat(matrix, new Ad[0][]))[0];
    }

    private Graph graph() {
        if (n <= DIRECT) {
            return t.build(minors());
        }
        for (int k = 0; k < n; k++) {
            pivot(k);
            normalize(k);
            eliminate(k);
        }
        int two = t.constant(2);
        int half = t.apply(Op.RINT, t.scale(0.5, exponent));
        int determinant = t.mul(t.mul(t.mul(product, minors()), t.pow(two, half)), t.pow(two, t.sub(exponent, half)));
        return t.build(block == 0 ? determinant : t.select(a[block - 1][block - 1], determinant, vanishing()));
    }

    /** Brings the largest row to place k, and its largest entry to the diagonal. That is 0 only if all others are. */
    private void pivot(int k) {
        int from = Math.min(k, block);
        int largest = rowSize(k, k);
        for (int i = k + 1; i < n; i++) {
            int size = rowSize(i, k);
            int larger = t.less(largest, size);
            largest = t.select(larger, size, largest);
            for (int j = from; j < n; j++) {
                exchange(larger, k, j, i, j);
            }
            product = t.select(larger, t.neg(product), product);
        }
        for (int j = k + 1; j < n; j++) {
            int larger = t.less(t.abs(a[k][k]), t.abs(a[k][j]));
            for (int i = from; i < n; i++) {
                exchange(larger, i, k, i, j);
            }
            product = t.select(larger, t.neg(product), product);
        }
    }

    private int rowSize(int row, int from) {
        return Arrays.stream(a[row], from + 1, n).reduce(a[row][from], t::magnitude);
    }

    private void exchange(int condition, int row, int column, int otherRow, int otherColumn) {
        int kept = a[row][column];
        a[row][column] = t.select(condition, a[otherRow][otherColumn], kept);
        a[otherRow][otherColumn] = t.select(condition, kept, a[otherRow][otherColumn]);
    }

    private void normalize(int k) {
        int scale = t.select(a[k][k], t.binade(a[k][k]), t.one());
        int inverse = t.reciprocal(scale);
        for (int j = Math.min(k, block); j < n; j++) {
            a[k][j] = t.mul(a[k][j], inverse);
        }
        exponent = t.add(exponent, t.apply(Op.RINT, t.scale(1 / Math.log(2), t.log(scale))));
    }

    private void eliminate(int k) {
        int divisor = t.select(a[k][k], a[k][k], t.one());
        for (int i = k + 1; i < n; i++) {
            int ratio = t.div(a[i][k], divisor);
            int multiplier = k < block ? ratio : t.mul(t.sign(ratio), t.magnitude(ratio, t.constant(0)));
            for (int j = Math.min(k + 1, block); j < n; j++) {
                a[i][j] = t.sub(a[i][j], t.mul(multiplier, a[k][j]));
            }
        }
        product = k < block ? t.mul(product, a[k][k]) : product;
    }

    /** Entry c of the table is the minor of the last rows, and of the columns whose bits are set in c. */
    private int minors() {
        int[] minors = new int[1 << (n - block)];
        for (int columns = 1; columns < minors.length; columns++) {
            int[] row = a[n - Integer.bitCount(columns)];
            int place = 0;
            for (int bits = columns; bits != 0; bits &= bits - 1, place++) {
                int rest = columns - Integer.lowestOneBit(bits);
                int entry = row[block + Integer.numberOfTrailingZeros(bits)];
                int term = rest == 0 ? entry : t.mul(entry, minors[rest]);
                minors[columns] = place == 0 ? term : t.apply(place % 2 == 0 ? Op.ADD : Op.SUB, minors[columns], term);
            }
        }
        return minors[minors.length - 1];
    }

    /**
     * With a pivot of 0 before the last block, the determinant and its first six derivatives are 0, and elimination
     * cannot give the later ones. This power of a sum of zeros has the same first derivatives, and then no finite ones.
     */
    private int vanishing() {
        int zeros = Arrays.stream(a[block - 1], block - 1, n).reduce(product, t::add);
        return t.pow(zeros, t.constant(BLOCK + 0.5));
    }
}
