package io.tapeline.ad;

import static io.tapeline.ad.AdMath.asinh;
import static io.tapeline.ad.AdMath.atan;
import static io.tapeline.ad.AdMath.atan2;
import static io.tapeline.ad.AdMath.cosh;
import static io.tapeline.ad.AdMath.erf;
import static io.tapeline.ad.AdMath.erfc;
import static io.tapeline.ad.AdMath.exp;
import static io.tapeline.ad.AdMath.log;
import static io.tapeline.ad.AdMath.log1p;
import static io.tapeline.ad.AdMath.logGamma;
import static io.tapeline.ad.AdMath.logSumExp;
import static io.tapeline.ad.AdMath.norm;
import static io.tapeline.ad.AdMath.normalLogCdf;
import static io.tapeline.ad.AdMath.pow;
import static io.tapeline.ad.Numbers.assertClose;
import static io.tapeline.ad.Numbers.assertSame;
import static io.tapeline.ad.Numbers.of;
import static io.tapeline.ad.Numbers.scalar;
import static java.lang.Double.NEGATIVE_INFINITY;
import static java.lang.Double.NaN;
import static java.lang.Double.POSITIVE_INFINITY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tapeline.ad.file.GraphFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Functions whose values and derivatives are ordinary, although a power of an intermediate value is out of range. */
class TailsTest {
    private static void check(Mode mode, UnaryOperator<Ad> function, double x, double first, double second) {
        Tape tape = scalar(1, v -> function.apply(v[0]));
        double[][] line = {of(x), of(1), of(0)};
        double[][] series = mode.evaluator(tape, of()).forwardOrders(line);
        double[] taylor = mode.value(tape.taylor(3), x, 1, 0);
        double[] actual = of(
                mode.jacobian(tape, x)[0],
                mode.hessian(tape, x)[0],
                series[1][0],
                2 * series[2][0],
                taylor[1],
                2 * taylor[2]);
        assertClose(mode + " at " + x, actual, of(first, second, first, second, first, second), 1e-11);
    }

    @ParameterizedTest
    @EnumSource
    void likelihoodsFarFromTheirCentre(Mode mode) {
        check(mode, x -> log1p(exp(x)), 400, 1, 0);
        check(mode, x -> asinh(exp(x)), 400, 1, 0);
        check(mode, x -> log(Ad.constant(1).div(exp(x.unaryMinus()).plus(1))).unaryMinus(), -400, -1, 0);
        check(mode, x -> log(exp(x.times(x).div(-2))), 30, -30, -1);
        check(mode, x -> log(erfc(x.div(-Math.sqrt(2))).div(2)), -30, 30.033259667433677, -0.99889622848810991);
    }

    @ParameterizedTest
    @EnumSource
    void otherRulesWithAPowerOfAnOperand(Mode mode) {
        check(mode, x -> exp(x).div(exp(x).plus(1)), 700, 0, 0);
        check(mode, x -> log(pow(exp(x), -1)), 600, -1, 0);
        check(mode, x -> log(pow(exp(x), -1.5)), -400, -1.5, 0);
        check(mode, x -> log(pow(exp(x), x.div(-400))), 400, -2, -0.005);
        check(mode, x -> log(atan2(Ad.constant(1), exp(x))), 400, -1, 0);
        check(mode, x -> atan(exp(x)), 400, 0, 0);
        check(mode, x -> erf(exp(x)), 400, 0, 0);
        check(mode, x -> normalLogCdf(exp(x)), 400, 0, 0);
        check(mode, x -> log(cosh(x)), 700, 1, 0);
        check(mode, x -> logGamma(exp(x)), -400, -1, 0);
        check(mode, x -> log(norm(exp(x), exp(x))), -600, 1, 0);
    }

    @ParameterizedTest
    @EnumSource
    void theBuiltInFormsHaveNoKinksAndNoTails(Mode mode) {
        check(mode, AdMath::softplus, 0, 0.5, 0.25);
        check(mode, AdMath::softplus, 1e300, 1, 0);
        check(mode, AdMath::logSigmoid, -1e300, 1, 0);
        check(mode, x -> logSumExp(x, Ad.constant(1e6)), 1e6, 0.5, 0.25);
        check(mode, x -> logSumExp(Ad.constant(NEGATIVE_INFINITY), x, x), -1e6, 1, 0);
        check(mode, AdMath::normalLogCdf, -1e8, 1e8, -1);
        Tape tiny = scalar(1, x -> logSumExp(x[0], Ad.constant(0)));
        assertSame(of(mode.value(tiny, -50)[0], mode.hessian(tiny, 50)[0]), Math.exp(-50), Math.exp(-50));
    }

    @ParameterizedTest
    @EnumSource
    void infiniteArguments(Mode mode) {
        for (UnaryOperator<Ad> flat :
                List.<UnaryOperator<Ad>>of(AdMath::atan, AdMath::erf, AdMath::sigmoid, AdMath::normalLogCdf)) {
            assertSame(mode.jacobian(scalar(1, x -> flat.apply(x[0])), POSITIVE_INFINITY), 0);
            assertSame(mode.jacobian(scalar(1, x -> flat.apply(x[0])), NaN), NaN);
        }
        Tape smoothMax = scalar(2, AdMath::logSumExp);
        assertSame(mode.value(smoothMax, NEGATIVE_INFINITY, NEGATIVE_INFINITY), NEGATIVE_INFINITY);
        assertSame(mode.value(smoothMax, POSITIVE_INFINITY, POSITIVE_INFINITY), POSITIVE_INFINITY);
        assertSame(mode.value(smoothMax, 1, NaN), NaN);
    }

    static Stream<String> specialFunctions() throws IOException {
        return Files.readAllLines(Path.of("../test-data/ad/special-functions.csv")).stream()
                .skip(1);
    }

    /** Along x + s t, with a step s that keeps the coefficients in range. Each must be right beside its neighbours. */
    @ParameterizedTest
    @MethodSource("specialFunctions")
    void specialFunctionsMatchToOrder12(String row) {
        String[] cells = row.split(",", -1);
        Tape tape = scalar(1, x -> Operator.named(cells[0]).ours().apply(x[0], x[0]));
        double[] exact = Arrays.stream(cells, 3, cells.length)
                .mapToDouble(Double::parseDouble)
                .toArray();
        double[][] line = new double[exact.length][1];
        line[0][0] = Double.parseDouble(cells[1]);
        line[1][0] = Double.parseDouble(cells[2]);
        double[] swept = Mode.flat(tape.evaluator().forwardOrders(line));
        double[] taped = Mode.COMPILED.value(tape.taylor(exact.length), Mode.flat(line));
        for (int k = 0; k < exact.length; k++) {
            double size = Math.max(Math.abs(exact[k]), Math.abs(exact[Math.min(k + 1, exact.length - 1)]));
            assertThat(of(swept[k], taped[k]))
                    .as("order %d", k)
                    .containsExactly(of(exact[k], exact[k]), within(3e-13 * Math.pow(3, k) * size));
        }
        if (Math.abs(Math.log10(Math.abs(line[0][0]))) < 10) {
            double[] lowered = Mode.PLAIN.value(
                    Mode.throughFile(tape.taylor(4), GraphFile.Dialect.CPPAD), Numbers.byIndex(line, 4));
            assertClose("lowered", lowered, Arrays.copyOf(exact, 4), 1e-9);
        }
    }
}
