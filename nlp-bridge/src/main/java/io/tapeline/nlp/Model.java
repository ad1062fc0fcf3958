package io.tapeline.nlp;

import io.tapeline.ad.Ad;
import io.tapeline.ad.Tape;
import io.tapeline.ad.access.Tapes;
import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.graph.GraphBuilder;
import io.tapeline.ad.transform.Replay;
import io.tapeline.nlp.core.Bounds;
import io.tapeline.nlp.core.Declarations;
import io.tapeline.nlp.core.Names;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Collects the variables, parameters, objective and constraints of a problem while {@link Problem#record} runs its
 * description.
 *
 * <pre>{@code
 * Problem can = Problem.record(m -> {
 *     Ad radius = m.variable("radius", 1, 0.5, 100);
 *     Ad height = m.variable("height", 1, 0.5, 100);
 *     Ad area = radius.times(radius.plus(height)).times(2 * Math.PI);
 *     m.maximize(AdMath.pow(radius, 2).times(height).times(Math.PI));
 *     m.atMost("sheet", area, m.parameter("area", 600));
 * });
 * }</pre>
 *
 * <p>Variables, parameters and constraints are each numbered from 0 in the order of their declaration, and names must
 * be distinct within each of the three kinds. A bound may be infinite, and a lower bound of −1e19 or less, or an upper
 * bound of 1e19 or more, counts as infinite. Without an objective, any feasible point is a solution.
 *
 * <p>A model is not thread-safe. Once the description has returned, its methods throw an {@link IllegalStateException}.
 */
public final class Model {
    private final Ad variableAnchor;
    private final Ad parameterAnchor;
    private final Map<String, Item> variables = new LinkedHashMap<>();
    private final Map<String, Item> parameters = new LinkedHashMap<>();
    private final Map<String, Item> constraints = new LinkedHashMap<>();
    private @Nullable Ad objective;
    private boolean maximizes;
    private boolean ended;

    private record Item(Ad value, double lower, double upper) {}

    /** A tape's inputs are fixed before it records. So each is first a node of its own, made from one anchor. */
    private Model(Ad variableAnchor, Ad parameterAnchor) {
        this.variableAnchor = variableAnchor;
        this.parameterAnchor = parameterAnchor;
    }

    static GeneralProblem record(Consumer<Model> description, boolean traced) {
        List<Model> models = new ArrayList<>();
        BiFunction<Ad[], Ad[], Ad[]> function = (x, p) -> {
            Model model = new Model(x[0], p[0]);
            models.add(model);
            description.accept(model);
            model.ended = true;
            return model.everything();
        };
        double[] anchor = {-0.0};
        Tape recorded = traced ? Tape.trace(anchor, anchor, function) : Tape.record(anchor, anchor, function);
        return models.get(0).problem(Tapes.graph(recorded));
    }

    /**
     * Declares a variable without bounds, and returns it for use in expressions.
     *
     * @throws IllegalArgumentException if another variable has this name, or the starting value is not finite
     */
    public Ad variable(String name, double start) {
        return variable(name, start, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
    }

    /**
     * Declares a variable with bounds, and returns it for use in expressions. Either bound may be infinite, and the
     * starting value need not lie within them.
     *
     * @throws IllegalArgumentException if another variable has this name, the starting value is not finite, or no value
     *     lies within the bounds
     */
    public Ad variable(String name, double start, double lower, double upper) {
        if (!Double.isFinite(start)) {
            throw new IllegalArgumentException("the start of the variable \"" + name + "\" is " + start);
        }
        return declare(variables, "variable", name, new Item(variableAnchor.plus(start), lower, upper));
    }

    /**
     * Declares one variable without bounds for each starting value, and returns them in order. They are named
     * {@code name[0]}, {@code name[1]} and so on, and {@link Result#variables(String)} reads them back.
     *
     * @throws IllegalArgumentException if another variable has one of these names, or a starting value is not finite
     */
    public Ad[] variables(String name, double[] starts) {
        return variables(name, starts, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
    }

    /**
     * Declares one variable for each starting value, all with the same bounds, and returns them in order. They are
     * named {@code name[0]}, {@code name[1]} and so on, and {@link Result#variables(String)} reads them back.
     *
     * @throws IllegalArgumentException if another variable has one of these names, a starting value is not finite, or
     *     no value lies within the bounds
     */
    public Ad[] variables(String name, double[] starts, double lower, double upper) {
        Ad[] array = new Ad[starts.length];
        Arrays.setAll(array, i -> variable(name + "[" + i + "]", starts[i], lower, upper));
        return array;
    }

    /**
     * Declares a parameter, and returns it for use in expressions. A parameter is constant during a solve, and
     * {@link Instance#setParameter(String, double)} changes it without a new recording.
     *
     * @param value the value that the parameter has in a new instance
     * @throws IllegalArgumentException if another parameter has this name
     */
    public Ad parameter(String name, double value) {
        return declare(parameters, "parameter", name, new Item(parameterAnchor.plus(value), 0, 0));
    }

    /**
     * Declares the objective, which is to be minimized.
     *
     * @throws IllegalStateException if the model already has an objective
     */
    public void minimize(Ad value) {
        setObjective(value, false);
    }

    /**
     * Declares the objective, which is to be maximized.
     *
     * @throws IllegalStateException if the model already has an objective
     */
    public void maximize(Ad value) {
        setObjective(value, true);
    }

    /**
     * Declares the equality constraint value = target.
     *
     * @throws IllegalArgumentException if another constraint has this name, or the target is NaN or at least 1e19 in
     *     magnitude
     */
    public void equal(String name, Ad value, double target) {
        between(name, value, target, target);
    }

    /**
     * Declares the inequality constraint value ≥ lower.
     *
     * @throws IllegalArgumentException if another constraint has this name, or the bound is NaN or at least 1e19
     */
    public void atLeast(String name, Ad value, double lower) {
        between(name, value, lower, Double.POSITIVE_INFINITY);
    }

    /**
     * Declares the inequality constraint value ≤ upper.
     *
     * @throws IllegalArgumentException if another constraint has this name, or the bound is NaN or at most −1e19
     */
    public void atMost(String name, Ad value, double upper) {
        between(name, value, Double.NEGATIVE_INFINITY, upper);
    }

    /**
     * Declares the equality constraint left = right. The constraint's value in a {@link Result} is left − right, and
     * both of its bounds are 0.
     *
     * @throws IllegalArgumentException if another constraint has this name
     */
    public void equal(String name, Ad left, Ad right) {
        equal(name, left.minus(right), 0);
    }

    /**
     * Declares the inequality constraint left ≥ right. The constraint's value in a {@link Result} is left − right, and
     * its lower bound is 0.
     *
     * @throws IllegalArgumentException if another constraint has this name
     */
    public void atLeast(String name, Ad left, Ad right) {
        atLeast(name, left.minus(right), 0);
    }

    /**
     * Declares the inequality constraint left ≤ right. The constraint's value in a {@link Result} is left − right, and
     * its upper bound is 0.
     *
     * @throws IllegalArgumentException if another constraint has this name
     */
    public void atMost(String name, Ad left, Ad right) {
        atMost(name, left.minus(right), 0);
    }

    /**
     * Declares the constraint lower ≤ value ≤ upper. Either bound may be infinite, and equal bounds make an equality.
     *
     * @throws IllegalArgumentException if another constraint has this name, or no value lies within the bounds
     */
    public void between(String name, Ad value, double lower, double upper) {
        declare(constraints, "constraint", name, new Item(value, lower, upper));
    }

    private void setObjective(Ad value, boolean maximize) {
        requireOpen();
        if (objective != null) {
            throw new IllegalStateException("the model already has an objective; declare one, as a sum");
        }
        objective = Objects.requireNonNull(value, "the objective");
        maximizes = maximize;
    }

    private Ad declare(Map<String, Item> items, String subject, String name, Item item) {
        requireOpen();
        Bounds.check(item.lower, item.upper, subject + " \"" + name + "\"");
        if (items.putIfAbsent(name, item) != null) {
            throw new IllegalArgumentException("the model already has a " + subject + " \"" + name + "\"");
        }
        return Objects.requireNonNull(item.value, name);
    }

    private void requireOpen() {
        if (ended) {
            throw new IllegalStateException("a Model was used after its recording ended");
        }
    }

    /** The future leaves, and then the outputs. */
    private Ad[] everything() {
        Item goal = new Item(objective == null ? Ad.constant(0) : objective, 0, 0);
        return Stream.of(variables.values(), parameters.values(), List.of(goal), constraints.values())
                .flatMap(Collection::stream)
                .map(Item::value)
                .toArray(Ad[]::new);
    }

    private GeneralProblem problem(Graph recorded) {
        int leafCount = variables.size() + parameters.size();
        GraphBuilder builder = new GraphBuilder(variables.size(), parameters.size(), recorded.size());
        Replay replay = new Replay(builder, recorded);
        BitSet leaves = new BitSet();
        for (int leaf = 0; leaf < leafCount; leaf++) {
            replay.define(recorded.output(leaf), leaf);
            leaves.set(recorded.output(leaf));
        }
        IntStream.range(recorded.leafCount(), recorded.size())
                .filter(node -> !leaves.get(node))
                .forEach(replay::copy);
        Graph graph = builder.build(Arrays.copyOfRange(replay.outputs(), leafCount, recorded.outputCount()));
        Declarations declared = new Declarations(
                maximizes,
                new Names("variable", "x", variables.size(), List.copyOf(variables.keySet())),
                new Names("constraint", "g", constraints.size(), List.copyOf(constraints.keySet())),
                new Names("parameter", "p", parameters.size(), List.copyOf(parameters.keySet())),
                bounds("variable", variables),
                bounds("constraint", constraints),
                values(variables));
        return new GeneralProblem(Tapes.of(graph, values(parameters)), declared);
    }

    private static Bounds bounds(String subject, Map<String, Item> items) {
        Bounds bounds = new Bounds(subject, items.size(), 0, 0);
        bounds.set(
                items.values().stream().mapToDouble(Item::lower).toArray(),
                items.values().stream().mapToDouble(Item::upper).toArray());
        return bounds;
    }

    private static double[] values(Map<String, Item> items) {
        return items.values().stream().mapToDouble(item -> item.value.value()).toArray();
    }
}
