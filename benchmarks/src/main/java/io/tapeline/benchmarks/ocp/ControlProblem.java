package io.tapeline.benchmarks.ocp;

import static io.tapeline.ad.AdMath.dot;
import static io.tapeline.ad.AdMath.max;
import static io.tapeline.ad.AdMath.pow;

import io.tapeline.ad.Ad;
import io.tapeline.ad.Tape;
import io.tapeline.mpc.ControlModel;
import io.tapeline.mpc.Integrator;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Minimize Σ Q (x − xr)² + R (u − ur)² over N steps of RK4, plus 10 Q (x − xr)² on the last state, within limits. */
final class ControlProblem {
    /** A margin should be at least 0 on each state, and its shortfall has a price. */
    private record Margin(Function<Ad[], Ad> function, double price) {}

    final double[] start;
    private final BinaryOperator<Ad[]> rate;
    private final double[] goal;
    private final double[] stateWeights;
    private final List<Margin> margins = new ArrayList<>();
    private Consumer<ControlModel.Builder> limits = builder -> {};
    private double[] restingControls = {};
    private double[] controlWeights = {};
    private int steps = 20;
    private double timeStep = 0.05;
    private int substeps = 1;

    ControlProblem(BinaryOperator<Ad[]> rate, double[] start, double[] goal, double[] stateWeights) {
        this.rate = rate;
        this.start = start;
        this.goal = goal;
        this.stateWeights = stateWeights;
    }

    /** Adds some controls that are alike. */
    ControlProblem controls(int count, double resting, double weight, double lower, double upper) {
        int first = restingControls.length;
        restingControls = appended(restingControls, resting, count);
        controlWeights = appended(controlWeights, weight, count);
        return with(
                builder -> IntStream.range(first, first + count).forEach(i -> builder.controlBounds(i, lower, upper)));
    }

    ControlProblem horizon(int count, double length, int parts) {
        steps = count;
        timeStep = length;
        substeps = parts;
        return this;
    }

    /** Bounds the states from one index up to another. */
    ControlProblem states(int from, int to, double lower, double upper) {
        return with(builder -> IntStream.range(from, to).forEach(i -> builder.stateBounds(i, lower, upper)));
    }

    ControlProblem margin(double price, Function<Ad[], Ad> function) {
        margins.add(new Margin(function, price));
        return with(
                builder -> builder.softConstraint(s -> function.apply(s.states()), 0, Double.POSITIVE_INFINITY, price));
    }

    ControlProblem with(Consumer<ControlModel.Builder> limit) {
        limits = limits.andThen(limit);
        return this;
    }

    ControlModel model() {
        ControlModel.Builder builder = ControlModel.continuous(
                        start.length,
                        restingControls.length,
                        Integrator.RK4,
                        substeps,
                        s -> rate.apply(s.states(), s.controls()))
                .cost(s -> cost(s.states(), s.controls()))
                .terminalCost(s -> squares(s.states(), goal, stateWeights).times(10))
                .controlGuess(restingControls);
        limits.accept(builder);
        return builder.build(steps, timeStep);
    }

    /** From the state and the controls to the next state, and then the stage's cost with the margins' prices. */
    Tape plant() {
        return Tape.record(Arrays.copyOf(start, start.length + restingControls.length), z -> {
            Ad[] x = Arrays.copyOf(z, start.length);
            Ad[] u = Arrays.copyOfRange(z, start.length, z.length);
            Ad[] outputs = Arrays.copyOf(
                    Integrator.RK4.advance(s -> rate.apply(s, u), x, Ad.constant(timeStep), substeps), x.length + 1);
            outputs[x.length] = margins.stream()
                    .map(margin -> max(margin.function.apply(x).times(-margin.price), Ad.constant(0)))
                    .reduce(cost(x, u), Ad::plus);
            return outputs;
        });
    }

    private Ad cost(Ad[] x, Ad[] u) {
        return squares(x, goal, stateWeights).plus(squares(u, restingControls, controlWeights));
    }

    private static Ad squares(Ad[] values, double[] targets, double[] weights) {
        Ad[] errors = new Ad[values.length];
        Arrays.setAll(errors, i -> pow(values[i].minus(targets[i]), 2));
        return dot(weights, errors);
    }

    private static double[] appended(double[] values, double value, int count) {
        return DoubleStream.concat(
                        Arrays.stream(values),
                        DoubleStream.generate(() -> value).limit(count))
                .toArray();
    }
}
