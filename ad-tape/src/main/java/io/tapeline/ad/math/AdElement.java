package io.tapeline.ad.math;

import io.tapeline.ad.Ad;
import io.tapeline.ad.AdMath;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.Field;
import org.apache.commons.math3.RealFieldElement;
import org.apache.commons.math3.exception.DimensionMismatchException;
import org.jspecify.annotations.Nullable;

/**
 * An {@link Ad} as a {@link RealFieldElement} of Commons Math 3, so that its field algorithms can be recorded
 * unchanged.
 *
 * <pre>{@code
 * Tape determinant = Tape.recordScalar(new double[] {1, 2, 3, 4}, a -> {
 *     AdElement[][] rows = {{AdElement.of(a[0]), AdElement.of(a[1])}, {AdElement.of(a[2]), AdElement.of(a[3])}};
 *     return new FieldLUDecomposition<>(MatrixUtils.createFieldMatrix(rows)).getDeterminant().ad();
 * });
 * }</pre>
 *
 * <p>{@link #equals} records a comparison, which the tape checks at later points. What an algorithm decides from
 * {@link #getReal()} or {@link #round()}, such as an adaptive step, is fixed at the point of recording, and a later
 * change is not noticed.
 *
 * <p>An element is immutable. Unless it is a constant, it is usable only during its recording, from one thread at a
 * time.
 */
public final class AdElement implements RealFieldElement<AdElement> {
    /** The field, for the constructors of Commons Math's algorithms. */
    public static final Field<AdElement> FIELD = AdField.INSTANCE;

    private final Ad ad;

    private AdElement(Ad ad) {
        this.ad = ad;
    }

    /** Wraps a recorded number as a field element. */
    public static AdElement of(Ad ad) {
        return new AdElement(ad);
    }

    /** Returns a constant field element, which can be used in any recording. */
    public static AdElement of(double constant) {
        return of(Ad.constant(constant));
    }

    /** Returns the recorded number that this element wraps. */
    public Ad ad() {
        return ad;
    }

    @Override
    public Field<AdElement> getField() {
        return FIELD;
    }

    /** Returns the value at the point of recording. Whatever is computed or decided from it is not recorded. */
    @Override
    public double getReal() {
        return ad.value();
    }

    /** Returns the value at the point of recording, rounded to the nearest integer. This is not recorded. */
    @Override
    public long round() {
        return Math.round(ad.value());
    }

    @Override
    public AdElement add(AdElement a) {
        return of(ad.plus(a.ad));
    }

    @Override
    public AdElement add(double a) {
        return of(ad.plus(a));
    }

    @Override
    public AdElement subtract(AdElement a) {
        return of(ad.minus(a.ad));
    }

    @Override
    public AdElement subtract(double a) {
        return of(ad.minus(a));
    }

    @Override
    public AdElement multiply(AdElement a) {
        return of(ad.times(a.ad));
    }

    @Override
    public AdElement multiply(double a) {
        return of(ad.times(a));
    }

    @Override
    public AdElement divide(AdElement a) {
        return of(ad.div(a.ad));
    }

    @Override
    public AdElement divide(double a) {
        return of(ad.div(a));
    }

    @Override
    public AdElement multiply(int n) {
        return of(ad.times(n));
    }

    @Override
    public AdElement negate() {
        return of(ad.unaryMinus());
    }

    @Override
    public AdElement reciprocal() {
        return of(Ad.constant(1).div(ad));
    }

    @Override
    public AdElement remainder(double a) {
        return remainder(of(a));
    }

    @Override
    public AdElement remainder(AdElement a) {
        return of(AdMath.remainder(ad, a.ad));
    }

    @Override
    public AdElement signum() {
        return of(AdMath.sign(ad));
    }

    @Override
    public AdElement copySign(double sign) {
        return copySign(of(sign));
    }

    @Override
    public AdElement copySign(AdElement sign) {
        Ad nonZero = sign.add(sign.reciprocal()).ad; // keeps the sign of a zero
        return of(AdMath.ifLess(nonZero, Ad.constant(0), abs().negate().ad, abs().ad));
    }

    @Override
    public AdElement scalb(int n) {
        return multiply(Math.scalb(1.0, n / 2)).multiply(Math.scalb(1.0, n - n / 2));
    }

    @Override
    public AdElement hypot(AdElement y) {
        return of(AdMath.hypot(ad, y.ad));
    }

    @Override
    public AdElement atan2(AdElement x) {
        return of(AdMath.atan2(ad, x.ad));
    }

    @Override
    public AdElement rootN(int n) {
        return n % 2 == 0 ? pow(1.0 / n) : abs().pow(1.0 / n).multiply(signum());
    }

    @Override
    public AdElement pow(double p) {
        return of(AdMath.pow(ad, p));
    }

    @Override
    public AdElement pow(int n) {
        return of(AdMath.pow(ad, n));
    }

    @Override
    public AdElement pow(AdElement e) {
        return of(AdMath.pow(ad, e.ad));
    }

    @Override
    public AdElement abs() {
        return of(AdMath.abs(ad));
    }

    @Override
    public AdElement ceil() {
        return of(AdMath.ceil(ad));
    }

    @Override
    public AdElement floor() {
        return of(AdMath.floor(ad));
    }

    @Override
    public AdElement rint() {
        return of(AdMath.rint(ad));
    }

    @Override
    public AdElement sqrt() {
        return of(AdMath.sqrt(ad));
    }

    @Override
    public AdElement cbrt() {
        return of(AdMath.cbrt(ad));
    }

    @Override
    public AdElement exp() {
        return of(AdMath.exp(ad));
    }

    @Override
    public AdElement expm1() {
        return of(AdMath.expm1(ad));
    }

    @Override
    public AdElement log() {
        return of(AdMath.log(ad));
    }

    @Override
    public AdElement log1p() {
        return of(AdMath.log1p(ad));
    }

    @Override
    public AdElement cos() {
        return of(AdMath.cos(ad));
    }

    @Override
    public AdElement sin() {
        return of(AdMath.sin(ad));
    }

    @Override
    public AdElement tan() {
        return of(AdMath.tan(ad));
    }

    @Override
    public AdElement acos() {
        return of(AdMath.acos(ad));
    }

    @Override
    public AdElement asin() {
        return of(AdMath.asin(ad));
    }

    @Override
    public AdElement atan() {
        return of(AdMath.atan(ad));
    }

    @Override
    public AdElement cosh() {
        return of(AdMath.cosh(ad));
    }

    @Override
    public AdElement sinh() {
        return of(AdMath.sinh(ad));
    }

    @Override
    public AdElement tanh() {
        return of(AdMath.tanh(ad));
    }

    @Override
    public AdElement acosh() {
        return of(AdMath.acosh(ad));
    }

    @Override
    public AdElement asinh() {
        return of(AdMath.asinh(ad));
    }

    @Override
    public AdElement atanh() {
        return of(AdMath.atanh(ad));
    }

    @Override
    public AdElement linearCombination(AdElement[] a, AdElement[] b) {
        if (a.length != b.length) {
            throw new DimensionMismatchException(a.length, b.length);
        }
        return IntStream.range(0, a.length)
                .mapToObj(i -> a[i].multiply(b[i]))
                .reduce(AdElement::add)
                .orElse(of(0));
    }

    @Override
    public AdElement linearCombination(double[] a, AdElement[] b) {
        return linearCombination(Arrays.stream(a).mapToObj(AdElement::of).toArray(AdElement[]::new), b);
    }

    @Override
    public AdElement linearCombination(AdElement a1, AdElement b1, AdElement a2, AdElement b2) {
        return b1.multiply(a1).add(b2.multiply(a2));
    }

    @Override
    public AdElement linearCombination(double a1, AdElement b1, double a2, AdElement b2) {
        return b1.multiply(a1).add(b2.multiply(a2));
    }

    @Override
    public AdElement linearCombination(
            AdElement a1, AdElement b1, AdElement a2, AdElement b2, AdElement a3, AdElement b3) {
        return linearCombination(a1, b1, a2, b2).add(b3.multiply(a3));
    }

    @Override
    public AdElement linearCombination(double a1, AdElement b1, double a2, AdElement b2, double a3, AdElement b3) {
        return linearCombination(a1, b1, a2, b2).add(b3.multiply(a3));
    }

    @Override
    public AdElement linearCombination(
            AdElement a1,
            AdElement b1,
            AdElement a2,
            AdElement b2,
            AdElement a3,
            AdElement b3,
            AdElement a4,
            AdElement b4) {
        return linearCombination(a1, b1, a2, b2, a3, b3).add(b4.multiply(a4));
    }

    @Override
    public AdElement linearCombination(
            double a1, AdElement b1, double a2, AdElement b2, double a3, AdElement b3, double a4, AdElement b4) {
        return linearCombination(a1, b1, a2, b2, a3, b3).add(b4.multiply(a4));
    }

    /**
     * Returns whether the other object is an element with an equal value at the point of recording. The comparison is
     * recorded, as by {@link Ad#equalTo(Ad)}.
     *
     * @throws IllegalStateException if the elements belong to different recordings, or to one that has ended
     */
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof AdElement that && ad.equalTo(that.ad);
    }

    @Override
    public int hashCode() {
        return Double.hashCode(ad.value() + 0.0);
    }

    @Override
    public String toString() {
        return ad.toString();
    }
}
