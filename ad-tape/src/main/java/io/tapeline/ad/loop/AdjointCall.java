package io.tapeline.ad.loop;

import io.tapeline.ad.graph.CallSite;
import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.graph.GraphBuilder;
import io.tapeline.ad.graph.Kinds;
import io.tapeline.ad.graph.PatternRows;
import io.tapeline.ad.transform.Replay;
import io.tapeline.ad.transform.TaylorGraph;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Objects;
import java.util.function.IntBinaryOperator;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * The call of g(x, w) = wᵀ f'(x), for a loop f. The states that its reverse sweep needs stay out of the outer graph.
 * Its own derivatives come from the adjoint of f's Taylor loop.
 */
final class AdjointCall extends AbstractLoopCall {
    private static final long serialVersionUID = 1;

    AdjointCall(Loop loop, byte kind) {
        super(loop, kind);
    }

    @Override
    CallSite withKind(byte resultKind) {
        return new AdjointCall(loop, resultKind);
    }

    @Override
    boolean isAdjoint() {
        return true;
    }

    @Override
    public String name() {
        return loop.name() + " adjoint";
    }

    @Override
    public int argumentCount() {
        return loop.argumentCount() + loop.resultCount();
    }

    @Override
    public int resultCount() {
        return loop.argumentCount();
    }

    @Override
    int[][] slopes() {
        int n = resultCount();
        LoopCall primal = primal();
        boolean[] all = new boolean[loop.resultCount()];
        Arrays.fill(all, true);
        int[][] rows = primal.hessian(all);
        int[][] byWeights = PatternRows.transposed(primal.slopes(), n);
        for (int j = 0; j < n; j++) {
            int[] row =
                    joined(rows[j], Arrays.stream(byWeights[j]).map(i -> n + i).toArray());
            rows[j] = j > 0 && Arrays.equals(row, rows[j - 1]) ? rows[j - 1] : row;
        }
        return rows;
    }

    @Override
    int[][] needs() {
        int[][] rows = new int[resultCount()][];
        Arrays.fill(rows, IntStream.range(0, argumentCount()).toArray());
        return rows;
    }

    /**
     * The partial by x_j is Σ w_k f'_(k−j), which is a Taylor coefficient of the gradient with the weights in falling
     * order.
     */
    @Override
    Graph reverseSweep(int q) {
        Graph series = TaylorGraph.marked(gradientOf(this), q);
        IntUnaryOperator flipped = e -> e - e % q + q - 1 - e % q;
        GraphBuilder builder = new GraphBuilder(series.inputCount(), 0, series.size());
        int[] partials = Replay.into(
                builder,
                series,
                IntStream.range(0, series.inputCount())
                        .map(e -> e < argumentCount() * q ? e : flipped.applyAsInt(e))
                        .toArray());
        return builder.build(IntStream.range(0, partials.length)
                .map(e -> partials[flipped.applyAsInt(e)])
                .toArray());
    }

    /** It is linear in the weights. */
    @Override
    public int[][] hessian(boolean[] results) {
        int[][] rows = new int[argumentCount()][];
        Arrays.fill(rows, IntStream.range(0, resultCount()).toArray());
        Arrays.fill(rows, 0, resultCount(), IntStream.range(0, argumentCount()).toArray());
        return rows;
    }

    /** Order k of w(t)ᵀ f'(x(t)) is the derivative of Σ w_l y_(k−l) by x_0. */
    @Override
    public int[] recordForward(GraphBuilder builder, int[][] series) {
        int q = series.length;
        int[][] x = new int[q][];
        int[][] weights = new int[q][];
        for (int k = 0; k < q; k++) {
            x[k] = Arrays.copyOf(series[k], resultCount());
            weights[q - 1 - k] = Arrays.copyOfRange(series[k], resultCount(), argumentCount());
        }
        CallSite taylor = loop.with(loop.body().taylor(q)).call();
        int[] partials = taylor.recordReverse(builder, interleaved(x), new int[0], interleaved(weights));
        return coefficients(Objects.requireNonNull(partials), q, 0, resultCount());
    }

    /** With weights v, the partials by x are order 1 of g along v, and those by w are order 1 of f along v. */
    @Override
    public int[] recordReverse(GraphBuilder builder, int[] arguments, int[] results, int[] weights) {
        int[] absent = new int[loop.resultCount()];
        Arrays.fill(absent, builder.constant(-0.0));
        return joined(
                recordForward(builder, new int[][] {arguments, joined(weights, absent)}),
                primal().recordForward(builder, new int[][] {Arrays.copyOf(arguments, resultCount()), weights}));
    }

    @Override
    public IntBinaryOperator recordJacobian(GraphBuilder builder, int[] arguments, BitSet columns) {
        throw new IllegalStateException("an adjoint loop is differentiated one sweep at a time");
    }

    @Override
    public double reverseCost() {
        return Loop.REVERSE_COST * primal().reverseCost();
    }

    @Override
    public double jacobianCost(BitSet columns) {
        return Double.POSITIVE_INFINITY;
    }

    @Override
    public int[] expand(GraphBuilder builder, int[] arguments) {
        return Unrolling.reverse(loop, builder, arguments);
    }

    @Override
    public CallSite adjoint() {
        throw new IllegalStateException("an adjoint loop records its reverse rule, and has no adjoint of its own");
    }

    @Override
    public LoopCall primal() {
        return new LoopCall(loop, Kinds.VARIABLE);
    }
}
