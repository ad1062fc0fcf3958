package io.tapeline.ad;

import io.tapeline.ad.graph.Sizes;
import io.tapeline.ad.op.Op;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The functions of {@link AdMath} that make one number of many. Each is recorded as scalar operations. */
final class Reductions {
    private static final Ad ZERO = Ad.constant(0);

    private Reductions() {}

    static Ad sum(Ad[] x) {
        return Arrays.stream(x).reduce(Ad::plus).orElse(ZERO);
    }

    static Ad dot(Ad[] x, Ad[] y) {
        Sizes.require("y", y.length, x.length, "vector x", "entries");
        return IntStream.range(0, x.length)
                .filter(i -> !isConstantZero(x[i]) && !isConstantZero(y[i]))
                .mapToObj(i -> x[i].times(y[i]))
                .reduce(Ad::plus)
                .orElse(ZERO);
    }

    /** The entries are scaled by a power of two, which rounds nothing and counts as a constant in derivatives. */
    static Ad norm(Ad[] x) {
        Ad scale =
                Ad.apply(Op.BINADE, Arrays.stream(x).reduce(ZERO, (size, entry) -> Ad.apply(Op.EITHER, size, entry)));
        Ad inverse = Ad.constant(1).div(scale);
        Ad[] scaled = Arrays.stream(x)
                .map(entry -> isConstantZero(entry) ? entry : entry.times(inverse))
                .toArray(Ad[]::new);
        return AdMath.sqrt(dot(scaled, scaled)).times(scale);
    }

    /**
     * m + log1p(Σ exp(x_i − m)), with the largest entry m and a sum over the others. That holds whichever entry is
     * taken as m, so the derivatives are right at a tie too.
     */
    static Ad logSumExp(Ad[] x) {
        if (x.length < 2) {
            return x.length == 0 ? Ad.constant(Double.NEGATIVE_INFINITY) : x[0];
        }
        Ad largest = x[0];
        Ad[] others = new Ad[x.length - 1];
        for (int i = 1; i < x.length; i++) {
            Ad rises = Ad.apply(Op.LESS, largest, x[i]);
            others[i - 1] = Ad.apply(Op.SELECT, largest, x[i], rises);
            largest = Ad.apply(Op.SELECT, x[i], largest, rises);
        }
        Ad shift = AdMath.ifLess(AdMath.abs(largest), Ad.constant(Double.POSITIVE_INFINITY), largest, ZERO);
        Arrays.setAll(others, i -> AdMath.exp(others[i].minus(shift)));
        return largest.plus(AdMath.log1p(sum(others)));
    }

    private static boolean isConstantZero(Ad x) {
        return x.recording == null && x.value() == 0;
    }
}
