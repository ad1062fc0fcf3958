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
 * A problem while {@link Problem#record} runs its description. Variables, parameters and constraints are numbered in
 * the order of their declaration, and each kind needs distinct names. A bound may be infinite. Without an objective,
 * any feasible point is a solution.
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

    /** Declares a free variable. */
    public Ad variable(String name, double start) {
        return variable(name, start, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
    }

    /** Declares a variable with bounds. */
    public Ad variable(String name, double start, double lower, double upper) {
        if (!Double.isFinite(start)) {
            throw new IllegalArgumentException("the start of the variable \"" + name + "\" is " + start);
        }
        return declare(variables, "variable", name, new Item(variableAnchor.plus(start), lower, upper));
    }

    /** Declares one free variable for each start, named {@code name[0]}, {@code name[1]} and so on. */
    public Ad[] variables(String name, double[] starts) {
        return variables(name, starts, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
    }

    /** Declares one variable for each start, named {@code name[0]} and so on, all with the same bounds. */
    public Ad[] variables(String name, double[] starts, double lower, double upper) {
        Ad[] array = new Ad[starts.length];
        Arrays.setAll(array, i -> variable(name + "[" + i + "]", starts[i], lower, upper));
        return array;
    }

    /** Declares a number that an {@link Instance} can change without recording again. */
    public Ad parameter(String name, double value) {
        return declare(parameters, "parameter", name, new Item(parameterAnchor.plus(value), 0, 0));
    }

    /** Declares the objective, to be made as small as possible. */
    public void minimize(Ad value) {
        setObjective(value, false);
    }

    /** Declares the objective, to be made as large as possible. */
    public void maximize(Ad value) {
        setObjective(value, true);
    }

    /** Requires value = target. */
    public void equal(String name, Ad value, double target) {
        between(name, value, target, target);
    }

    /** Requires value ≥ lower. */
    public void atLeast(String name, Ad value, double lower) {
        between(name, value, lower, Double.POSITIVE_INFINITY);
    }

    /** Requires value ≤ upper. */
    public void atMost(String name, Ad value, double upper) {
        between(name, value, Double.NEGATIVE_INFINITY, upper);
    }

    /** Requires left = right. The constraint's value in a {@link Result} is left − right, and its bounds are 0. */
    public void equal(String name, Ad left, Ad right) {
        equal(name, left.minus(right), 0);
    }

    /** Requires left ≥ right. The constraint's value in a {@link Result} is left − right, and its lower bound is 0. */
    public void atLeast(String name, Ad left, Ad right) {
        atLeast(name, left.minus(right), 0);
    }

    /** Requires left ≤ right. The constraint's value in a {@link Result} is left − right, and its upper bound is 0. */
    public void atMost(String name, Ad left, Ad right) {
        atMost(name, left.minus(right), 0);
    }

    /** Requires lower ≤ value ≤ upper. */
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
