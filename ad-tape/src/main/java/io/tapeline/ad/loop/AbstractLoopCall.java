package io.tapeline.ad.loop;

import io.tapeline.ad.graph.CallPattern;
import io.tapeline.ad.graph.CallSite;
import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.graph.GraphBuilder;
import io.tapeline.ad.graph.Kinds;
import io.tapeline.ad.graph.LoopCallSite;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What the calls of a loop and of its adjoint have in common. */
abstract class AbstractLoopCall implements LoopCallSite {
    private static final long serialVersionUID = 1;

    final Loop loop;

    /** Of every result. It is never that of a constant, since the data may change. */
    private final byte kind;

    private transient volatile @Nullable CallPattern pattern;

    AbstractLoopCall(Loop loop, byte kind) {
        this.loop = loop;
        this.kind = kind;
    }

    abstract CallSite withKind(byte resultKind);

    /** For each result, the arguments that it has a derivative by. */
    abstract int[][] slopes();

    /** For each result, the arguments that its value depends on. */
    abstract int[][] needs();

    /**
     * The reverse sweep of q orders. Its inputs are the coefficients of the arguments and then the weights on those of
     * the results, and its outputs are the partials. In each, coefficient k of number j is at j q + k.
     */
    abstract Graph reverseSweep(int q);

    abstract boolean isAdjoint();

    @Override
    public Object function() {
        return loop;
    }

    @Override
    public int id() {
        return 0;
    }

    @Override
    public CallSite with(byte[] argumentKinds) {
        byte highest = Kinds.PARAMETER;
        for (byte argument : argumentKinds) {
            highest = argument > highest ? argument : highest;
        }
        return highest == kind ? this : withKind(highest);
    }

    /** The sizes follow from the body. */
    @Override
    public void checkSizes() {}

    @Override
    public byte resultKind(int result) {
        return kind;
    }

    /** Every function takes this number, and so does a vector as its index. */
    @Override
    public double sample(int argument) {
        return 0.5;
    }

    @Override
    public CallPattern pattern() {
        CallPattern known = pattern;
        if (known == null) {
            known = new CallPattern(argumentCount(), needs(), slopes());
            pattern = known;
        }
        return known;
    }

    @Override
    public Rules open() {
        return new LoopRules(this);
    }

    @Override
    public void warmUp() {
        new LoopExecutor(loop, isAdjoint(), false, 0).warmUp();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof AbstractLoopCall that
                && isAdjoint() == that.isAdjoint()
                && loop.equals(that.loop)
                && kind == that.kind;
    }

    @Override
    public int hashCode() {
        return Objects.hash(loop, isAdjoint(), kind);
    }

    /** The graph from a call's arguments and weights to its partials. */
    static Graph gradientOf(CallSite site) {
        int n = site.argumentCount();
        int all = n + site.resultCount();
        GraphBuilder builder = new GraphBuilder(all, 0, n);
        return builder.build(Objects.requireNonNull(site.recordReverse(
                builder,
                IntStream.range(0, n).toArray(),
                new int[0],
                IntStream.range(n, all).toArray())));
    }

    /** Coefficient k of number j goes to j q + k. */
    static int[] interleaved(int[]... series) {
        int q = series.length;
        return IntStream.range(0, q * series[0].length)
                .map(e -> series[e % q][e / q])
                .toArray();
    }

    /** Coefficient k of the first so many numbers. */
    static int[] coefficients(int[] interleaved, int q, int k, int count) {
        return IntStream.range(0, count).map(j -> interleaved[j * q + k]).toArray();
    }

    static int[] joined(int[] first, int[] second) {
        return IntStream.concat(Arrays.stream(first), Arrays.stream(second)).toArray();
    }
}
