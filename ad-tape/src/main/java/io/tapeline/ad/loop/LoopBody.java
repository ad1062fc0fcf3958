package io.tapeline.ad.loop;

import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.graph.GraphBuilder;
import io.tapeline.ad.transform.Derivatives;
import io.tapeline.ad.transform.Optimizer;
import io.tapeline.ad.transform.Replay;
import io.tapeline.ad.transform.TaylorGraph;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a loop does at each step, with the bodies and code that follow from it. Those are made once, on demand.
 *
 * <p>The graph's inputs are the state and then the shared values, which are the same at each step. Its dynamic
 * parameters are a row of data. Its outputs are the next state, then terms that the loop sums, and then values that it
 * keeps from every step.
 */
public final class LoopBody implements Serializable {
    private static final long serialVersionUID = 1;

    /** Beyond this many orders only the latest Taylor body is kept, since their sizes grow with the square. */
    private static final int KEPT_ORDERS = 8;

    final Graph graph;
    final int stateCount;
    final int sumCount;

    /** If the sums are a gradient, the input that each is the derivative by. Their Jacobian is then symmetric. */
    final int[] gradientBy;

    /** Whether every output counts as depending on every input, to spare the search for so many outputs. */
    final boolean dense;

    private transient @Nullable Derived derived;

    private static final class Derived {
        final Map<Integer, LoopBody> taylor = new HashMap<>();
        final Map<Integer, Dependence> dependence = new HashMap<>();
        final Map<List<Object>, StepCode> code = new HashMap<>();

        @Nullable
        Graph adjoint;

        @Nullable
        LoopBody adjointSum;
    }

    /** The graph must have no comparisons or prints. */
    public LoopBody(Graph graph, int stateCount, int sumCount) {
        this(Optimizer.optimize(graph), stateCount, sumCount, new int[0], false);
    }

    LoopBody(Graph graph, int stateCount, int sumCount, int[] gradientBy, boolean dense) {
        this.graph = graph;
        this.stateCount = stateCount;
        this.sumCount = sumCount;
        this.gradientBy = gradientBy;
        this.dense = dense;
    }

    public Graph graph() {
        return graph;
    }

    public int stateCount() {
        return stateCount;
    }

    public int sumCount() {
        return sumCount;
    }

    int keptCount() {
        return graph.outputCount() - stateCount - sumCount;
    }

    boolean isSum() {
        return stateCount == 0 && keptCount() == 0;
    }

    /** About how many operations a step takes, with those of inner loops. */
    double cost() {
        return graph.size()
                + graph.loops().stream()
                        .mapToDouble(loop -> loop.reverseCost() / Loop.REVERSE_COST)
                        .sum();
    }

    /** The body on q Taylor coefficients of each number, with coefficient k of number j at j q + k. */
    synchronized LoopBody taylor(int q) {
        derived().taylor.keySet().removeIf(other -> other > KEPT_ORDERS && other != q);
        return derived()
                .taylor
                .computeIfAbsent(
                        q,
                        unused -> new LoopBody(
                                TaylorGraph.marked(graph, q), stateCount * q, sumCount * q, new int[0], dense));
    }

    /**
     * One step of the reverse sweep. Its inputs are the adjoint of the next state, the shared values, the weights of
     * the sums, the state, and the weights of the kept values. Its outputs are the partials by this body's inputs.
     */
    synchronized Graph adjoint() {
        Derived d = derived();
        if (d.adjoint == null) {
            int n = graph.inputCount();
            int inputs = n + graph.outputCount();
            Derivatives derivatives = new Derivatives(graph, graph.outputCount());
            Graph gradient = derivatives.graphOf(derivatives.markedGradient(n));
            int[] leaves = Stream.of(
                            IntStream.range(n + sumCount, n + sumCount + stateCount),
                            IntStream.range(stateCount, n),
                            IntStream.range(inputs, inputs + graph.parameterCount()),
                            IntStream.range(0, stateCount),
                            IntStream.range(n, n + sumCount),
                            IntStream.range(n + sumCount + stateCount, inputs))
                    .flatMapToInt(range -> range)
                    .toArray();
            GraphBuilder builder = new GraphBuilder(inputs, graph.parameterCount(), gradient.size());
            d.adjoint = builder.build(Replay.into(builder, gradient, leaves));
        }
        return d.adjoint;
    }

    /** The adjoint of a sum is a sum, whose shared values end with the weights. */
    synchronized LoopBody adjointSum() {
        Derived d = derived();
        if (d.adjointSum == null) {
            int n = graph.inputCount();
            d.adjointSum = new LoopBody(adjoint(), 0, n, IntStream.range(0, n).toArray(), dense);
        }
        return d.adjointSum;
    }

    /** What the outputs depend on within this many steps. */
    synchronized Dependence dependence(int steps) {
        return derived()
                .dependence
                .computeIfAbsent(Math.min(steps, stateCount + 1), depth -> new Dependence(this, depth));
    }

    /** Code that is not exact ignores the marks. It gives either the same numbers or a NaN. */
    synchronized StepCode code(boolean reverse, boolean exact, int joined) {
        return derived()
                .code
                .computeIfAbsent(List.of(reverse, exact, joined), unused -> new StepCode(this, reverse, exact, joined));
    }

    private Derived derived() {
        if (derived == null) {
            derived = new Derived();
        }
        return derived;
    }
}
