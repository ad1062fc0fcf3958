package io.tapeline.ad;

import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.dfp.Dfp;
import org.apache.commons.math3.dfp.DfpMath;

/** Taylor coefficients in {@link Precise} numbers, by the textbook's formulas, whose powers cannot overflow here. */
final class PreciseSeries {
    static final int ORDERS = 4;

    final Precise[] c = new Precise[ORDERS];

    private interface Recurrence {
        Precise next(Precise[] lower, int k);
    }

    private PreciseSeries(Recurrence recurrence) {
        Arrays.setAll(c, k -> recurrence.next(c, k));
    }

    static PreciseSeries line(double value, double slope) {
        return new PreciseSeries((z, k) -> Precise.exact(k == 0 ? value : k == 1 ? slope : 0));
    }

    static PreciseSeries constant(double value) {
        return line(value, 0);
    }

    double value() {
        return c[0].toDouble();
    }

    PreciseSeries plus(PreciseSeries y) {
        return new PreciseSeries((z, k) -> c[k].plus(y.c[k]));
    }

    PreciseSeries plus(double y) {
        return plus(constant(y));
    }

    PreciseSeries minus(PreciseSeries y) {
        return plus(y.negated());
    }

    PreciseSeries negated() {
        return new PreciseSeries((z, k) -> c[k].negated());
    }

    PreciseSeries times(PreciseSeries y) {
        return new PreciseSeries((z, k) -> sum(0, k, j -> c[j].times(y.c[k - j])));
    }

    PreciseSeries times(double y) {
        return times(constant(y));
    }

    PreciseSeries over(PreciseSeries y) {
        return new PreciseSeries((z, k) ->
                c[k].plus(sum(1, k, j -> y.c[j].times(z[k - j])).negated()).over(y.c[0]));
    }

    PreciseSeries reciprocal() {
        return constant(1).over(this);
    }

    PreciseSeries exp() {
        Dfp value = Precise.exp(c[0].value());
        return new PreciseSeries((z, k) -> k == 0 ? c[0].through(value, value) : integral(z, k));
    }

    PreciseSeries expm1() {
        return with(Precise::expm1, exp());
    }

    PreciseSeries log() {
        return with(DfpMath::log, reciprocal());
    }

    PreciseSeries log1p() {
        return with(Precise::log1p, plus(1).reciprocal());
    }

    PreciseSeries pow(PreciseSeries y) {
        return log().times(y).exp();
    }

    PreciseSeries pow(double y) {
        return pow(constant(y));
    }

    PreciseSeries atan() {
        return with(x -> Precise.odd(x, DfpMath::atan), times(this).plus(1).reciprocal());
    }

    PreciseSeries asinh() {
        return with(x -> Precise.odd(x, Dfp::asinh), times(this).plus(1).pow(-0.5));
    }

    PreciseSeries tanh() {
        PreciseSeries twice = times(2);
        UnaryOperator<Dfp> value = x -> Precise.expm1(x.multiply(-2))
                .negate()
                .divide(Precise.exp(x.multiply(-2)).add(1));
        return with(value, twice.sigmoid().times(twice.negated().sigmoid()).times(4));
    }

    PreciseSeries sigmoid() {
        return value() < 0 ? exp().over(exp().plus(1)) : negated().exp().plus(1).reciprocal();
    }

    PreciseSeries softplus() {
        return value() < 0 ? exp().log1p() : plus(negated().exp().log1p());
    }

    PreciseSeries erfc() {
        return with(
                Precise::erfc, times(this).negated().exp().times(pi().pow(-0.5)).times(-2));
    }

    /** By Γ(x + 1) = x Γ(x), up to where three terms of Stirling's series are enough. */
    PreciseSeries logGamma() {
        PreciseSeries x = this;
        PreciseSeries product = constant(1);
        for (; x.value() < 40; x = x.plus(1)) {
            product = product.times(x);
        }
        PreciseSeries r = x.times(x).reciprocal();
        return x.plus(-0.5)
                .times(x.log())
                .minus(x)
                .plus(pi().times(2).log().times(0.5))
                .plus(r.times(1.0 / 1260)
                        .plus(-1.0 / 360)
                        .times(r)
                        .plus(1.0 / 12)
                        .over(x))
                .minus(product.log());
    }

    PreciseSeries digamma() {
        if (value() < 40) {
            return plus(1).digamma().minus(reciprocal());
        }
        PreciseSeries r = times(this).reciprocal();
        return log().minus(reciprocal().times(0.5))
                .minus(r.times(1.0 / 252)
                        .plus(-1.0 / 120)
                        .times(r)
                        .plus(1.0 / 12)
                        .times(r));
    }

    private static PreciseSeries pi() {
        return new PreciseSeries((z, k) -> k == 0 ? Precise.pi() : Precise.exact(0));
    }

    /** The function of this series that has the given value and slope. */
    private PreciseSeries with(UnaryOperator<Dfp> value, PreciseSeries slope) {
        return new PreciseSeries(
                (z, k) -> k == 0 ? c[0].through(value.apply(c[0].value()), slope.c[0].value()) : integral(slope.c, k));
    }

    private Precise integral(Precise[] slope, int k) {
        return sum(1, k, j -> Precise.exact(j).times(c[j]).times(slope[k - j])).over(Precise.exact(k));
    }

    private static Precise sum(int from, int to, IntFunction<Precise> term) {
        return IntStream.rangeClosed(from, to)
                .mapToObj(term)
                .reduce(Precise::plus)
                .orElse(Precise.exact(0));
    }
}
