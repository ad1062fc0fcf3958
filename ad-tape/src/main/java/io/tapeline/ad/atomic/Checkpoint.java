package io.tapeline.ad.atomic;

import io.tapeline.ad.Ad;
import io.tapeline.ad.Atomic;
import io.tapeline.ad.AtomicCall;
import io.tapeline.ad.Kind;
import io.tapeline.ad.Tape;
import io.tapeline.ad.access.Tapes;
import io.tapeline.ad.graph.ActivityAnalysis;
import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.graph.Inlinable;
import io.tapeline.ad.graph.Simplifier;
import io.tapeline.ad.graph.Sizes;
import io.tapeline.ad.transform.Derivatives;
import io.tapeline.ad.transform.SideEffects;
import io.tapeline.ad.transform.Subgraphs;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An atomic function that calls a tape as one operation of another tape. The outer tape stays small however often the
 * checkpoint is applied; in return, derivative sweeps compute the inner values again.
 *
 * <pre>{@code
 * Tape step = Tape.record(new double[1], x -> new Ad[] {x[0].plus(AdMath.sin(x[0]).times(0.01))});
 * Checkpoint checkpoint = Checkpoint.of("step", step.optimize());
 * Tape twoSteps = Tape.record(new double[1], x -> checkpoint.apply(checkpoint.apply(x)));
 * }</pre>
 *
 * <p>A checkpoint has derivatives of every order in every mode. The inner tape's comparisons and print operations
 * become part of the outer tape. A checkpoint is immutable and can be shared by threads.
 */
@SuppressWarnings("exports") // Inlinable is a marker without methods
public final class Checkpoint implements Atomic, Inlinable, Serializable {
    private static final long serialVersionUID = 1;

    private final String name;
    private final Tape tape;
    /** From the inputs and parameters to the outputs, and then the operands of the effects. */
    private final Tape pure;

    private final Tape effects;
    private final Spaces spaces;

    private transient int @Nullable [][] dependencies;
    private transient int @Nullable [][] jacobian;
    private transient @Nullable Map<List<Integer>, Checkpoint> adjoints;

    /** A lambda in its place would be allocated at every call. */
    private record Spaces(Tape pure) implements Function<AtomicCall, CheckpointWorkspace>, Serializable {
        @Override
        public CheckpointWorkspace apply(AtomicCall call) {
            return new CheckpointWorkspace(pure);
        }
    }

    private Checkpoint(String name, Tape tape) {
        this.name = name;
        this.tape = tape;
        SideEffects split = SideEffects.split(Tapes.graph(tape));
        pure = Tapes.of(split.pure(), new double[0]);
        effects = Tapes.of(split.effects(), new double[0]);
        spaces = new Spaces(pure);
    }

    /**
     * Creates a checkpoint that calls the given tape.
     *
     * @param name the name in listings and graph files
     * @param tape the function to call; optimize it first, since optimizing the outer tape does not change it
     */
    public static Checkpoint of(String name, Tape tape) {
        return new Checkpoint(name, tape);
    }

    /**
     * Records a call at x, and returns the tape's outputs. The dynamic parameters have their recorded values.
     *
     * @throws IllegalArgumentException if x does not have one entry for each input of the tape
     */
    public Ad[] apply(Ad[] x) {
        return apply(x, Ad.constants(tape.parameters()));
    }

    /**
     * Records a call at x with the dynamic parameters p, and returns the tape's outputs. The entries of p may depend on
     * the outer inputs, and are differentiated too.
     *
     * @throws IllegalArgumentException if x or p does not have one entry for each input or dynamic parameter
     */
    public Ad[] apply(Ad[] x, Ad[] p) {
        Sizes.requireInputs(Tapes.graph(tape), "x", x.length);
        Sizes.requireParameters(Tapes.graph(tape), "p", p.length);
        Ad[] results = apply(
                pure.outputCount(),
                Stream.concat(Arrays.stream(x), Arrays.stream(p)).toArray(Ad[]::new));
        if (hasEffects()) {
            effects.apply(Arrays.copyOfRange(results, tape.outputCount(), results.length));
        }
        return Arrays.copyOf(results, tape.outputCount());
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public void value(AtomicCall call, double[] x, double[] y) {
        space(call).value(x, y);
    }

    @Override
    public boolean forward(AtomicCall call, int order, double[][] x, double[][] y) {
        space(call).forward(order, x, y[order]);
        return true;
    }

    @Override
    public boolean reverse(
            AtomicCall call, int orders, double[][] x, double[][] y, double[][] weights, double[][] partials) {
        space(call).reverse(orders, x, weights, partials);
        return true;
    }

    @Override
    public Ad[] recordReverse(AtomicCall call, Ad[] x, Ad[] y, Ad[] weights) {
        List<Integer> weighted = IntStream.range(0, weights.length)
                .filter(i -> weights[i].kind() != Kind.ZERO)
                .boxed()
                .toList();
        return adjoint(weighted).apply(x, weighted.stream().map(i -> weights[i]).toArray(Ad[]::new));
    }

    @Override
    public Ad[] recordValue(AtomicCall call, Ad[] x) {
        return Arrays.copyOf(pure.apply(x), call.resultCount());
    }

    @Override
    public synchronized int[][] dependencies(AtomicCall call) {
        requireSizes(call);
        if (dependencies == null) {
            Graph graph = Tapes.graph(pure);
            dependencies = new Subgraphs(graph, graph.inputCount(), ActivityAnalysis.ofValues(graph)).rows();
        }
        return Arrays.copyOf(dependencies, call.resultCount());
    }

    @Override
    public synchronized int[][] jacobianSparsity(AtomicCall call) {
        if (jacobian == null) {
            jacobian = new Subgraphs(Tapes.graph(pure), pure.inputCount()).rows();
        }
        return Arrays.copyOf(jacobian, call.resultCount());
    }

    @Override
    public int[][] hessianSparsity(AtomicCall call, boolean[] results) {
        List<Integer> chosen = IntStream.range(0, results.length)
                .filter(i -> results[i])
                .boxed()
                .toList();
        return new Subgraphs(weightedGradient(chosen), pure.inputCount()).rows();
    }

    Tape pure() {
        return pure;
    }

    boolean hasEffects() {
        return effects.operationCount() > 0;
    }

    private synchronized Checkpoint adjoint(List<Integer> results) {
        if (adjoints == null) {
            adjoints = new HashMap<>();
        }
        return adjoints.computeIfAbsent(
                results,
                unused -> new Checkpoint(name + "'", Tapes.of(weightedGradient(results), new double[results.size()])));
    }

    /** The weights multiply plainly, so that one which happens to be 0 cannot turn an infinite slope into a wrong 0. */
    private Graph weightedGradient(List<Integer> results) {
        Derivatives derivatives = new Derivatives(Tapes.graph(pure), results.size());
        Simplifier builder = derivatives.builder;
        int sum = IntStream.range(0, results.size())
                .map(k -> builder.mul(derivatives.weight(k), derivatives.outputs[results.get(k)]))
                .reduce(builder.constant(0), builder::add);
        return derivatives.graphOf(derivatives.gradient(sum, pure.inputCount()));
    }

    private CheckpointWorkspace space(AtomicCall call) {
        requireSizes(call);
        return call.workspace(CheckpointWorkspace.class, spaces);
    }

    private void requireSizes(AtomicCall call) {
        int results = call.resultCount();
        if (call.argumentCount() != pure.inputCount()
                || (results != tape.outputCount() && results != pure.outputCount())) {
            throw new IllegalArgumentException(
                    "the checkpoint \"" + name + "\" has " + pure.inputCount() + " arguments and " + tape.outputCount()
                            + " results, not " + call.argumentCount() + " and " + results);
        }
    }
}
