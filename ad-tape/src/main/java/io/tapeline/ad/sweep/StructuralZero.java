package io.tapeline.ad.sweep;

import io.tapeline.ad.op.ScalarFunctions;

/**
 * Tells a derivative that takes no part from one that came out as zero. The first is stored as -0.0, the second as
 * +0.0.
 *
 * <p>An absent term (a zero seed or weight, a branch not taken) is skipped, so an infinite slope beside it does no
 * harm. A computed zero is multiplied like any number, so 0·∞ shows as NaN instead of a wrong 0. As -0.0 is the
 * identity of addition, sums need no test.
 */
final class StructuralZero {
    static final double MARK = -0.0;

    private StructuralZero() {}

    static boolean is(double derivative) {
        return Double.doubleToRawLongBits(derivative) == Long.MIN_VALUE;
    }

    /** A computed number, which must not pass for the mark; or a result, which must not show it. */
    static double never(double value) {
        return value + 0.0;
    }

    static double ifZero(double seed) {
        return seed == 0 ? MARK : seed;
    }

    static double times(double derivative, double factor) {
        return is(derivative) ? MARK : never(derivative * factor);
    }

    /** One term of the derivative of a gated product. */
    static double gatedProduct(double derivative, double factor, double control) {
        return ScalarFunctions.absorbs(derivative, factor, control) ? MARK : never(derivative * factor);
    }
}
