package io.tapeline.ad;

import io.tapeline.ad.access.Tapes;
import io.tapeline.ad.compile.Routine;
import io.tapeline.ad.graph.CallSite;
import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.graph.GraphBuilder;
import io.tapeline.ad.graph.Listing;
import io.tapeline.ad.graph.NodeArrays;
import io.tapeline.ad.graph.Sizes;
import io.tapeline.ad.graph.TaylorOrders;
import io.tapeline.ad.sweep.Sweeps;
import io.tapeline.ad.transform.Derivatives;
import io.tapeline.ad.transform.Replay;
import io.tapeline.ad.transform.SparseEntries;
import io.tapeline.ad.transform.TaylorGraph;
import java.io.Serializable;
import java.util.Arrays;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A recorded function y = f(x; p) of inputs x and dynamic parameters p. Derivatives are taken by x; p can change
 * without recording again. A tape is immutable and can be shared by threads. Its serialized form is for the same
 * version of Tapeline only.
 */
public final class Tape implements Serializable {
    private static final long serialVersionUID = 1;

    private final Graph graph;
    private final double[] parameters;
    private transient @Nullable Routine routine;
    private transient @Nullable LoopRecorder loops;

    static {
        Tapes.install(new Tapes.Bridge() {
            @Override
            public Graph graph(Tape tape) {
                return tape.graph;
            }

            @Override
            public Tape tape(Graph graph, double[] parameters) {
                return new Tape(graph, parameters);
            }

            @Override
            public CallSite site(Atomic atomic, int id, int resultCount, double[] sample) {
                return AtomicCallSite.of(atomic, id, resultCount, sample);
            }
        });
    }

    private Tape(Graph graph, double[] parameters) {
        this.graph = graph;
        this.parameters = parameters;
    }

    /** Records a function by running it once at x0. */
    public static Tape record(double[] x0, Function<Ad[], Ad[]> function) {
        return record(x0, new double[0], (x, p) -> function.apply(x));
    }

    /** Records a function by running it once at x0, with dynamic parameters p0. */
    public static Tape record(double[] x0, double[] p0, BiFunction<Ad[], Ad[], Ad[]> function) {
        return run(x0, p0, function, false);
    }

    /** Records a function with one output by running it once at x0. */
    public static Tape recordScalar(double[] x0, Function<Ad[], Ad> function) {
        return record(x0, x -> new Ad[] {function.apply(x)});
    }

    /** Records a function with one output by running it once at x0, with dynamic parameters p0. */
    public static Tape recordScalar(double[] x0, double[] p0, BiFunction<Ad[], Ad[], Ad> function) {
        return record(x0, p0, (x, p) -> new Ad[] {function.apply(x, p)});
    }

    /** As {@link #record(double[], Function)}, but noting the source line of each operation, which is much slower. */
    public static Tape trace(double[] x0, Function<Ad[], Ad[]> function) {
        return trace(x0, new double[0], (x, p) -> function.apply(x));
    }

    /** As {@link #record(double[], double[], BiFunction)}, but noting the source line of each operation. */
    public static Tape trace(double[] x0, double[] p0, BiFunction<Ad[], Ad[], Ad[]> function) {
        return run(x0, p0, function, true);
    }

    private static Tape run(double[] x0, double[] p0, BiFunction<Ad[], Ad[], Ad[]> function, boolean traced) {
        GraphBuilder builder = NodeArrays.borrowingBuilder(x0.length, p0.length);
        Recording recording = new Recording(builder, traced);
        double[] parameters = p0.clone();
        try {
            Ad[] outputs = function.apply(recording.leaves(0, x0), recording.leaves(x0.length, p0));
            return new Tape(NodeArrays.buildAndReturn(builder, recording.refsOfOutputs(outputs)), parameters);
        } finally {
            recording.end();
        }
    }

    /** The length of x. */
    public int inputCount() {
        return graph.inputCount();
    }

    /** The length of p. */
    public int parameterCount() {
        return graph.parameterCount();
    }

    /** The length of y. */
    public int outputCount() {
        return graph.outputCount();
    }

    /** The number of recorded operations. */
    public int operationCount() {
        return graph.size() - graph.leafCount();
    }

    /** The dynamic parameters as recorded. Evaluators and kernels start with these. */
    public double[] parameters() {
        return parameters.clone();
    }

    /** What the tape holds, by operator. */
    public TapeStatistics statistics() {
        return new TapeStatistics(graph);
    }

    /** One line for each operation, for people to read. Its form may change. */
    public String listing() {
        return Listing.of(graph);
    }

    /** The same function, to the last bit, without dead code, repeated subexpressions and operations on constants. */
    public Tape optimize() {
        return optimize(OptimizerOptions.defaults());
    }

    /** As {@link #optimize()}, with options. */
    public Tape optimize(OptimizerOptions options) {
        return new Tape(options.applyTo(graph), parameters);
    }

    /**
     * The forward sweep of orders 0 to q − 1 as an optimized tape. Input j·q + k is Taylor coefficient k of input j,
     * and likewise for the outputs. The {@link #gradient()} of its {@link #weightedSum()} is the reverse sweep. It has
     * about q² operations for each nonlinear operation of this tape.
     */
    public Tape taylor(int q) {
        if (q < 1) {
            throw new IllegalArgumentException("taylor(" + q + "): there must be at least one order");
        }
        TaylorOrders.requireWithinLimit("taylor", q - 1);
        return new Tape(TaylorGraph.of(graph, q), parameters);
    }

    /** The gradient of a tape with one output, as an optimized tape with one output for each input. */
    public Tape gradient() {
        Sizes.requireScalar(graph, "gradient");
        return jacobian();
    }

    /** The Jacobian as an optimized tape: output i · n + j is the derivative of output i by input j. */
    public Tape jacobian() {
        Derivatives derivatives = new Derivatives(graph, 0);
        SparseEntries entries = derivatives.jacobian(derivatives.outputs, inputCount());
        int[] refs = entries.dense(outputCount(), inputCount(), derivatives.builder.constant(0));
        return new Tape(derivatives.graphOf(refs), parameters);
    }

    /** The Hessian of a tape with one output, as an optimized tape with n · n outputs. */
    public Tape hessian() {
        Sizes.requireScalar(graph, "Hessian");
        int n = inputCount();
        Derivatives derivatives = new Derivatives(graph, 0);
        SparseEntries lower = derivatives.hessian(derivatives.outputs[0], n);
        int[] full = lower.dense(n, n, derivatives.builder.constant(0));
        for (int k = 0; k < lower.count(); k++) {
            full[lower.columns()[k] * n + lower.rows()[k]] = lower.refs()[k];
        }
        return new Tape(derivatives.graphOf(full), parameters);
    }

    /**
     * H v for a tape with one output and the Hessian H, as an optimized tape with one output for each input. The
     * entries of v become dynamic parameters after the existing ones, at first all 1.
     */
    public Tape hessianVectorProduct() {
        Sizes.requireScalar(graph, "Hessian");
        return gradient().weightedSum().gradient();
    }

    /**
     * The same function with x and then p as its inputs, and no dynamic parameters. Its derivatives by the last inputs
     * are the derivatives by p.
     */
    public Tape parametersAsInputs() {
        GraphBuilder builder = new GraphBuilder(graph.leafCount(), 0, operationCount());
        return new Tape(builder.build(Replay.into(builder, graph)), new double[0]);
    }

    /**
     * The weighted sum of the outputs, such as a Lagrangian. The weights become dynamic parameters after the existing
     * ones, at first all 1. An output of weight 0 takes no part, even if it is NaN.
     */
    public Tape weightedSum() {
        double[] withWeights = Arrays.copyOf(parameters, parameterCount() + outputCount());
        Arrays.fill(withWeights, parameterCount(), withWeights.length, 1);
        Derivatives derivatives = new Derivatives(graph, outputCount());
        return new Tape(derivatives.graphOf(new int[] {derivatives.weightedSum(i -> true)}), withWeights);
    }

    /** Applies this function, with its recorded dynamic parameters, to values of another recording. */
    public Ad[] apply(Ad[] x) {
        return apply(x, Ad.constants(parameters));
    }

    /** Applies this function to values of another recording, which gets a copy of the operations. */
    public Ad[] apply(Ad[] x, Ad[] p) {
        Sizes.requireInputs(graph, "x", x.length);
        Sizes.requireParameters(graph, "p", p.length);
        Sweeps sweeps = new Sweeps(graph, Ad.values(p));
        sweeps.point().setPrinter(text -> {});
        sweeps.moveTo(Ad.values(x));
        double[] y = Arrays.stream(graph.outputs()).mapToDouble(sweeps::value).toArray();
        Recording on = Recording.common(x, p);
        if (on == null) {
            return Ad.constants(y);
        }
        int[] leaves = on.refs(Stream.concat(Arrays.stream(x), Arrays.stream(p)).toArray(Ad[]::new));
        return on.wrap(Replay.into(on.builder(), graph, leaves), i -> y[i]);
    }

    /**
     * The sum of this function's outputs over rows of data, as one operation of the recording that x belongs to. Each
     * row stands for the dynamic parameters. The tape is differentiated and compiled once, however many rows there are.
     *
     * <p>The rows are <b>not copied</b>. To use other data, write it into the same array between evaluations. If x
     * holds only constants, so does the result.
     *
     * @throws IllegalArgumentException if a row has the wrong length, or if this tape prints or branched in Java
     */
    public Ad[] sumOver(Ad[] x, double[][] rows) {
        return sumOver(x, rows, 1);
    }

    /** As {@link #sumOver(Ad[], double[][])}, on up to this many threads. The results are the same for any number. */
    public Ad[] sumOver(Ad[] x, double[][] rows, int threads) {
        return loops().sumOver(x, rows, threads);
    }

    /** As {@link #sumOver(Ad[], double[][])}, but keeping each row's outputs: entry [r][i] is output i for row r. */
    public Ad[][] mapOver(Ad[] x, double[][] rows) {
        return mapOver(x, rows, 1);
    }

    /** As {@link #mapOver(Ad[], double[][])}, on up to this many threads. The results are the same for any number. */
    public Ad[][] mapOver(Ad[] x, double[][] rows, int threads) {
        return loops().mapOver(x, rows, threads);
    }

    /** As {@link #iterate(Ad[], Ad[], int)}, with the recorded dynamic parameters. */
    public Ad[] iterate(Ad[] start, int times) {
        return iterate(start, Ad.constants(parameters), times);
    }

    /**
     * Applies this function to its own outputs, again and again, as one operation of another recording. Returns the
     * last state. The values p for the dynamic parameters may be of any kind, and have derivatives too.
     *
     * @throws IllegalArgumentException if the count is negative, if this tape has not as many outputs as inputs, or if
     *     it prints or branched in Java
     */
    public Ad[] iterate(Ad[] start, Ad[] p, int times) {
        return loops().iterate(start, p, times);
    }

    /** As {@link #scan(Ad[], Ad[], double[][])}, but returning only the last state, which is much cheaper. */
    public Ad[] iterate(Ad[] start, Ad[] p, double[][] rows) {
        return loops().iterate(start, p, rows);
    }

    /** As {@link #scan(Ad[], Ad[], double[][])}, where a row stands for all the dynamic parameters. */
    public Ad[][] scan(Ad[] start, double[][] rows) {
        return scan(start, new Ad[0], rows);
    }

    /**
     * As {@link #iterate(Ad[], Ad[], int)}, with one step for each row. The dynamic parameters of a step are p followed
     * by its row. Entry [r] of the result is the state after row r. The rows are <b>not copied</b>, as in
     * {@link #sumOver}.
     */
    public Ad[][] scan(Ad[] start, Ad[] p, double[][] rows) {
        return loops().scan(start, p, rows);
    }

    /** A new interpreter for values and derivatives, for one thread. */
    public Evaluator evaluator() {
        return new Evaluator(graph, parameters);
    }

    /** A new kernel for this tape's values, for one thread. The kernels of one tape share their compiled code. */
    public Kernel compile() {
        return new Kernel(routine(), graph, parameters);
    }

    /** The sizes. */
    @Override
    public String toString() {
        return "Tape[" + inputCount() + " inputs, " + parameterCount() + " parameters, " + outputCount() + " outputs, "
                + operationCount() + " operations]";
    }

    synchronized Routine routine() {
        if (routine == null) {
            routine = Kernel.routineFor(graph);
        }
        return routine;
    }

    private synchronized LoopRecorder loops() {
        if (loops == null) {
            loops = new LoopRecorder(graph);
        }
        return loops;
    }
}
