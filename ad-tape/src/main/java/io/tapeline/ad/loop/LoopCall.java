package io.tapeline.ad.loop;

import io.tapeline.ad.graph.CallSite;
import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.graph.GraphBuilder;
import io.tapeline.ad.graph.Kinds;
import java.util.BitSet;
import java.util.function.IntBinaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The call of a loop. */
final class LoopCall extends AbstractLoopCall {
    private static final long serialVersionUID = 1;

    LoopCall(Loop loop, byte kind) {
        super(loop, kind);
    }

    @Override
    CallSite withKind(byte resultKind) {
        return new LoopCall(loop, resultKind);
    }

    @Override
    boolean isAdjoint() {
        return false;
    }

    @Override
    public String name() {
        return loop.name();
    }

    @Override
    public int argumentCount() {
        return loop.argumentCount();
    }

    @Override
    public int resultCount() {
        return loop.resultCount();
    }

    @Override
    int[][] slopes() {
        return byResult(loop.dependence().rows);
    }

    @Override
    int[][] needs() {
        return byResult(loop.dependence().needs);
    }

    @Override
    Graph reverseSweep(int q) {
        return gradientOf(q == 1 ? this : loop.with(loop.body().taylor(q)).call());
    }

    private int[][] byResult(int[][] rows) {
        return IntStream.range(0, resultCount())
                .mapToObj(i -> rows[loop.outputOf(i)])
                .toArray(int[][]::new);
    }

    @Override
    public int[][] hessian(boolean[] results) {
        BitSet outputs = new BitSet();
        IntStream.range(0, results.length)
                .filter(i -> results[i])
                .map(loop::outputOf)
                .forEach(outputs::set);
        return loop.dependence().hessian(outputs);
    }

    @Override
    public int[] recordForward(GraphBuilder builder, int[][] series) {
        int q = series.length;
        int[] results = builder.call(loop.with(loop.body().taylor(q)).call(), interleaved(series));
        return coefficients(results, q, q - 1, resultCount());
    }

    @Override
    public int[] recordReverse(GraphBuilder builder, int[] arguments, int[] results, int[] weights) {
        CallSite derivative =
                loop.body().isSum() ? loop.with(loop.body().adjointSum()).call() : adjoint();
        return builder.call(derivative, joined(arguments, weights));
    }

    @Override
    public IntBinaryOperator recordJacobian(GraphBuilder builder, int[] arguments, BitSet columns) {
        return loop.dependence().sensitivities(columns).record(loop, builder, arguments);
    }

    @Override
    public double reverseCost() {
        return Loop.REVERSE_COST * loop.body().cost() * loop.count()
                + NODE_COST * (2.0 * argumentCount() + resultCount());
    }

    @Override
    public double jacobianCost(BitSet columns) {
        return loop.dependence().sensitivities(columns).cost(loop);
    }

    @Override
    public int[] expand(GraphBuilder builder, int[] arguments) {
        return Unrolling.forward(loop, builder, arguments);
    }

    @Override
    public CallSite adjoint() {
        return new AdjointCall(loop, Kinds.VARIABLE);
    }

    @Override
    public @Nullable CallSite primal() {
        return null;
    }
}
