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
 * A recorded function y = f(x; p) with inputs x, outputs y and dynamic parameters p. Derivatives are taken with respect
 * to x. The values of p can be changed in an {@link Evaluator} or a {@link Kernel} without recording again.
 *
 * <pre>{@code
 * Tape f = Tape.recordScalar(new double[2], x -> x[0].times(AdMath.sin(x[1])).plus(1));
 * double[] at = {2, 0.5};
 * double[] gradient = f.evaluator().gradient(at); // interpreted
 * double[] hessian = f.hessian().compile().evaluate(at); // compiled, row by row
 * }</pre>
 *
 * <p>A tape is immutable and can be shared by threads, although a loop such as {@link #sumOver(Ad[], double[][])} reads
 * its data from the caller's array. Only the same version of Tapeline can read a serialized tape.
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

    /**
     * Records a function by running it once at the point x0, whose length is the number of inputs. The {@link Ad}
     * values that the function gets and computes are valid only until it returns.
     *
     * @throws IllegalArgumentException if the function returns null, or an array that contains null
     */
    public static Tape record(double[] x0, Function<Ad[], Ad[]> function) {
        return record(x0, new double[0], (x, p) -> function.apply(x));
    }

    /**
     * Records a function of inputs x and dynamic parameters p by running it once at x0 and p0. The {@link Ad} values
     * that the function gets and computes are valid only until it returns. The tape keeps a copy of p0.
     *
     * @throws IllegalArgumentException if the function returns null, or an array that contains null
     */
    public static Tape record(double[] x0, double[] p0, BiFunction<Ad[], Ad[], Ad[]> function) {
        return run(x0, p0, function, false);
    }

    /** Records a function with one output by running it once at the point x0, which has an entry for each input. */
    public static Tape recordScalar(double[] x0, Function<Ad[], Ad> function) {
        return record(x0, x -> new Ad[] {function.apply(x)});
    }

    /** Records a function (x, p) with one output by running it once at the inputs x0 and dynamic parameters p0. */
    public static Tape recordScalar(double[] x0, double[] p0, BiFunction<Ad[], Ad[], Ad> function) {
        return record(x0, p0, (x, p) -> new Ad[] {function.apply(x, p)});
    }

    /**
     * Records a function at the point x0, and notes the source line of each operation for {@link Finding#source()}.
     * This is much slower than {@link #record(double[], Function)}, so use it for debugging.
     */
    public static Tape trace(double[] x0, Function<Ad[], Ad[]> function) {
        return trace(x0, new double[0], (x, p) -> function.apply(x));
    }

    /**
     * Records a function at x0 with dynamic parameters p0, and notes the source line of each operation for
     * {@link Finding#source()}. This is much slower than {@link #record(double[], double[], BiFunction)}.
     */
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

    /** The number of inputs, which is the length of x. */
    public int inputCount() {
        return graph.inputCount();
    }

    /** The number of dynamic parameters, which is the length of p. */
    public int parameterCount() {
        return graph.parameterCount();
    }

    /** The number of outputs, which is the length of y. */
    public int outputCount() {
        return graph.outputCount();
    }

    /** The number of recorded operations. */
    public int operationCount() {
        return graph.size() - graph.leafCount();
    }

    /** Returns a copy of the recorded values of the dynamic parameters. Evaluators and kernels start with these. */
    public double[] parameters() {
        return parameters.clone();
    }

    /** Counts the tape's operations by operator, its constants and its memory. */
    public TapeStatistics statistics() {
        return new TapeStatistics(graph);
    }

    /** Returns a text with one line for each operation. It is meant for people, and its format may change. */
    public String listing() {
        return Listing.of(graph);
    }

    /**
     * Returns a tape without dead code, repeated subexpressions and operations on constants. Its values are identical
     * to the last bit. It uses {@link OptimizerOptions#defaults()}, and takes time linear in the tape's size.
     */
    public Tape optimize() {
        return optimize(OptimizerOptions.defaults());
    }

    /** Returns an optimized tape with identical values. The options say what the optimizer keeps and adds. */
    public Tape optimize(OptimizerOptions options) {
        return new Tape(options.applyTo(graph), parameters);
    }

    /**
     * Returns the forward Taylor sweep of orders 0 to q − 1 as an optimized tape. Its input j·q + k is Taylor
     * coefficient k of input j, and its output i·q + k is coefficient k of output i. The {@link #gradient()} of its
     * {@link #weightedSum()} is the reverse sweep. It has about q² operations for each nonlinear operation of this
     * tape, and its size grows with q³ for some functions, such as {@code logGamma}.
     *
     * @throws IllegalArgumentException if q is less than 1, if the highest order is above 10,000, or if the result
     *     would exceed 2²⁷ operations or the heap
     */
    public Tape taylor(int q) {
        if (q < 1) {
            throw new IllegalArgumentException("taylor(" + q + "): there must be at least one order");
        }
        TaylorOrders.requireWithinLimit("taylor", q - 1);
        return new Tape(TaylorGraph.of(graph, q), parameters);
    }

    /**
     * Returns the gradient as an optimized tape, whose output j is the derivative with respect to input j.
     *
     * @throws IllegalStateException if this tape does not have exactly one output
     */
    public Tape gradient() {
        Sizes.requireScalar(graph, "gradient");
        return jacobian();
    }

    /**
     * Returns the dense Jacobian as an optimized tape, row by row. With n inputs, its output i·n + j is the derivative
     * of output i with respect to input j.
     *
     * @throws IllegalStateException if the matrix would have more than 2²⁸ entries
     */
    public Tape jacobian() {
        Derivatives derivatives = new Derivatives(graph, 0);
        SparseEntries entries = derivatives.jacobian(derivatives.outputs, inputCount());
        int[] refs = entries.dense(outputCount(), inputCount(), derivatives.builder.constant(0));
        return new Tape(derivatives.graphOf(refs), parameters);
    }

    /**
     * Returns the dense Hessian as an optimized tape, with both triangles. With n inputs, its output i·n + j is the
     * second derivative with respect to inputs i and j. For several outputs, take the {@link #weightedSum()} first.
     *
     * @throws IllegalStateException if this tape does not have exactly one output, or the matrix would have more than
     *     2²⁸ entries
     */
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
     * Returns the product H v of the Hessian and a vector as an optimized tape, with one output for each input. The
     * entries of v are further dynamic parameters after the existing ones, and are all 1 until they are set.
     *
     * @throws IllegalStateException if this tape does not have exactly one output
     */
    public Tape hessianVectorProduct() {
        Sizes.requireScalar(graph, "Hessian");
        return gradient().weightedSum().gradient();
    }

    /**
     * Returns this function as a tape whose inputs are x followed by p, and which has no dynamic parameters. Use it to
     * differentiate with respect to p.
     */
    public Tape parametersAsInputs() {
        GraphBuilder builder = new GraphBuilder(graph.leafCount(), 0, operationCount());
        return new Tape(builder.build(Replay.into(builder, graph)), new double[0]);
    }

    /**
     * Returns a tape whose one output is the weighted sum of this tape's outputs, such as a Lagrangian. The weights are
     * further dynamic parameters after the existing ones, one for each output, and are all 1 until they are set. An
     * output of weight 0 is left out, even if it is NaN.
     */
    public Tape weightedSum() {
        double[] withWeights = Arrays.copyOf(parameters, parameterCount() + outputCount());
        Arrays.fill(withWeights, parameterCount(), withWeights.length, 1);
        Derivatives derivatives = new Derivatives(graph, outputCount());
        return new Tape(derivatives.graphOf(new int[] {derivatives.weightedSum(i -> true)}), withWeights);
    }

    /**
     * Copies this tape's operations into the recording that x belongs to, and returns the outputs at x. The dynamic
     * parameters become constants with their recorded values.
     *
     * @throws IllegalArgumentException if x does not have one entry for each input
     */
    public Ad[] apply(Ad[] x) {
        return apply(x, Ad.constants(parameters));
    }

    /**
     * Copies this tape's operations into the recording that x and p belong to, and returns the outputs. The entries of
     * p may depend on that recording's inputs. If all arguments are constants, so are the results.
     *
     * @throws IllegalArgumentException if x or p does not have one entry for each input or dynamic parameter
     */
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
     * Records the sum of each of this function's outputs over rows of data, as one operation of the recording that x
     * belongs to. Each row holds values for all dynamic parameters. This tape is differentiated and compiled once,
     * however many rows there are.
     *
     * <p>The rows are <b>not copied</b>. To use other data, write it into the same array between evaluations. If x
     * holds only constants, the results are constants, which later data do not change.
     *
     * @throws IllegalArgumentException if x or a row has the wrong length, or this tape prints or branched in Java
     */
    public Ad[] sumOver(Ad[] x, double[][] rows) {
        return sumOver(x, rows, 1);
    }

    /**
     * Records the sum of each output over rows of data, to be computed on up to the given number of threads. The
     * results do not depend on that number. Each row holds the dynamic parameters, and is <b>not copied</b>.
     *
     * @throws IllegalArgumentException if threads is not from 1 to 1,024, if x or a row has the wrong length, or if
     *     this tape prints or branched in Java
     * @see #sumOver(Ad[], double[][])
     */
    public Ad[] sumOver(Ad[] x, double[][] rows, int threads) {
        return loops().sumOver(x, rows, threads);
    }

    /**
     * Records this function's outputs for each row of data, as one operation of the recording that x belongs to. Entry
     * [r][i] of the result is output i for row r. Each row holds values for all dynamic parameters. The rows are <b>not
     * copied</b>: every evaluation reads them again.
     *
     * @throws IllegalArgumentException if x or a row has the wrong length, if there would be more than 2²⁷ results, or
     *     if this tape prints or branched in Java
     */
    public Ad[][] mapOver(Ad[] x, double[][] rows) {
        return mapOver(x, rows, 1);
    }

    /**
     * Records the outputs for each row of data, to be computed on up to the given number of threads. Entry [r][i] of
     * the result is output i for row r. Each row holds the dynamic parameters, and is <b>not copied</b>.
     *
     * @throws IllegalArgumentException if threads is not from 1 to 1,024, or {@link #mapOver(Ad[], double[][])} would
     *     refuse the other arguments
     */
    public Ad[][] mapOver(Ad[] x, double[][] rows, int threads) {
        return loops().mapOver(x, rows, threads);
    }

    /**
     * Records a loop that applies this function to its own outputs a number of times, and returns the last state. The
     * loop is one operation of the recording that start belongs to, and uses the recorded dynamic parameters.
     *
     * @throws IllegalArgumentException if times is negative, if the numbers of inputs, outputs and entries of start
     *     differ, or if this tape prints or branched in Java
     */
    public Ad[] iterate(Ad[] start, int times) {
        return iterate(start, Ad.constants(parameters), times);
    }

    /**
     * Records a loop that applies this function to its own outputs a number of times, and returns the last state. The
     * loop is one operation of the recording that start and p belong to.
     *
     * @param p the dynamic parameters of every step; they may depend on the outer inputs, and are differentiated too
     * @throws IllegalArgumentException if times is negative, if start or p has the wrong length, if the numbers of
     *     inputs and outputs differ, or if this tape prints or branched in Java
     */
    public Ad[] iterate(Ad[] start, Ad[] p, int times) {
        return loops().iterate(start, p, times);
    }

    /**
     * Records a loop that applies this function to its own outputs once for each row, and returns the last state. The
     * dynamic parameters of a step are p followed by its row. The rows are <b>not copied</b>. This is much cheaper than
     * {@link #scan(Ad[], Ad[], double[][])}, which keeps every state.
     *
     * @throws IllegalArgumentException if start, p or a row has the wrong length, if the numbers of inputs and outputs
     *     differ, or if this tape prints or branched in Java
     */
    public Ad[] iterate(Ad[] start, Ad[] p, double[][] rows) {
        return loops().iterate(start, p, rows);
    }

    /**
     * Records a loop that applies this function to its own outputs once for each row, and returns every state. Entry
     * [r] of the result is the state after row r. Each row holds all dynamic parameters, and is <b>not copied</b>.
     *
     * @throws IllegalArgumentException if start or a row has the wrong length, if the numbers of inputs and outputs
     *     differ, if there would be more than 2²⁷ results, or if this tape prints or branched in Java
     */
    public Ad[][] scan(Ad[] start, double[][] rows) {
        return scan(start, new Ad[0], rows);
    }

    /**
     * Records a loop that applies this function to its own outputs once for each row, and returns every state. Entry
     * [r] of the result is the state after row r. The dynamic parameters of a step are p, which is differentiated too,
     * followed by its row. The rows are <b>not copied</b>: every evaluation reads them again.
     *
     * @throws IllegalArgumentException if start, p or a row has the wrong length, if the numbers of inputs and outputs
     *     differ, if there would be more than 2²⁷ results, or if this tape prints or branched in Java
     */
    public Ad[][] scan(Ad[] start, Ad[] p, double[][] rows) {
        return loops().scan(start, p, rows);
    }

    /** Creates an interpreter for this tape's values and derivatives. Keep it for repeated use, on one thread. */
    public Evaluator evaluator() {
        return new Evaluator(graph, parameters);
    }

    /**
     * Creates a kernel that computes this tape's values, for one thread. Its bytecode is generated once it is in heavy
     * use, or by {@link Kernel#warmUp()}. The kernels of one tape share that code.
     */
    public Kernel compile() {
        return new Kernel(routine(), graph, parameters);
    }

    /** Returns the numbers of inputs, dynamic parameters, outputs and operations as text. */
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
