package io.tapeline.ad;

import io.tapeline.ad.graph.GraphBuilder;
import io.tapeline.ad.graph.Kinds;
import io.tapeline.ad.op.Op;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A number whose arithmetic is recorded. It is either a constant or belongs to the one {@link Tape#record} call that it
 * came from, and is then usable only during that call, from one thread at a time. Immutable.
 *
 * <p>The comparison methods decide now, so that Java can branch. The tape keeps only the branch taken, and counts
 * comparisons whose outcome later differs. For a choice that is made anew at each evaluation, use {@link AdMath#ifLess}
 * and its kin.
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

    /** A number that is the same at every evaluation. It can be used in any recording, or in none. */
    public static Ad constant(double value) {
        return new Ad(null, 0, value);
    }

    /** A constant for each number. */
    public static Ad[] constants(double... values) {
        return Arrays.stream(values).mapToObj(Ad::constant).toArray(Ad[]::new);
    }

    /** The value at the point of recording. Whatever is computed from this {@code double} is not recorded. */
    public double value() {
        return value;
    }

    /** What this can change with. */
    public Kind kind() {
        return AtomicCall.kind(kindCode());
    }

    /** This plus the other. */
    public Ad plus(Ad other) {
        return result(Op.ADD, this, other, value + other.value);
    }

    /** This plus a constant. */
    public Ad plus(double other) {
        return withConstant(Op.ADD, other, value + other);
    }

    /** This minus the other. */
    public Ad minus(Ad other) {
        return result(Op.SUB, this, other, value - other.value);
    }

    /** This minus a constant. */
    public Ad minus(double other) {
        return withConstant(Op.SUB, other, value - other);
    }

    /** This times the other. */
    public Ad times(Ad other) {
        return result(Op.MUL, this, other, value * other.value);
    }

    /** This times a constant. */
    public Ad times(double other) {
        return withConstant(Op.MUL, other, value * other);
    }

    /** This divided by the other. */
    public Ad div(Ad other) {
        return result(Op.DIV, this, other, value / other.value);
    }

    /** This divided by a constant. */
    public Ad div(double other) {
        return withConstant(Op.DIV, other, value / other);
    }

    /** Minus this. */
    public Ad unaryMinus() {
        return result(Op.NEG, this, this, -value);
    }

    /** Whether this is less than the other, decided now. */
    public boolean lessThan(Ad other) {
        return decide(Op.LESS, this, other, value < other.value);
    }

    /** Whether this is less than a constant, decided now. */
    public boolean lessThan(double other) {
        return lessThan(constant(other));
    }

    /** Whether this is at most the other, decided now. */
    public boolean lessOrEqual(Ad other) {
        return decide(Op.LESS_OR_EQUAL, this, other, value <= other.value);
    }

    /** Whether this is at most a constant, decided now. */
    public boolean lessOrEqual(double other) {
        return lessOrEqual(constant(other));
    }

    /** Whether this is greater than the other, decided now. */
    public boolean greaterThan(Ad other) {
        return other.lessThan(this);
    }

    /** Whether this is greater than a constant, decided now. */
    public boolean greaterThan(double other) {
        return greaterThan(constant(other));
    }

    /** Whether this is at least the other, decided now. */
    public boolean greaterOrEqual(Ad other) {
        return other.lessOrEqual(this);
    }

    /** Whether this is at least a constant, decided now. */
    public boolean greaterOrEqual(double other) {
        return greaterOrEqual(constant(other));
    }

    /** Whether this has the other's value, decided now. {@link #equals} compares identity, and is not recorded. */
    public boolean equalTo(Ad other) {
        return decide(Op.EQUAL, this, other, value == other.value);
    }

    /** Whether this has the value of a constant, decided now. */
    public boolean equalTo(double other) {
        return equalTo(constant(other));
    }

    /** The value, with all its digits. */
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
