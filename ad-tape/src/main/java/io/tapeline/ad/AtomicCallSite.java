package io.tapeline.ad;

import io.tapeline.ad.graph.CallPattern;
import io.tapeline.ad.graph.CallSite;
import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.graph.GraphBuilder;
import io.tapeline.ad.graph.Kinds;
import io.tapeline.ad.graph.PatternRows;
import io.tapeline.ad.op.Op;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Presents an {@link Atomic} to the graph, and checks what its rules return. */
final class AtomicCallSite implements CallSite {
    private static final long serialVersionUID = 1;

    @SuppressWarnings("serial") // the user's choice
    private final Atomic atomic;

    private final int id;
    private final int resultCount;
    private final byte[] kinds;
    private final double[] sample;
    private transient volatile Kind @Nullable [] resultKinds;
    private transient volatile @Nullable CallPattern pattern;

    private AtomicCallSite(Atomic atomic, int id, int resultCount, byte[] kinds, double[] sample) {
        this.atomic = atomic;
        this.id = id;
        this.resultCount = resultCount;
        this.kinds = kinds;
        this.sample = sample;
    }

    /** With every argument a variable. */
    static CallSite of(Atomic atomic, int id, int resultCount, double[] sample) {
        if (resultCount < 0) {
            throw new IllegalArgumentException("\"" + atomic.name() + "\" cannot have " + resultCount + " results");
        }
        byte[] kinds = new byte[sample.length];
        Arrays.fill(kinds, Kinds.VARIABLE);
        return new AtomicCallSite(atomic, id, resultCount, kinds, sample);
    }

    static Ad[] record(Atomic atomic, int id, int resultCount, Ad[] x) {
        double[] at = Ad.values(x);
        Recording on = Recording.common(x);
        byte[] kinds = new byte[x.length];
        for (int j = 0; j < x.length; j++) {
            kinds[j] = x[j].kindCode();
        }
        CallSite site = of(atomic, id, resultCount, at).with(kinds);
        Ad[] y = Ad.constants(valueAt(site, at));
        if (on != null) {
            int[] arguments = on.refs(x);
            int[] refs = on.builder().call(site, arguments);
            Graph graph = on.builder().view();
            for (int i = 0; i < y.length; i++) {
                if (refs[i] >= 0 && !isConstantResult(graph, refs[i])) {
                    y[i] = new Ad(on, refs[i], y[i].value());
                }
            }
        }
        return y;
    }

    private static boolean isConstantResult(Graph graph, int node) {
        return graph.op(node) == Op.RESULT
                && graph.site(graph.first[node]).resultKind(graph.second[node]) <= Kinds.CONSTANT;
    }

    @Override
    public Object function() {
        return atomic;
    }

    @Override
    public String name() {
        return atomic.name();
    }

    @Override
    public int id() {
        return id;
    }

    @Override
    public int argumentCount() {
        return kinds.length;
    }

    @Override
    public int resultCount() {
        return resultCount;
    }

    @Override
    public CallSite with(byte[] argumentKinds) {
        return Arrays.equals(kinds, argumentKinds)
                ? this
                : new AtomicCallSite(atomic, id, resultCount, argumentKinds, sample);
    }

    @Override
    public void checkSizes() {
        resultKinds();
    }

    @Override
    @SuppressWarnings("EnumOrdinal") // Kinds has the same order
    public byte resultKind(int result) {
        return (byte) resultKinds()[result].ordinal();
    }

    private Kind[] resultKinds() {
        Kind[] known = resultKinds;
        if (known == null) {
            known = atomic.resultKinds(call());
            requireLength("resultKinds", known.length, resultCount);
            resultKinds = known;
        }
        return known;
    }

    @Override
    public double sample(int argument) {
        return Double.isFinite(sample[argument]) ? sample[argument] : 1;
    }

    @Override
    public CallPattern pattern() {
        CallPattern known = pattern;
        if (known == null) {
            int[][] slopes = checked("jacobianSparsity", atomic.jacobianSparsity(call()), resultCount);
            Arrays.setAll(slopes, i -> resultKind(i) == Kinds.VARIABLE ? slopes[i] : new int[0]);
            known = new CallPattern(
                    kinds.length, checked("dependencies", atomic.dependencies(call()), resultCount), slopes);
            pattern = known;
        }
        return known;
    }

    @Override
    public int[][] hessian(boolean[] results) {
        return PatternRows.symmetric(
                checked("hessianSparsity", atomic.hessianSparsity(call(), results.clone()), kinds.length));
    }

    @Override
    public Rules open() {
        AtomicCall call = call();
        return new Rules() {
            @Override
            public void value(double[] x, double[] y) {
                atomic.value(call, x, y);
            }

            @Override
            public boolean forward(int order, double[][] x, double[][] y) {
                return atomic.forward(call, order, x, y);
            }

            @Override
            public boolean reverse(int orders, double[][] x, double[][] y, double[][] weights, double[][] partials) {
                return atomic.reverse(call, orders, x, y, weights, partials);
            }
        };
    }

    @Override
    public int @Nullable [] recordReverse(GraphBuilder builder, int[] arguments, int[] results, int[] weights) {
        Recording on = new Recording(builder, false);
        try {
            Ad[] x = on.wrap(arguments, j -> sample[j]);
            double[] y = valueAt(this, Ad.values(x));
            Ad[] partials = atomic.recordReverse(call(), x, on.wrap(results, i -> y[i]), on.wrap(weights, i -> 1));
            if (partials == null) {
                return null;
            }
            requireLength("recordReverse", partials.length, x.length);
            return on.refs(partials);
        } finally {
            on.end();
        }
    }

    @Override
    public int @Nullable [] expand(GraphBuilder builder, int[] arguments) {
        Recording on = new Recording(builder, false);
        try {
            Ad[] y = atomic.recordValue(call(), on.wrap(arguments, j -> sample[j]));
            if (y == null) {
                return null;
            }
            requireLength("recordValue", y.length, resultCount);
            return on.refs(y);
        } finally {
            on.end();
        }
    }

    @Override
    public CallSite adjoint() {
        double[] both = Arrays.copyOf(sample, sample.length + resultCount);
        Arrays.fill(both, sample.length, both.length, 1);
        return of(new AdjointAtomic(atomic), id, sample.length, both);
    }

    @Override
    public @Nullable CallSite primal() {
        return atomic instanceof AdjointAtomic adjoint
                ? of(adjoint.primal(), id, kinds.length - resultCount, Arrays.copyOf(sample, resultCount))
                : null;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof AtomicCallSite that
                && atomic.equals(that.atomic)
                && id == that.id
                && resultCount == that.resultCount
                && Arrays.equals(kinds, that.kinds);
    }

    @Override
    public int hashCode() {
        return Objects.hash(atomic, id, resultCount, Arrays.hashCode(kinds));
    }

    private AtomicCall call() {
        return new AtomicCall(id, resultCount, kinds);
    }

    private static double[] valueAt(CallSite site, double[] x) {
        double[] y = new double[site.resultCount()];
        Arrays.fill(y, Double.NaN);
        site.open().value(x.clone(), y);
        return y;
    }

    /** A copy with each row sorted and distinct. */
    private int[][] checked(String rule, int[][] rows, int expected) {
        requireLength(rule, rows.length, expected);
        int[][] copy = new int[rows.length][];
        for (int i = 0; i < rows.length; i++) {
            int[] row = i > 0 && rows[i] == rows[i - 1] ? copy[i - 1] : PatternRows.sortedSet(rows[i]);
            if (row.length > 0 && (row[0] < 0 || row[row.length - 1] >= kinds.length)) {
                throw new IllegalStateException(rule + " of \"" + name() + "\" has " + Arrays.toString(rows[i])
                        + " in row " + i + ", but there are " + kinds.length + " arguments");
            }
            copy[i] = row;
        }
        return copy;
    }

    private void requireLength(String rule, int length, int expected) {
        if (length != expected) {
            throw new IllegalStateException(
                    rule + " of \"" + name() + "\" returned " + length + " entries instead of " + expected);
        }
    }
}
