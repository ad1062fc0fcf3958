package io.tapeline.mpc.horizon;

import static io.tapeline.ad.AdMath.dot;

import io.tapeline.ad.Ad;
import io.tapeline.ad.Tape;
import io.tapeline.ad.atomic.ImplicitFunction;
import java.util.Arrays;
import java.util.Collections;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.polynomials.PolynomialFunction;
import org.jspecify.annotations.Nullable;

/**
 * An implicit Runge-Kutta step of x' = f(x, z), 0 = g(x, z), written as collocation: the state follows the polynomial
 * that starts at x and has the rate f at each node. The unknowns are, for each node, the state's increment and z.
 */
public final class Collocation {
    private final int states;
    private final double[] guess;

    /** From (x, z), and what is held during a step, to (f, g). */
    private final Tape equations;

    /** For each node, the polynomial that is 1 there, and 0 at the other nodes and at the start. */
    private final PolynomialFunction[] basis;

    private final double[] nodes;
    private final ImplicitFunction step;
    private final @Nullable ImplicitFunction algebraic;

    public Collocation(double[] nodes, Tape equations, double[] guess) {
        this.equations = equations;
        this.guess = guess;
        states = equations.inputCount() - guess.length;
        this.nodes = nodes;
        basis = IntStream.range(0, nodes.length).mapToObj(this::lagrange).toArray(PolynomialFunction[]::new);
        double[] given = new double[states + equations.parameterCount()];
        System.arraycopy(equations.parameters(), 0, given, states, equations.parameterCount());
        step = ImplicitFunction.of(
                "implicit Runge-Kutta step",
                Tape.record(
                                new double[nodes.length * equations.inputCount()],
                                Arrays.copyOf(given, given.length + 1),
                                this::residuals)
                        .optimize());
        algebraic = guess.length == 0
                ? null
                : ImplicitFunction.of(
                        "algebraic states",
                        Tape.record(guess, given, this::algebraicResiduals).optimize());
    }

    /** The z that goes with a state. */
    public Ad[] algebraicStates(Ad[] x, Ad[] held) {
        return algebraic == null ? new Ad[0] : algebraic.apply(joined(x, held), Ad.constants(guess));
    }

    /** The state after a time, which is covered in equal substeps. It is NaN if Newton's method fails in any. */
    public Ad[] advance(Ad[] start, Ad[] held, Ad time, int substeps) {
        Ad[] h = {time.div(substeps)};
        Ad[] x = start;
        Ad[] z = algebraicStates(x, held);
        for (int substep = 0; substep < substeps; substep++) {
            Ad[] atRest = joined(Ad.constants(new double[states]), z);
            Ad[] unknowns = step.apply(
                    joined(x, held, h),
                    joined(Collections.nCopies(nodes.length, atRest).toArray(Ad[][]::new)));
            Ad[] before = x;
            x = IntStream.range(0, states)
                    .mapToObj(i -> before[i].plus(combined(unknowns, i, polynomial -> polynomial.value(1))))
                    .toArray(Ad[]::new);
            z = Arrays.copyOfRange(unknowns, unknowns.length - z.length, unknowns.length);
        }
        return x;
    }

    /** The given values are x, what is held, and the length of the substep. */
    private Ad[] residuals(Ad[] unknowns, Ad[] given) {
        int width = equations.inputCount();
        Ad[] held = Arrays.copyOfRange(given, states, given.length - 1);
        Ad[][] residuals = new Ad[nodes.length][];
        for (int s = 0; s < nodes.length; s++) {
            double node = nodes[s];
            Ad[] point = Arrays.copyOfRange(unknowns, s * width, (s + 1) * width);
            IntStream.range(0, states).forEach(i -> point[i] = given[i].plus(point[i]));
            residuals[s] = equations.apply(point, held);
            for (int i = 0; i < states; i++) {
                Ad slope = combined(
                        unknowns,
                        i,
                        polynomial -> polynomial.polynomialDerivative().value(node));
                residuals[s][i] = slope.minus(given[given.length - 1].times(residuals[s][i]));
            }
        }
        return joined(residuals);
    }

    private Ad[] algebraicResiduals(Ad[] z, Ad[] given) {
        Ad[] both = equations.apply(
                joined(Arrays.copyOf(given, states), z), Arrays.copyOfRange(given, states, given.length));
        return Arrays.copyOfRange(both, states, both.length);
    }

    /** One state's increments at the nodes, each times a number that its polynomial gives. */
    private Ad combined(Ad[] unknowns, int state, ToDoubleFunction<PolynomialFunction> weight) {
        return dot(
                Arrays.stream(basis).mapToDouble(weight).toArray(),
                IntStream.range(0, nodes.length)
                        .mapToObj(s -> unknowns[s * equations.inputCount() + state])
                        .toArray(Ad[]::new));
    }

    private PolynomialFunction lagrange(int own) {
        return DoubleStream.concat(DoubleStream.of(0), Arrays.stream(nodes).filter(node -> node != nodes[own]))
                .mapToObj(node ->
                        new PolynomialFunction(new double[] {-node / (nodes[own] - node), 1 / (nodes[own] - node)}))
                .reduce(PolynomialFunction::multiply)
                .orElseThrow();
    }

    public static Ad[] joined(Ad[]... parts) {
        return Arrays.stream(parts).flatMap(Arrays::stream).toArray(Ad[]::new);
    }
}
