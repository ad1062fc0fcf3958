package io.tapeline.ad.atomic;

import static io.tapeline.ad.AdMath.sign;

import io.tapeline.ad.Ad;
import io.tapeline.ad.Atomic;
import io.tapeline.ad.AtomicCall;
import io.tapeline.ad.Tape;
import io.tapeline.ad.access.Tapes;
import io.tapeline.ad.arrays.Matrices;
import io.tapeline.ad.graph.Sizes;
import io.tapeline.ad.transform.Derivatives;
import io.tapeline.ad.transform.SparseEntries;
import java.io.Serializable;
import java.util.Arrays;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The solution y of g(y, x) = 0 as a function of x, recorded as one operation. Every evaluation finds y by a damped
 * Newton's method from a guess. Derivatives of any order come from the implicit function theorem, y' = −g_y⁻¹ g_x, so
 * they do not depend on the steps that were taken.
 *
 * <pre>{@code
 * Tape g = Tape.recordScalar(new double[1], new double[1], (y, x) -> y[0].times(AdMath.exp(y[0])).minus(x[0]));
 * ImplicitFunction lambertW = ImplicitFunction.of("lambertW", g);
 * Tape f = Tape.record(new double[1], x -> lambertW.apply(x, Ad.constants(0)));
 * double[] w = f.evaluator().value(new double[] {1}); // about 0.567143
 * }</pre>
 *
 * <p>Newton's method runs until each residual is as small as its rounding error, so there is no tolerance to set. If it
 * finds no solution in 200 steps, or meets a singular g_y, every result is NaN. An implicit function is immutable and
 * can be shared by threads.
 */
public final class ImplicitFunction implements Atomic, Serializable {
    private static final long serialVersionUID = 1;

    /** The Jacobian by y is dense, and is factored at each step. */
    private static final int MAX_EQUATIONS = 5000;

    private final Tape equations;

    /** g as a function of y and then x. */
    private final Checkpoint residuals;

    private final Spaces spaces;
    private transient @Nullable Tape jacobian;

    /** A lambda in its place would be allocated at every call. */
    private record Spaces(Tape equations, Tape pure) implements Function<AtomicCall, ImplicitWorkspace>, Serializable {
        @Override
        public ImplicitWorkspace apply(AtomicCall call) {
            return new ImplicitWorkspace(equations, pure);
        }
    }

    private ImplicitFunction(String name, Tape equations) {
        this.equations = equations;
        residuals = Checkpoint.of(name, equations);
        spaces = new Spaces(equations, residuals.pure());
    }

    /**
     * Creates the function that solves g(y, x) = 0 for y. The Jacobian g_y is treated as dense, which suits up to some
     * hundreds of unknowns.
     *
     * @param name the name in listings and graph files
     * @param equations the tape g, whose inputs are the unknowns y and whose dynamic parameters are x
     * @throws IllegalArgumentException if the tape does not have as many outputs as inputs, from 1 to 5,000
     */
    public static ImplicitFunction of(String name, Tape equations) {
        int m = equations.inputCount();
        if (equations.outputCount() != m || m < 1 || m > MAX_EQUATIONS) {
            throw new IllegalArgumentException("\"" + name + "\" has " + equations.outputCount() + " equations in " + m
                    + " unknowns, but needs as many of each, from 1 to " + MAX_EQUATIONS
                    + "; the unknowns are the tape's inputs, and x is its dynamic parameters");
        }
        return new ImplicitFunction(name, equations);
    }

    /** The tape g of the equations, whose inputs are the unknowns y and whose dynamic parameters are x. */
    public Tape equations() {
        return equations;
    }

    /**
     * Records the solution y at x, and returns it. Its entries are NaN where no solution is found. The comparisons and
     * print operations of g become part of the outer tape, and are evaluated at the solution.
     *
     * @param x one value for each dynamic parameter of g
     * @param guess the start of Newton's method, with one value for each unknown; it may be any recorded value, chooses
     *     among several solutions, and has no effect on derivatives
     * @throws IllegalArgumentException if x or the guess has the wrong length
     */
    public Ad[] apply(Ad[] x, Ad[] guess) {
        Sizes.requireParameters(Tapes.graph(equations), "x", x.length);
        Sizes.require("guess", guess.length, equations.inputCount(), "system", "unknowns");
        Ad[] y = apply(guess.length, joined(guess, x));
        if (residuals.hasEffects()) {
            residuals.apply(y, x);
        }
        return y;
    }

    @Override
    public String name() {
        return residuals.name();
    }

    @Override
    public void value(AtomicCall call, double[] x, double[] y) {
        space(call).value(x, y);
    }

    @Override
    public boolean forward(AtomicCall call, int order, double[][] x, double[][] y) {
        space(call).forward(order, x, y);
        return true;
    }

    @Override
    public boolean reverse(
            AtomicCall call, int orders, double[][] x, double[][] y, double[][] weights, double[][] partials) {
        space(call).reverse(orders, x, y, weights, partials);
        return true;
    }

    /**
     * Records the derivatives of the weighted solution. They are g_xᵀ λ, where g_yᵀ λ = −weights, and 0 for the guess.
     */
    @Override
    public Ad[] recordReverse(AtomicCall call, Ad[] x, Ad[] y, Ad[] weights) {
        int m = y.length;
        Ad[] point = joined(y, Arrays.copyOfRange(x, m, x.length));
        Ad[] byY = jacobian().apply(point);
        Ad[][] transposed = new Ad[m][];
        Arrays.setAll(
                transposed,
                j -> IntStream.range(0, m).mapToObj(i -> byY[i * m + j]).toArray(Ad[]::new));
        Ad minusOne = sign(y[0]).times(0).minus(1); // or NaN without a solution, even if g_y and g_x do not depend on y
        Ad[] negated = Arrays.stream(weights).map(minusOne::times).toArray(Ad[]::new);
        Ad[] multipliers = m == 1 ? new Ad[] {negated[0].div(byY[0])} : AdArrays.solve(transposed, negated);
        Ad[] partials = residuals.recordReverse(call, point, y, multipliers);
        Arrays.fill(partials, 0, m, Ad.constant(0));
        return partials;
    }

    @Override
    public int[][] dependencies(AtomicCall call) {
        requireSizes(call);
        return Atomic.super.dependencies(call);
    }

    /** Lists every entry of x for each result. The guess, which comes first among the arguments, has no derivative. */
    @Override
    public int[][] jacobianSparsity(AtomicCall call) {
        int[][] rows = new int[call.resultCount()][];
        Arrays.fill(rows, IntStream.range(rows.length, call.argumentCount()).toArray());
        return rows;
    }

    /** g_y, row by row, as a function of y and then x. */
    private synchronized Tape jacobian() {
        if (jacobian == null) {
            int m = equations.inputCount();
            Derivatives derivatives = new Derivatives(Tapes.graph(residuals.pure()), 0);
            SparseEntries entries = derivatives.jacobian(Arrays.copyOf(derivatives.outputs, m), m);
            jacobian =
                    Tapes.of(derivatives.graphOf(entries.dense(m, m, derivatives.builder.constant(0))), new double[0]);
        }
        return jacobian;
    }

    private ImplicitWorkspace space(AtomicCall call) {
        requireSizes(call);
        return call.workspace(ImplicitWorkspace.class, spaces);
    }

    private void requireSizes(AtomicCall call) {
        int m = equations.inputCount();
        if (call.resultCount() != m || call.argumentCount() != m + equations.parameterCount()) {
            throw Matrices.badShape(this, call);
        }
    }

    private static Ad[] joined(Ad[] y, Ad[] x) {
        return Stream.concat(Arrays.stream(y), Arrays.stream(x)).toArray(Ad[]::new);
    }
}
