package io.tapeline.nlp.ampl;

import io.tapeline.ad.op.Op;
import io.tapeline.ad.op.RuleArithmetic;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** AMPL's operators, by their numbers, in terms of ours. A logical value is 1 or 0. */
final class Operators {
    static final int UNKNOWN = 0;
    /** The count of operands follows the operator. */
    static final int LIST = -1;

    static final int PIECEWISE = 64;

    private static final Map<Integer, String> REFUSED = Map.ofEntries(
            Map.entry(60, "numberof"),
            Map.entry(61, "numberof"),
            Map.entry(62, "atleast"),
            Map.entry(63, "atmost"),
            Map.entry(65, "if-then-else on strings"),
            Map.entry(66, "exactly"),
            Map.entry(67, "not atleast"),
            Map.entry(68, "not atmost"),
            Map.entry(69, "not exactly"),
            Map.entry(74, "alldiff"),
            Map.entry(75, "not alldiff"));

    /** Operators 37 to 53. */
    private static final List<Op> FUNCTIONS = List.of(
            Op.TANH, Op.TAN, Op.SQRT, Op.SINH, Op.SIN, Op.LOG10, Op.LOG, Op.EXP, Op.COSH, Op.COS, Op.ATANH, Op.ATAN2,
            Op.ATAN, Op.ASINH, Op.ASIN, Op.ACOSH, Op.ACOS);

    private static final int FIRST_FUNCTION = 37;

    private final RuleArithmetic t;

    Operators(RuleArithmetic terms) {
        t = terms;
    }

    static int arity(int operator) {
        return switch (operator) {
            case 13, 14, 15, 16, 34, 37, 38, 39, 40, 41, 42, 43, 44, 45, 46, 47, 49, 50, 51, 52, 53, 79 -> 1;
            case 0, 1, 2, 3, 4, 5, 6, 20, 21, 22, 23, 24, 28, 29, 30, 48, 55, 56, 57, 58, 73, 80 -> 2;
            case 35, 72 -> 3;
            case 11, 12, 54, 59, PIECEWISE, 70, 71 -> LIST;
            default -> UNKNOWN;
        };
    }

    /** The name of an operator of constraint programming. */
    static @Nullable String refused(int operator) {
        return REFUSED.get(operator);
    }

    int unary(int operator, int x) {
        return switch (operator) {
            case 13 -> t.apply(Op.FLOOR, x);
            case 14 -> t.apply(Op.CEIL, x);
            case 15 -> t.select(t.apply(Op.LESS, x, zero()), t.neg(x), x); // AMPL's slope at 0 is 1
            case 16 -> t.neg(x);
            case 34 -> not(x);
            case 79 -> t.sigmoid(x);
            default -> t.apply(FUNCTIONS.get(operator - FIRST_FUNCTION), x);
        };
    }

    /** Also one step through a list. */
    int binary(int operator, int x, int y) {
        return switch (operator) {
            case 0, 54, 59 -> t.add(x, y);
            case 1 -> t.sub(x, y);
            case 2 -> t.mul(x, y);
            case 3 -> t.div(x, y);
            case 4 -> t.apply(Op.FMOD, x, y);
            case 5 -> t.pow(x, y);
            case 6 -> t.select(t.apply(Op.LESS, x, y), zero(), t.sub(x, y));
            case 11 -> t.select(t.apply(Op.IS_MIN, x, y), x, y);
            case 12 -> t.select(t.apply(Op.IS_MAX, x, y), x, y);
            case 20, 71 -> t.select(x, t.one(), y);
            case 21, 70 -> t.select(x, y, zero());
            case 22 -> t.apply(Op.LESS, x, y);
            case 23 -> t.apply(Op.LESS_OR_EQUAL, x, y);
            case 24, 73 -> t.apply(Op.EQUAL, x, y);
            case 28 -> t.apply(Op.LESS_OR_EQUAL, y, x);
            case 29 -> t.apply(Op.LESS, y, x);
            case 30 -> not(t.apply(Op.EQUAL, x, y));
            case 48 -> t.apply(Op.ATAN2, x, y);
            case 55 -> truncated(t.div(x, y));
            case 56 -> t.select(x, toDecimals(x, t.sub(t.sub(y, t.one()), exponent(x)), 0.5), zero());
            case 57 -> toDecimals(x, y, 0.5);
            case 80 -> t.select(t.apply(Op.LESS, x, zero()), t.neg(t.pow(t.neg(x), y)), t.pow(x, y)); // signpow

            default -> toDecimals(x, y, 0);
        };
    }

    /** From slopes and breakpoints in turn. The term is 0 at 0, and at a breakpoint has the slope to its left. */
    int piecewise(double[] data, int x) {
        int last = data.length / 2;
        double[] intercepts = new double[last + 1];
        int atZero = 0;
        for (int i = 1; i <= last; i++) {
            double breakpoint = data[2 * i - 1];
            intercepts[i] = intercepts[i - 1] + (data[2 * i - 2] - data[2 * i]) * breakpoint;
            atZero = breakpoint < 0 ? i : atZero;
        }
        int value = 0;
        for (int i = last; i >= 0; i--) {
            int piece = t.add(t.scale(data[2 * i], x), t.constant(intercepts[i] - intercepts[atZero]));
            value = i == last
                    ? piece
                    : t.select(t.apply(Op.LESS_OR_EQUAL, x, t.constant(data[2 * i + 1])), piece, value);
        }
        return value;
    }

    private int toDecimals(int x, int decimals, double offset) {
        int scale = t.pow(t.constant(10), truncated(decimals));
        int size = t.add(t.mul(t.apply(Op.ABS, x), scale), t.constant(offset));
        return t.div(t.mul(t.sign(x), t.apply(Op.FLOOR, size)), scale);
    }

    private int exponent(int x) {
        return t.apply(Op.FLOOR, t.apply(Op.LOG10, t.apply(Op.ABS, x)));
    }

    private int truncated(int x) {
        return t.mul(t.sign(x), t.apply(Op.FLOOR, t.apply(Op.ABS, x)));
    }

    private int not(int x) {
        return t.apply(Op.EQUAL, x, zero());
    }

    private int zero() {
        return t.constant(0);
    }
}
