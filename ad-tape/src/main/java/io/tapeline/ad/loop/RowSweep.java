package io.tapeline.ad.loop;

import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.op.Op;
import io.tapeline.ad.support.WarmUp;
import io.tapeline.ad.sweep.ValueSweep;
import java.time.Duration;
import java.util.Arrays;

/** Runs a {@link RowPlan} on blocks of rows, for one thread. */
final class RowSweep implements RowRunner {
    /** Rows in a block. Fewer would not pay for starting a loop, and more would not stay in the cache. */
    static final int LANES = 128;

    private static final int CACHE_LINE = 8;

    private final RowPlan plan;
    private final ValueSweep scalarSweep;
    private final double[] scalars;
    private final double[][] vectors;
    private final double[][] block = new double[LANES][];

    /** Written only so that the JIT keeps the loads of {@link #fetch}. */
    private final long[] fetched = new long[1];

    /** The columns before this one are weights, and the others data. */
    private final int firstDataColumn;

    RowSweep(RowPlan plan) {
        this.plan = plan;
        scalarSweep = new ValueSweep(plan.scalars);
        scalars = new double[plan.scalars.outputCount()];
        vectors = new double[Math.max(1, plan.slotCount)][LANES];
        firstDataColumn = (int) Arrays.stream(plan.columns)
                .filter(leaf -> leaf < plan.inputCount)
                .count();
    }

    void setShared(double[] shared) {
        Graph graph = plan.scalars;
        System.arraycopy(shared, 0, scalarSweep.values, graph.base(), plan.sharedCount);
        scalarSweep.run();
        for (int i = 0; i < scalars.length; i++) {
            scalars[i] = scalarSweep.values[graph.base() + graph.output(i)];
        }
    }

    /** The vector for one of the plan's columns. The steps may overwrite it. */
    double[] column(int index) {
        return vectors[index];
    }

    @Override
    public void run(LoopOperands operands, int from, int to, double[] sums) {
        setShared(operands.shared);
        for (int row = from; row < to; row += LANES) {
            int n = Math.min(LANES, to - row);
            if (plan.rowWidth > 0) {
                fetch(operands.loop, row, n);
            }
            runBlock(n, operands.kept, operands.keptAt(row), sums);
        }
    }

    /** On made-up data. */
    void warmUp() {
        double[] row = new double[plan.rowWidth];
        double[] kept = new double[LANES * (plan.keptCount + plan.inputCount - plan.sharedCount)];
        double[] sums = new double[plan.sumCount];
        Arrays.fill(row, 0.25);
        Arrays.fill(block, row);
        Arrays.fill(scalars, 0.125);
        WarmUp.repeat(
                () -> {
                    runBlock(LANES, kept, 0, sums);
                    return LANES;
                },
                Duration.ofMillis(100),
                Duration.ofSeconds(1));
    }

    /**
     * It reads one number of each cache line. Those loads wait for memory together, which the transposition's do not.
     */
    private void fetch(Loop loop, int first, int n) {
        long bits = 0;
        for (int i = 0; i < n; i++) {
            double[] row = loop.row(first + i);
            for (int j = 0; j < row.length; j += CACHE_LINE) {
                bits |= Double.doubleToRawLongBits(row[j]);
            }
        }
        fetched[0] = bits;
        System.arraycopy(loop.rows(), first, block, 0, n);
    }

    private void runBlock(int n, double[] kept, int keptAt, double[] sums) {
        int weightCount = plan.inputCount - plan.sharedCount;
        for (int k = 0; k < firstDataColumn; k++) {
            Lanes.gather(vectors[k], kept, keptAt + plan.columns[k] - plan.sharedCount, weightCount, n);
        }
        transpose(n);
        runSteps(n, kept, keptAt, sums);
    }

    /** On columns that are filled. */
    void runSteps(int n, double[] kept, int keptAt, double[] sums) {
        for (RowPlan.Step step : plan.steps) {
            double[] x = vectors[step.x()];
            double[] y = vectors[step.y()];
            double[] w = vectors[step.w()];
            switch (step.kind()) {
                case APPLY -> Lanes.apply(step.op(), vectors[step.z()], x, y, w, n);
                case BROADCAST -> Arrays.fill(vectors[step.z()], scalars[step.scalar()]);
                case SCALE -> Lanes.scale(vectors[step.z()], scalars[step.scalar()], x, n);
                case ADD_SCALED -> Lanes.addScaled(vectors[step.z()], y, scalars[step.scalar()], x, n);
                case ADD_PRODUCT -> Lanes.addProduct(vectors[step.z()], w, x, y, n);
                case SUM -> sums[step.z()] += Lanes.sum(x, n);
                case DOT -> sums[step.z()] += step.op() == Op.MUL ? Lanes.dot(x, y, n) : Lanes.gatedDot(x, y, w, n);
                case KEEP -> Lanes.scatter(x, kept, keptAt + step.z(), plan.keptCount, n);
            }
        }
    }

    /** Four rows at a time, so that each visit to a column's vector writes half a cache line. */
    private void transpose(int n) {
        for (int i = 0; i < n && firstDataColumn < plan.columns.length; i += 4) {
            transposeFour(
                    i,
                    block[i],
                    block[Math.min(i + 1, n - 1)],
                    block[Math.min(i + 2, n - 1)],
                    block[Math.min(i + 3, n - 1)]);
        }
    }

    private void transposeFour(int lane, double[] a, double[] b, double[] c, double[] d) {
        int[] columns = plan.columns;
        int firstLeaf = plan.inputCount;
        for (int k = firstDataColumn; k < columns.length; k++) {
            double[] z = vectors[k];
            int j = columns[k] - firstLeaf;
            z[lane] = a[j];
            z[lane + 1] = b[j];
            z[lane + 2] = c[j];
            z[lane + 3] = d[j];
        }
    }
}
