package io.tapeline.ad;

import io.tapeline.ad.compile.Routine;
import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.graph.Simplifier;
import io.tapeline.ad.graph.Sizes;
import io.tapeline.ad.transform.Derivatives;
import io.tapeline.ad.transform.Entries;
import io.tapeline.ad.transform.Optimizer;
import io.tapeline.ad.transform.Replay;
import java.io.Serializable;
import java.util.Arrays;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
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
        Recording recording = new Recording(x0.length, p0.length);
        double[] parameters = p0.clone();
        try {
            Ad[] outputs = function.apply(recording.leaves(0, x0), recording.leaves(x0.length, p0));
            return new Tape(recording.graphOf(outputs), parameters);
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

    /** The same function without dead code, repeated subexpressions and operations on constants. */
    public Tape optimize() {
        return new Tape(Optimizer.optimize(graph), parameters);
    }

    /** The gradient of a tape with one output, as an optimized tape with one output for each input. */
    public Tape gradient() {
        Sizes.requireScalar(graph, "gradient");
        return jacobian();
    }

    /** The Jacobian as an optimized tape: output i · n + j is the derivative of output i by input j. */
    public Tape jacobian() {
        Simplifier builder = builder(parameterCount());
        Entries entries = Derivatives.jacobian(builder, Replay.into(builder, graph), inputCount());
        return finish(builder, entries.dense(outputCount(), inputCount(), builder.constant(0)), parameters);
    }

    /** The Hessian of a tape with one output, as an optimized tape with n · n outputs. */
    public Tape hessian() {
        Sizes.requireScalar(graph, "Hessian");
        int n = inputCount();
        Simplifier builder = builder(parameterCount());
        Entries lower = Derivatives.hessian(builder, Replay.into(builder, graph)[0], n);
        int[] full = lower.dense(n, n, builder.constant(0));
        for (int k = 0; k < lower.count(); k++) {
            full[lower.columns()[k] * n + lower.rows()[k]] = lower.refs()[k];
        }
        return finish(builder, full, parameters);
    }

    /**
     * The weighted sum of the outputs, such as a Lagrangian. The weights become dynamic parameters after the existing
     * ones, at first all 1. An output of weight 0 takes no part, even if it is NaN.
     */
    public Tape weightedSum() {
        double[] withWeights = Arrays.copyOf(parameters, parameterCount() + outputCount());
        Arrays.fill(withWeights, parameterCount(), withWeights.length, 1);
        Simplifier builder = builder(withWeights.length);
        int[] weights = IntStream.range(graph.leafCount(), builder.size()).toArray();
        int sum = Derivatives.weightedSum(builder, weights, Replay.into(builder, graph));
        return finish(builder, new int[] {sum}, withWeights);
    }

    /** Applies this function, with its recorded dynamic parameters, to values of another recording. */
    public Ad[] apply(Ad[] x) {
        return apply(x, Arrays.stream(parameters).mapToObj(Ad::constant).toArray(Ad[]::new));
    }

    /** Applies this function to values of another recording, which gets a copy of the operations. */
    public Ad[] apply(Ad[] x, Ad[] p) {
        Evaluator evaluator = evaluator();
        evaluator.setParameters(Arrays.stream(p).mapToDouble(Ad::value).toArray());
        double[] y = evaluator.value(Arrays.stream(x).mapToDouble(Ad::value).toArray());
        Recording on = Recording.common(x, p);
        Ad[] outputs = Arrays.stream(y).mapToObj(Ad::constant).toArray(Ad[]::new);
        if (on != null) {
            int[] leaves = Stream.concat(Arrays.stream(x), Arrays.stream(p))
                    .mapToInt(on::ref)
                    .toArray();
            int[] refs = Replay.into(on.builder(), graph, leaves);
            for (int i = 0; i < refs.length; i++) {
                outputs[i] = refs[i] < 0 ? outputs[i] : new Ad(on, refs[i], y[i]);
            }
        }
        return outputs;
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

    private Simplifier builder(int parameterCount) {
        return new Simplifier(inputCount(), parameterCount, operationCount());
    }

    private static Tape finish(Simplifier builder, int[] outputs, double[] parameters) {
        return new Tape(Optimizer.prune(builder.view(outputs)), parameters);
    }
}
