package io.tapeline.ad.op;

/**
 * Arithmetic on handles, in which derivative rules are written. One implementation computes numbers and another adds
 * nodes to a graph, so that one rule serves both.
 */
public interface RuleArithmetic {
    int constant(double value);

    int apply(Op op, int x, int y);

    /** An operator whose third operand steers the other two. */
    int apply(Op op, int x, int y, int control);

    /** Whether a condition can have this outcome. A rule need not build a branch that is known not to be taken. */
    default boolean mayBe(int condition, boolean outcome) {
        return true;
    }

    default int apply(Op op, int x) {
        return apply(op, x, x);
    }

    default int one() {
        return constant(1);
    }

    default int add(int x, int y) {
        return apply(Op.ADD, x, y);
    }

    default int sub(int x, int y) {
        return apply(Op.SUB, x, y);
    }

    default int mul(int x, int y) {
        return apply(Op.MUL, x, y);
    }

    default int scale(double factor, int x) {
        return mul(constant(factor), x);
    }

    default int div(int x, int y) {
        return apply(Op.DIV, x, y);
    }

    default int reciprocal(int x) {
        return div(one(), x);
    }

    default int neg(int x) {
        return apply(Op.NEG, x);
    }

    default int sqrt(int x) {
        return apply(Op.SQRT, x);
    }

    default int azmul(int x, int y) {
        return apply(Op.GATED_MUL, x, y, x);
    }

    default int select(int control, int then, int otherwise) {
        return apply(Op.SELECT, then, otherwise, control);
    }

    default int sign(int x) {
        return apply(Op.SIGN, x);
    }

    default int pow(int x, int y) {
        return apply(Op.POW, x, y);
    }

    default int powLog(int x, int y) {
        return apply(Op.POW_LOG, x, y);
    }

    default int log(int x) {
        return apply(Op.LOG, x);
    }

    default int exp(int x) {
        return apply(Op.EXP, x);
    }

    default int cos(int x) {
        return apply(Op.COS, x);
    }

    default int sin(int x) {
        return apply(Op.SIN, x);
    }

    default int oneMinusSquare(int x) {
        return apply(Op.ONE_MINUS_SQUARE, x);
    }

    default int cosh(int x) {
        return apply(Op.COSH, x);
    }

    default int sinh(int x) {
        return apply(Op.SINH, x);
    }

    default int sechSquared(int x) {
        return apply(Op.SECH_SQUARED, x);
    }

    default int tanh(int x) {
        return apply(Op.TANH, x);
    }

    default int hypot(int x, int y) {
        return apply(Op.HYPOT, x, y);
    }

    default int less(int x, int y) {
        return apply(Op.LESS, x, y);
    }

    default int abs(int x) {
        return apply(Op.ABS, x);
    }

    /** |x| + |y|, without a derivative. */
    default int magnitude(int x, int y) {
        return apply(Op.EITHER, x, y);
    }

    default int binade(int x) {
        return apply(Op.BINADE, x);
    }

    default int sigmoid(int x) {
        return apply(Op.SIGMOID, x);
    }

    default int digamma(int x) {
        return apply(Op.DIGAMMA, x);
    }

    default int inverseMillsRatio(int x) {
        return apply(Op.INVERSE_MILLS_RATIO, x);
    }
}
