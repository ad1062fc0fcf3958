package io.tapeline.mpc;

import io.tapeline.ad.Ad;
import io.tapeline.mpc.support.Checks;
import io.tapeline.mpc.support.Interval;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A named constraint lower ≤ function ≤ upper on one value or on several, for
 * {@link ControlModel.Builder#constraint(ControlConstraint)}. By its name, {@link Mpc#setConstraintBounds} changes its
 * bounds, {@link Plan#slack} gives its violation, and an explanation of a failure points to it.
 *
 * <pre>{@code
 * // The first state should stay within a lane, at a price that grows with the violation.
 * ControlConstraint lane = ControlConstraint.of("lane", s -> s.states()[0], -1, 1).soft(100, 10);
 * }</pre>
 *
 * <p>A constraint is hard by default. Each of its values holds at stages 0 to N − 1 if it depends on the controls, and
 * at stages 1 to N if it does not. A constraint is immutable.
 */
public final class ControlConstraint {
    /** Where a constraint holds. */
    enum Placement {
        /** By whether the function asks for the controls. */
        BY_USAGE,
        /** By whether each value depends on the controls. */
        BY_DEPENDENCE,
        TERMINAL
    }

    private static final StageRange ALL = StageRange.from(0);

    final String name;
    final Function<ControlStage, Ad[]> function;
    final List<Interval> ranges;
    final Placement placement;
    final StageRange stages;

    /** It is infinite for a hard constraint. */
    final double linearPrice;

    final double quadraticPrice;

    private ControlConstraint(
            String name,
            Function<ControlStage, Ad[]> function,
            List<Interval> ranges,
            Placement placement,
            StageRange stages,
            double linearPrice,
            double quadraticPrice) {
        this.name = name;
        this.function = function;
        this.ranges = ranges;
        this.placement = placement;
        this.stages = stages;
        this.linearPrice = linearPrice;
        this.quadraticPrice = quadraticPrice;
    }

    /**
     * Creates a constraint on one value, which is its entry 0. A bound may be infinite.
     *
     * @throws IllegalArgumentException if the name is blank, or no finite number is within the bounds
     */
    public static ControlConstraint of(String name, Function<ControlStage, Ad> function, double lower, double upper) {
        return of(name, stage -> new Ad[] {function.apply(stage)}, new double[] {lower}, new double[] {upper});
    }

    /**
     * Creates a constraint on several values, with bounds for each. The arrays are copied, and a bound may be infinite.
     * {@link ControlModel.Builder#build} checks that the function gives as many values as there are bounds.
     *
     * @throws IllegalArgumentException if the name is blank, the arrays differ in length, or no finite number is within
     *     a pair of bounds
     */
    public static ControlConstraint of(
            String name, Function<ControlStage, Ad[]> function, double[] lower, double[] upper) {
        if (name.isBlank()) {
            throw new IllegalArgumentException("a constraint's name is blank");
        }
        Checks.length("the upper bounds of " + name, upper, lower.length);
        List<Interval> ranges = IntStream.range(0, lower.length)
                .mapToObj(i -> Interval.of(name + ", entry", i, lower[i], upper[i]))
                .toList();
        return new ControlConstraint(name, function, ranges, Placement.BY_DEPENDENCE, ALL, Double.POSITIVE_INFINITY, 0);
    }

    /** One of the constraints that a builder is given without a name. Its stages are null if they are not stated. */
    static ControlConstraint unnamed(
            String name, @Nullable StageRange stages, Function<ControlStage, Ad> function, Interval range) {
        return new ControlConstraint(
                name,
                stage -> new Ad[] {function.apply(stage)},
                List.of(range),
                stages == null ? Placement.BY_USAGE : Placement.BY_DEPENDENCE,
                stages == null ? ALL : stages,
                Double.POSITIVE_INFINITY,
                0);
    }

    /** A copy that holds only at the given stages, as far as its values can hold there. */
    public ControlConstraint at(StageRange range) {
        return new ControlConstraint(
                name, function, ranges, Placement.BY_DEPENDENCE, range, linearPrice, quadraticPrice);
    }

    /**
     * A copy that holds only at stage N. Its function must not ask for the controls, their changes or the algebraic
     * states.
     */
    public ControlConstraint terminal() {
        return new ControlConstraint(name, function, ranges, Placement.TERMINAL, ALL, linearPrice, quadraticPrice);
    }

    /**
     * A copy that may be violated. A violation t of one value at one stage costs linear × t + quadratic × t². With a
     * large enough linear price, the constraint holds whenever it can. With a quadratic price alone, it gives way a
     * little to any pull, and the controls change smoothly.
     *
     * @throws IllegalArgumentException if a price is negative or not finite, or both are 0
     */
    public ControlConstraint soft(double linear, double quadratic) {
        if (!(linear >= 0 && quadratic >= 0 && linear + quadratic > 0 && Double.isFinite(linear + quadratic))) {
            throw new IllegalArgumentException("the prices of " + name + " are " + linear + " and " + quadratic
                    + ", but must be finite and at least 0, and one must be positive");
        }
        return new ControlConstraint(name, function, ranges, placement, stages, linear, quadratic);
    }

    boolean isSoft() {
        return Double.isFinite(linearPrice);
    }
}
