package io.tapeline.ad;

import io.tapeline.ad.graph.GraphBuilder;
import io.tapeline.ad.graph.Kinds;
import io.tapeline.ad.op.Op;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A real number whose arithmetic is recorded on a {@link Tape}. The elementary functions are in {@link AdMath}.
 *
 * <pre>{@code
 * Tape f = Tape.recordScalar(new double[2], x -> {
 *     Ad product = x[0].times(x[1]);
 *     return Ad.constant(1).minus(product).div(2); // (1 - x0 x1) / 2
 * });
 * }</pre>
 *
 * <p>An {@code Ad} is immutable. It is either a constant, which can be used anywhere, or belongs to the one
 * {@link Tape#record} call that it came from. It is then usable only during that call, from one thread at a time. An
 * operation on it after that call, or on values of two recordings, throws an {@link IllegalStateException}.
 *
 * <p>The comparison methods return their outcome at the point of recording, so that Java can branch. The tape keeps
 * only the branch taken, and {@link Evaluator#changedComparisons()} counts the comparisons whose outcome later differs.
 * For a choice that is made again at each evaluation, use a conditional such as {@link AdMath#ifLess}.
 */
public final class Ad {
    final @Nullable Recording recording;
    final int node;
    private final double value;

    Ad(@Nullable Recording recording, int node, double value) {
        this.recording = recording;
        this.node = node;
        this.value = value;
    }

    /** Returns a number that is the same at every evaluation. It can be used in any recording, or outside of one. */
    public static Ad constant(double value) {
        return new Ad(null, 0, value);
    }

    /** Returns a new array with a {@link #constant} for each number. */
    public static Ad[] constants(double... values) {
        return Arrays.stream(values).mapToObj(Ad::constant).toArray(Ad[]::new);
    }

    /** The value at the point of recording. Whatever is computed from this {@code double} is not recorded. */
    public double value() {
        return value;
    }

    /**
     * Returns whether this number is a constant, or depends on dynamic parameters or on inputs.
     *
     * @throws IllegalStateException if it belongs to a recording that has ended
     */
    public Kind kind() {
        return AtomicCall.kind(kindCode());
    }

    /** Returns {@code this + other}. */
    public Ad plus(Ad other) {
        return result(Op.ADD, this, other, value + other.value);
    }

    /** Returns {@code this + other} for a constant term. */
    public Ad plus(double other) {
        return withConstant(Op.ADD, other, value + other);
    }

    /** Returns {@code this - other}. */
    public Ad minus(Ad other) {
        return result(Op.SUB, this, other, value - other.value);
    }

    /** Returns {@code this - other} for a constant term. For the reverse, use {@code Ad.constant(c).minus(x)}. */
    public Ad minus(double other) {
        return withConstant(Op.SUB, other, value - other);
    }

    /** Returns {@code this * other}. */
    public Ad times(Ad other) {
        return result(Op.MUL, this, other, value * other.value);
    }

    /** Returns {@code this * other} for a constant factor. */
    public Ad times(double other) {
        return withConstant(Op.MUL, other, value * other);
    }

    /** Returns {@code this / other}. */
    public Ad div(Ad other) {
        return result(Op.DIV, this, other, value / other.value);
    }

    /** Returns {@code this / other} for a constant divisor. For the reverse, use {@code Ad.constant(c).div(x)}. */
    public Ad div(double other) {
        return withConstant(Op.DIV, other, value / other);
    }

    /** Returns {@code -this}. */
    public Ad unaryMinus() {
        return result(Op.NEG, this, this, -value);
    }

    /**
     * Returns whether {@code this < other} at the point of recording. The tape keeps only the Java branch that is
     * taken; {@link AdMath#ifLess} chooses again at each evaluation.
     */
    public boolean lessThan(Ad other) {
        return decide(Op.LESS, this, other, value < other.value);
    }

    /**
     * Returns whether {@code this < other} at the point of recording. The tape keeps only the Java branch that is
     * taken; {@link AdMath#ifLess} chooses again at each evaluation.
     */
    public boolean lessThan(double other) {
        return lessThan(constant(other));
    }

    /**
     * Returns whether {@code this <= other} at the point of recording. The tape keeps only the Java branch that is
     * taken; {@link AdMath#ifLessOrEqual} chooses again at each evaluation.
     */
    public boolean lessOrEqual(Ad other) {
        return decide(Op.LESS_OR_EQUAL, this, other, value <= other.value);
    }

    /**
     * Returns whether {@code this <= other} at the point of recording. The tape keeps only the Java branch that is
     * taken; {@link AdMath#ifLessOrEqual} chooses again at each evaluation.
     */
    public boolean lessOrEqual(double other) {
        return lessOrEqual(constant(other));
    }

    /**
     * Returns whether {@code this > other} at the point of recording. The tape keeps only the Java branch that is
     * taken; {@link AdMath#ifGreater} chooses again at each evaluation.
     */
    public boolean greaterThan(Ad other) {
        return other.lessThan(this);
    }

    /**
     * Returns whether {@code this > other} at the point of recording. The tape keeps only the Java branch that is
     * taken; {@link AdMath#ifGreater} chooses again at each evaluation.
     */
    public boolean greaterThan(double other) {
        return greaterThan(constant(other));
    }

    /**
     * Returns whether {@code this >= other} at the point of recording. The tape keeps only the Java branch that is
     * taken; {@link AdMath#ifGreaterOrEqual} chooses again at each evaluation.
     */
    public boolean greaterOrEqual(Ad other) {
        return other.lessOrEqual(this);
    }

    /**
     * Returns whether {@code this >= other} at the point of recording. The tape keeps only the Java branch that is
     * taken; {@link AdMath#ifGreaterOrEqual} chooses again at each evaluation.
     */
    public boolean greaterOrEqual(double other) {
        return greaterOrEqual(constant(other));
    }

    /**
     * Returns whether {@code this == other} at the point of recording. The tape keeps only the Java branch that is
     * taken; {@link AdMath#ifEqual} chooses again at each evaluation. Unlike this method, {@link #equals} compares
     * identity and is not recorded.
     */
    public boolean equalTo(Ad other) {
        return decide(Op.EQUAL, this, other, value == other.value);
    }

    /**
     * Returns whether {@code this == other} at the point of recording. The tape keeps only the Java branch that is
     * taken; {@link AdMath#ifEqual} chooses again at each evaluation.
     */
    public boolean equalTo(double other) {
        return equalTo(constant(other));
    }

    /** Returns the value at the point of recording, as {@link Double#toString(double)} writes it. */
    @Override
    public String toString() {
        return Double.toString(value);
    }

    byte kindCode() {
        return recording == null ? Kinds.ofConstant(value) : recording.open().kind(node);
    }

    static double[] values(Ad[] numbers) {
        return Arrays.stream(numbers).mapToDouble(Ad::value).toArray();
    }

    static Ad apply(Op op, Ad x) {
        return apply(op, x, x);
    }

    static Ad apply(Op op, Ad x, Ad y) {
        return result(op, x, y, op.value(x.value, y.value));
    }

    static Ad apply(Op op, Ad x, Ad y, Ad control) {
        double value = op.value(x.value, y.value, control.value);
        Recording on = Recording.common(Recording.common(x.recording, y.recording), control.recording);
        return on == null
                ? constant(value)
                : new Ad(on, on.builder().apply(op, on.ref(x), on.ref(y), on.ref(control)), value);
    }

    /** For an operator so cheap that looking up its function would cost more. */
    static Ad result(Op op, Ad x, Ad y, double value) {
        Recording on = Recording.common(x.recording, y.recording);
        return new Ad(on, on == null ? 0 : on.builder().apply(op, on.ref(x), on.ref(y)), value);
    }

    private Ad withConstant(Op op, double constant, double result) {
        Recording on = recording;
        return new Ad(
                on, on == null ? 0 : on.builder().apply(op, node, on.open().constant(constant)), result);
    }

    private static boolean decide(Op comparison, Ad x, Ad y, boolean outcome) {
        Recording on = Recording.common(x.recording, y.recording);
        if (on != null) {
            GraphBuilder builder = on.builder();
            builder.apply(Op.CHECK, builder.apply(comparison, on.ref(x), on.ref(y)), builder.constant(outcome ? 1 : 0));
        }
        return outcome;
    }
}
