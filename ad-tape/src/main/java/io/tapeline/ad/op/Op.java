package io.tapeline.ad.op;

import java.util.Locale;
import java.util.Objects;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.numbers.gamma.Erf;
import org.apache.commons.numbers.gamma.Erfc;
import org.jspecify.annotations.Nullable;

/**
 * The one home of each operator: its value, and its derivative in terms of other operators. Taylor sweeps of every
 * order, derivative tapes, sparsity and the compiler all follow from these two facts.
 *
 * <p>The derivative of z = op(x, y) has the form dz = f · (a dx + b dy), with the partials a and b and a common factor
 * f, which is 1 for most operators. Sweeps apply f and the partials one after the other and never multiply them
 * together. That is how a rule avoids a power of an operand, such as 1/y², which leaves the range of doubles long
 * before the value and the derivative of the whole function do.
 */
@SuppressWarnings("ImmutableEnumChecker") // the rules are stateless lambdas
public enum Op {
    INPUT(Shape.LEAF),
    PARAMETER(Shape.LEAF),

    ADD((x, y) -> x + y, (t, x, y, z) -> t.one(), (t, x, y, z) -> t.one()),
    SUB((x, y) -> x - y, (t, x, y, z) -> t.one(), (t, x, y, z) -> t.constant(-1)),
    MUL((x, y) -> x * y, (t, x, y, z) -> y, (t, x, y, z) -> x),
    DIV((x, y) -> x / y, (t, x, y, z) -> t.one(), (t, x, y, z) -> t.neg(z), (t, x, y, z) -> t.reciprocal(y)),
    NEG(x -> -x, (t, x, z) -> t.constant(-1)),
    ABS(Math::abs, (t, x, z) -> t.sign(x)),
    SIGN(Math::signum, null),
    FLOOR(Math::floor, null),
    CEIL(Math::ceil, null),
    RINT(Math::rint, null),
    /** The power of two at or just below |x|. Rules scale by it, which rounds nothing and adds no derivative. */
    BINADE(ScalarFunctions::binade, null),
    FMOD((x, y) -> x % y, (t, x, y, z) -> t.one(), DerivativeRules::remainderByDivisor),
    REMAINDER(Math::IEEEremainder, (t, x, y, z) -> t.one(), DerivativeRules::remainderByDivisor),

    // Adding 0 turns the root of -0 into +0, so that the slope there is +infinity too.
    SQRT(Math::sqrt, (t, x, z) -> t.div(t.constant(0.5), t.add(z, t.constant(0)))),
    CBRT(Math::cbrt, (t, x, z) -> t.div(t.constant(1.0 / 3), t.mul(z, z))),
    HYPOT(Math::hypot, (t, x, y, z) -> t.div(x, z), (t, x, y, z) -> t.div(y, z)),
    POW(Math::pow, DerivativeRules::powByBase, DerivativeRules::powByExponent, DerivativeRules::powFactor),
    /** x^y ln x, with its limit 0 at x = 0 for y > 0. */
    POW_LOG(
            ScalarFunctions::powLog,
            DerivativeRules::powLogByBase,
            DerivativeRules::powLogByExponent,
            DerivativeRules::powLogFactor),

    EXP(Math::exp, (t, x, z) -> z),
    EXPM1(Math::expm1, (t, x, z) -> t.exp(x)),
    LOG(Math::log, (t, x, z) -> t.reciprocal(x)),
    LOG10(Math::log10, (t, x, z) -> t.div(t.constant(1 / Math.log(10)), x)),
    LOG1P(Math::log1p, (t, x, z) -> t.reciprocal(t.add(t.one(), x))),
    SOFTPLUS(ScalarFunctions::softplus, (t, x, z) -> t.sigmoid(x)),
    SIGMOID(ScalarFunctions::sigmoid, (t, x, z) -> t.mul(z, t.sigmoid(t.neg(x)))),

    SIN(FastTrig::sin, (t, x, z) -> t.cos(x)),
    COS(FastTrig::cos, (t, x, z) -> t.neg(t.sin(x))),
    TAN(Math::tan, (t, x, z) -> t.add(t.one(), t.mul(z, z))),
    ASIN(Math::asin, (t, x, z) -> t.reciprocal(t.sqrt(t.oneMinusSquare(x)))),
    ACOS(Math::acos, (t, x, z) -> t.neg(t.reciprocal(t.sqrt(t.oneMinusSquare(x))))),
    ATAN(FastTrig::atan, DerivativeRules::atanScale, DerivativeRules::atanFactor),
    ATAN2(
            Math::atan2,
            (t, x, y, z) -> t.div(y, t.hypot(x, y)),
            (t, x, y, z) -> t.neg(t.div(x, t.hypot(x, y))),
            (t, x, y, z) -> t.reciprocal(t.hypot(x, y))),
    /** 1 - x², without cancellation near |x| = 1. */
    ONE_MINUS_SQUARE(x -> (1 - x) * (1 + x), (t, x, z) -> t.scale(-2, x)),

    SINH(Math::sinh, (t, x, z) -> t.cosh(x)),
    COSH(Math::cosh, (t, x, z) -> t.sinh(x)),
    TANH(Math::tanh, (t, x, z) -> t.sechSquared(x)),
    /** 1 - tanh² x, without cancellation for large |x|. */
    SECH_SQUARED(ScalarFunctions::sechSquared, (t, x, z) -> t.scale(-2, t.mul(z, t.tanh(x)))),
    ASINH(ScalarFunctions::asinh, (t, x, z) -> t.reciprocal(t.hypot(t.one(), x))),
    ACOSH(
            ScalarFunctions::acosh,
            (t, x, z) -> t.reciprocal(t.mul(t.sqrt(t.sub(x, t.one())), t.sqrt(t.add(x, t.one()))))),
    ATANH(ScalarFunctions::atanh, (t, x, z) -> t.reciprocal(t.oneMinusSquare(x))),

    ERF(Erf::value, DerivativeRules::erf),
    ERFC(Erfc::value, (t, x, z) -> t.neg(DerivativeRules.erf(t, x, z))),
    /** ln Φ(x), with the standard normal distribution function Φ. */
    NORMAL_LOG_CDF(NormalTail::logCdf, (t, x, z) -> t.inverseMillsRatio(x)),
    /** φ(x) / Φ(x), with the density φ. */
    INVERSE_MILLS_RATIO(NormalTail::inverseMillsRatio, DerivativeRules::inverseMillsRatio),
    /** The continued fraction of Mills' ratio from its term y on; see {@link NormalTail#fraction}. */
    MILLS_FRACTION(NormalTail::fraction, DerivativeRules::millsFraction, null),

    LOG_GAMMA(GammaFunctions::logGamma, (t, x, z) -> t.digamma(x)),
    DIGAMMA(GammaFunctions::digamma, DerivativeRules::digamma, (t, x, z) -> t.reciprocal(t.binade(x))),
    /** Hurwitz's ζ(y, x), kept in range; see {@link GammaFunctions#scaledZeta}. */
    SCALED_ZETA(
            GammaFunctions::scaledZeta, DerivativeRules::scaledZeta, null, (t, x, y, z) -> t.reciprocal(t.binade(x))),

    // A condition holds when its value is not 0.
    LESS((x, y) -> x < y ? 1 : 0, null, null),
    LESS_OR_EQUAL((x, y) -> x <= y ? 1 : 0, null, null),
    EQUAL((x, y) -> x == y ? 1 : 0, null, null),
    /** Whether {@link Math#min} returns x, NaN and signed zeros included. */
    IS_MIN((x, y) -> Double.compare(Math.min(x, y), x) == 0 ? 1 : 0, null, null),
    IS_MAX((x, y) -> Double.compare(Math.max(x, y), x) == 0 ? 1 : 0, null, null),
    EITHER((x, y) -> Math.abs(x) + Math.abs(y), null, null),

    // A loop takes a derivative and its gate as one number, which is -0.0 where the derivative takes no part.
    /** x, with a zero made −0.0 if the gate y is 0, and +0.0 if not. */
    MARK_ABSENT((x, y) -> x != 0 ? x : y != 0 ? 0.0 : -0.0, (t, x, y, z) -> t.one(), null),
    /** The gate of such a number. */
    IS_PRESENT(x -> Double.compare(x, -0.0) == 0 ? 0 : 1, null),

    /** 1 when the condition x no longer has the outcome y that a Java branch took. Kept although nothing uses it. */
    CHECK((x, y) -> x == y ? 0 : 1, null, null),

    /** x where the control holds, else y. The operand not chosen takes no part in derivatives. */
    SELECT(Shape.CONTROLLED),
    /** x y, except that where the control is 0, a zero factor absorbs an infinite or NaN one. */
    GATED_MUL(Shape.CONTROLLED),
    /** Its operands added or subtracted from left to right. */
    SUM(Shape.POOLED),

    // The rest work on more than their operands' numbers. A vector's node is its state at one moment: a store uses
    // that state up and makes the next, so these three must keep their order.
    /** Operands: the elements, or one constant that fills it. Immediate: the size. */
    VECTOR(Shape.POOLED),
    /** Operands: the vector, the value, the index. */
    STORE(Shape.POOLED),
    /** Operands: the vector, the index. */
    LOAD(Shape.POOLED),
    /** Operands: an atomic function's arguments. Its results are the nodes that follow. */
    CALL(Shape.POOLED),
    RESULT(Shape.RESULT),
    /** Operands: the guard, the value. */
    PRINT(Shape.POOLED),
    /** If its operand holds, the nodes up to the immediate are not needed. */
    SKIP_IF(Shape.POOLED),
    SKIP_UNLESS(Shape.POOLED);

    /** How a node's operands are stored. */
    public enum Shape {
        LEAF,
        UNARY,
        BINARY,
        /** Two operands and a control, which has no derivative. */
        CONTROLLED,
        /** Any number of operands, and one integer: the immediate. */
        POOLED,
        /** The node of a call, and which of its results this is. */
        RESULT
    }

    private interface UnaryRule {
        int slope(RuleArithmetic t, int x, int z);
    }

    private interface Rule {
        int partial(RuleArithmetic t, int x, int y, int z);
    }

    private static final Op[] BY_CODE = values();

    private final Shape shape;
    private final DoubleBinaryOperator function;
    private final @Nullable DoubleUnaryOperator unaryFunction;
    private final @Nullable Rule byFirst;
    private final @Nullable Rule bySecond;
    private final @Nullable Rule commonFactor;

    Op(Shape shape) {
        this.shape = shape;
        function = (x, y) -> {
            throw new IllegalStateException(name() + " is not a function of two numbers");
        };
        unaryFunction = null;
        byFirst = null;
        bySecond = null;
        commonFactor = null;
    }

    Op(DoubleUnaryOperator value, @Nullable UnaryRule rule) {
        this(value, rule, null);
    }

    Op(DoubleUnaryOperator value, @Nullable UnaryRule rule, @Nullable UnaryRule factor) {
        shape = Shape.UNARY;
        function = (x, y) -> value.applyAsDouble(x);
        unaryFunction = value;
        byFirst = rule == null ? null : (t, x, y, z) -> rule.slope(t, x, z);
        bySecond = null;
        commonFactor = factor == null ? null : (t, x, y, z) -> factor.slope(t, x, z);
    }

    Op(DoubleBinaryOperator value, @Nullable Rule byFirst, @Nullable Rule bySecond) {
        this(value, byFirst, bySecond, null);
    }

    Op(DoubleBinaryOperator value, @Nullable Rule byFirst, @Nullable Rule bySecond, @Nullable Rule commonFactor) {
        shape = Shape.BINARY;
        function = value;
        unaryFunction = null;
        this.byFirst = byFirst;
        this.bySecond = bySecond;
        this.commonFactor = commonFactor;
    }

    public static Op of(int code) {
        return BY_CODE[code];
    }

    /** The operator as stored in a graph. It holds within one version only. */
    @SuppressWarnings("EnumOrdinal")
    public byte code() {
        return (byte) ordinal();
    }

    public Shape shape() {
        return shape;
    }

    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** A unary operator ignores y. */
    public double value(double x, double y) {
        DoubleUnaryOperator unary = unaryFunction;
        return unary == null ? function.applyAsDouble(x, y) : unary.applyAsDouble(x);
    }

    public double value(double x, double y, double control) {
        return this == SELECT ? ScalarFunctions.select(x, y, control) : ScalarFunctions.gatedMul(x, y, control);
    }

    /** The value as an object that generated code keeps in a constant, so that the JIT inlines it. */
    public Object function() {
        return unaryFunction == null ? function : unaryFunction;
    }

    /** How many of the operands, from the first, pass on a derivative. The result is piecewise constant in the rest. */
    public int slopeCount(int operandCount) {
        return switch (this) {
            case SELECT, GATED_MUL, STORE -> 2;
            case LOAD -> 1;
            case SUM, VECTOR -> operandCount;
            default -> byFirst == null ? 0 : bySecond == null ? 1 : 2;
        };
    }

    /** The derivative of z = op(x, y) by operand 0 or 1, which has a slope, apart from the common factor. */
    public int partial(RuleArithmetic t, int operand, int x, int y, int z) {
        return Objects.requireNonNull(operand == 0 ? byFirst : bySecond).partial(t, x, y, z);
    }

    public boolean hasCommonFactor() {
        return commonFactor != null;
    }

    /** What multiplies both partials. A forward sweep applies it after them, and a reverse sweep before them. */
    public int commonFactor(RuleArithmetic t, int x, int y, int z) {
        return commonFactor == null ? t.one() : commonFactor.partial(t, x, y, z);
    }

    public boolean isCommutative() {
        return this == ADD || this == MUL || this == EQUAL || this == EITHER;
    }

    /** Whether a node matters even when no output depends on it. */
    public boolean hasEffect() {
        return this == CHECK || this == PRINT;
    }

    /** Whether the value follows from the operands' numbers alone. */
    public boolean isPure() {
        return compareTo(SUM) <= 0;
    }

    public boolean isSkip() {
        return this == SKIP_IF || this == SKIP_UNLESS;
    }

    public boolean isVectorAccess() {
        return this == VECTOR || this == STORE || this == LOAD;
    }
}
