package io.tapeline.ad;

import static io.tapeline.ad.AdMath.exp;
import static io.tapeline.ad.AdMath.ifLess;
import static io.tapeline.ad.AdMath.log;
import static io.tapeline.ad.AdMath.pow;
import static io.tapeline.ad.AdMath.printIfNotPositive;
import static io.tapeline.ad.AdMath.sin;
import static io.tapeline.ad.AdMath.sqrt;
import static io.tapeline.ad.Numbers.assertClose;
import static io.tapeline.ad.Numbers.assertSame;
import static io.tapeline.ad.Numbers.of;
import static io.tapeline.ad.Numbers.scalar;
import static io.tapeline.ad.Numbers.vector;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Stored orders, prints and diagnoses. */
class EvaluatorTest {
    private static final Tape EXP = scalar(1, x -> exp(x[0]));

    @Test
    void ordersCanBeCountedReservedAndReleased() {
        Evaluator e = EXP.evaluator();
        assertThat(List.of(e.storedOrders(), e.orderCapacity())).containsExactly(0, 1);
        e.setOrderCapacity(5);
        assertSame(Mode.flat(e.forwardOrders(new double[][] {{0}, {1}, {0}, {0}})), 1, 1, 0.5, 1.0 / 6);
        assertThat(List.of(e.storedOrders(), e.orderCapacity())).containsExactly(4, 5);
        e.setOrderCapacity(2);
        assertThat(List.of(e.storedOrders(), e.orderCapacity())).containsExactly(2, 2);
        assertThatThrownBy(() -> e.forward(3, of(0))).hasMessageContaining("call forward(2");
        assertSame(e.forward(2, of(1)), 1.5);
        assertSame(e.reverse(3, of(1)), 1, 1, 1.5);
        e.setOrderCapacity(1);
        assertSame(e.forward(1, of(3)), 3);
        e.setOrderCapacity(0);
        assertThat(List.of(e.storedOrders(), e.orderCapacity())).containsExactly(0, 1);
    }

    @Test
    void directionsMustStayTheSameAboveOrderOne() {
        Evaluator e = EXP.evaluator();
        e.value(of(0));
        e.forwardDirections(1, new double[][] {{1}, {2}});
        assertThatThrownBy(() -> e.forward(2, of(0))).hasMessageContaining("computed for 2");
        assertThatThrownBy(() -> e.reverse(2, of(1))).hasMessageContaining("computed for 2");
        assertSame(e.reverse(1, of(1)), 1);
        assertSame(Mode.flat(e.forwardDirections(2, new double[2][1])), 0.5, 2);
    }

    @Test
    void theReverseSweepCanBeRecorded() {
        Tape f = vector(2, v -> new Ad[] {v[0].times(sin(v[1])), exp(v[0].div(v[1]))});
        double[][] x = {{0.5, 2}, {0, 1}, {3, 0}};
        double[] weights = of(1, 0, 2, -1, 3, 0.5);
        Tape reverse = f.taylor(3).weightedSum().gradient();
        Tape outer = Tape.record(new double[6], v -> reverse.apply(v, Ad.constants(weights)));
        Evaluator e = f.evaluator();
        e.forwardOrders(x);
        assertClose("reverse", Mode.COMPILED.value(outer, Numbers.byIndex(x, 3)), e.reverse(3, weights), 1e-14);
    }

    @ParameterizedTest
    @EnumSource
    void printsOnlyAtOrderZeroAndWhenTheGuardIsNotPositive(Mode mode) {
        Tape tape = scalar(1, x -> {
            printIfNotPositive(x[0], "a \"%0041\\\n", x[0].div(3), "é;");
            return x[0];
        });
        ByteArrayOutputStream printed = new ByteArrayOutputStream();
        Evaluator e = mode.evaluator(tape, of());
        e.setPrintStream(new PrintStream(printed, true, StandardCharsets.UTF_8));
        e.value(of(1));
        e.value(of(Double.NaN));
        e.forwardOrders(new double[][] {{-1}, {1}, {1}});
        e.reverse(3, of(1));
        assertThat(printed.toString(StandardCharsets.UTF_8))
                .isEqualTo("a \"%0041\\\nNaNé;a \"%0041\\\n-0.3333333333333333é;");
    }

    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "CHECKPOINT")
    void theFirstChangedComparisonIsNamed(Mode mode) {
        Tape tape = Tape.record(of(0), x -> {
            boolean all = x[0].lessThan(20) && !x[0].greaterThan(4.8) && !x[0].equalTo(10) && x[0].lessOrEqual(1);
            return new Ad[] {all ? x[0] : x[0].unaryMinus()};
        });
        Evaluator e = mode.evaluator(tape, of());
        e.value(of(10));
        assertThat(e.changedComparisons()).isEqualTo(3);
        assertThat(e.firstChangedComparison().orElseThrow().toString())
                .endsWith("= less(4.8, 10.0) has changed its outcome");
        e.value(of(0.5));
        assertThat(e.firstChangedComparison()).isEmpty();
    }

    private static Ad[] squaredLength(Ad[] v) {
        Ad length = sqrt(pow(v[0], 2).plus(pow(v[1], 2)));
        return new Ad[] {ifLess(v[0], Ad.constant(9), length.times(length), log(v[0].minus(10)))};
    }

    @Test
    void aNanIsTracedToItsOperationAndLine() {
        Tape traced = Tape.trace(of(1, 1), EvaluatorTest::squaredLength);
        for (Tape form : List.of(traced, traced.optimize(), Mode.REPLAYED.prepare(traced))) {
            Evaluator e = form.evaluator();
            assertThat(e.findNonFinite(of(1, 2), 3))
                    .as("the logarithm is in the branch not taken")
                    .isEmpty();
            assertThat(e.findNonFinite(of(0, 0), 0)).isEmpty();
            Finding slope = e.findNonFinite(of(0, 0), 1).orElseThrow();
            assertThat(slope.toString()).contains("= sqrt(0.0) has a derivative of order 1 that is not finite, at ");
            assertThat(slope.source().orElseThrow())
                    .matches(".*EvaluatorTest.squaredLength\\(EvaluatorTest.java:\\d+\\)");
            Finding value = e.findNonFinite(of(9, 0), 1).orElseThrow();
            assertThat(List.of(value.operator(), value.order(), value.operands()[0]))
                    .containsExactly("log", 0, -1.0);
            assertThat(value.source()).isNotEqualTo(slope.source());
            assertThat(e.findNonFinite(of(1, Double.NaN), 0).orElseThrow()).hasToString("x1 = input is NaN");
        }
        Finding inGradient =
                traced.gradient().evaluator().findNonFinite(of(0, 0), 0).orElseThrow();
        assertThat(inGradient.source())
                .isEqualTo(traced.evaluator()
                        .findNonFinite(of(0, 0), 1)
                        .orElseThrow()
                        .source());
    }

    @Test
    void aNanIsTracedThroughVectorsAndAtomicsAndToSecondOrder() {
        Tape tape = scalar(
                2,
                v -> Products.NUMERIC
                        .apply(2, VecAd.of(log(v[0].minus(1)), pow(v[0], 1.5)).get(v[1]), v[1])[1]);
        assertThat(tape.evaluator().findNonFinite(of(0, 1), 1)).isEmpty();
        assertThat(tape.evaluator().findNonFinite(of(0, 1), 2).orElseThrow())
                .hasToString("v2 = pow(0.0, 1.5) has a derivative of order 2 that is not finite");
        Tape overflow = vector(2, v -> Products.NUMERIC.apply(2, v));
        assertThat(overflow.evaluator().findNonFinite(of(1e200, 1), 0).orElseThrow())
                .hasToString("v1 = numeric(1.0E200, 1.0) is Infinity");
    }

    @Test
    void theListingAndStatisticsShowWhatWasRecorded() {
        Tape tape = Tape.record(of(1), of(2), (x, p) ->
                        new Ad[] {x[0].minus(exp(p[0])).plus(0.1), x[0]})
                .optimize();
        assertThat(tape.listing()).isEqualTo("v0 = exp(p0)\nv1 = sum(x0, -v0, 0.1)\ny0 = v1\ny1 = x0\n");
        assertThat(tape.statistics().toString()).startsWith("{exp=1, sum=1}, 1 on variables, 1 constants");
        assertThat(Ad.constant(0.1 + 0.2)).hasToString("0.30000000000000004");
    }

    @ParameterizedTest
    @EnumSource
    void hessianVectorProductsAndDerivativesByParameters(Mode mode) {
        Tape tape =
                Tape.recordScalar(of(1, 1), of(2), (x, p) -> p[0].times(x[0]).times(pow(x[1], 3)));
        assertSame(mode.evaluator(tape, of(5)).hessianVectorProduct(of(3, 2), of(2), of(1, -1)), -120, -240);
        assertSame(mode.value(tape.hessianVectorProduct(), of(3, 2), of(5, 1, -1)), -60, -120);
        assertSame(mode.jacobian(tape.parametersAsInputs(), 3, 2, 5), 40, 180, 24);
        assertSame(mode.jacobian(tape.gradient().parametersAsInputs(), 3, 2, 5), 0, 60, 8, 60, 180, 36);
    }

    @Test
    void aNegativeOrderIsRefusedAndNotTakenToMeanThatAllIsFinite() {
        Evaluator root = Tape.recordScalar(new double[] {1}, x -> sqrt(x[0])).evaluator();

        assertThatIllegalArgumentException().isThrownBy(() -> root.findNonFinite(new double[] {-1}, -1));
    }
}
