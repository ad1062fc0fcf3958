package io.tapeline.ad;

import static io.tapeline.ad.AdMath.azmul;
import static io.tapeline.ad.AdMath.cos;
import static io.tapeline.ad.AdMath.exp;
import static io.tapeline.ad.AdMath.ifEqual;
import static io.tapeline.ad.AdMath.ifGreater;
import static io.tapeline.ad.AdMath.ifLess;
import static io.tapeline.ad.AdMath.log;
import static io.tapeline.ad.AdMath.pow;
import static io.tapeline.ad.AdMath.printIfNotPositive;
import static io.tapeline.ad.AdMath.sin;
import static io.tapeline.ad.Numbers.assertClose;
import static io.tapeline.ad.Numbers.assertSame;
import static io.tapeline.ad.Numbers.of;
import static io.tapeline.ad.Numbers.scalar;
import static io.tapeline.ad.Numbers.vector;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BinaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class OptimizerTest {
    private static final Ad ZERO = Ad.constant(0);
    private static final Ad ONE = Ad.constant(1);

    @Test
    void removesDeadCodeRepeatsAndIdentities() {
        Tape tape = scalar(2, v -> {
            exp(v[0]);
            Ad x = v[0].times(1).div(1).minus(0).unaryMinus().unaryMinus();
            return sin(x.times(v[1])).plus(sin(v[1].times(pow(x, 1.0))));
        });
        assertThat(tape.optimize().operationCount()).isEqualTo(3);
    }

    @Test
    void findsEveryRepeatAmongManyUsersOfOneValue() {
        Tape tape = vector(
                1,
                x -> IntStream.range(0, 2000)
                        .mapToObj(i -> x[0].plus(1 + i % 1000))
                        .toArray(Ad[]::new));
        assertThat(tape.optimize().operationCount()).isEqualTo(1000);
        assertThat(Mode.OPTIMIZED.value(tape, 0.5)).isEqualTo(Mode.PLAIN.value(tape, 0.5));
    }

    @Test
    void identitiesKeepEveryBit() {
        double[] special = of(0.0, -0.0, 1, -1, 2, 0.5, -3, 5e-324, 1e308, Double.POSITIVE_INFINITY, Double.NaN);
        for (String name : List.of("plus", "minus", "times", "div", "pow", "azmul", "min")) {
            BinaryOperator<Ad> op = Operator.named(name).ours();
            for (double c : special) {
                Tape tape = vector(2, v -> {
                    Ad[] forms = {v[0], v[1], v[0].unaryMinus(), v[1].unaryMinus(), Ad.constant(c)};
                    return Stream.of(forms)
                            .flatMap(a -> Stream.of(forms).map(b -> op.apply(a, b)))
                            .toArray(Ad[]::new);
                });
                Evaluator plain = tape.evaluator();
                Kernel compiled = Mode.compiled(tape);
                for (double x : special) {
                    for (double y : special) {
                        assertThat(compiled.evaluate(of(x, y)))
                                .as("%s of %s, %s, %s", name, x, y, c)
                                .isEqualTo(plain.value(of(x, y)));
                    }
                }
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void parametersRecordedAsZeroOrOneAreNotFolded(Mode mode) {
        for (double recorded : of(0, 1)) {
            Tape tape = Tape.record(of(5), of(recorded), (x, p) ->
                    new Ad[] {p[0].times(x[0]), x[0].plus(p[0]), x[0].div(p[0]), pow(x[0], p[0]), pow(p[0], x[0])});
            assertSame(mode.value(tape, of(2), of(3)), 6, 5, 2.0 / 3, 8, 9);
            Tape square = Tape.record(of(5), of(recorded), (x, p) -> new Ad[] {p[0].times(pow(x[0], 2))});
            assertSame(mode.value(square.gradient(), of(2), of(3)), 12);
        }
    }

    @ParameterizedTest
    @EnumSource
    void similarOperationsStayDistinct(Mode mode) {
        Tape tape =
                vector(2, v -> new Ad[] {
                    v[0].plus(2), v[0].plus(3), v[0].minus(v[1]), v[1].minus(v[0]), v[0].div(0.0), v[0].div(-0.0)
                });
        assertSame(mode.value(tape, 1, 5), 3, 4, -4, 4, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY);
    }

    @ParameterizedTest
    @EnumSource
    void aConstantInASumEntersOrderZeroAlone(Mode mode) {
        Tape tape = scalar(3, v -> v[0].minus(v[1]).plus(v[1].times(v[2])).plus(5));
        assertSame(mode.value(tape, 1, 2, 3), 10);
        assertSame(mode.jacobian(tape, 1, 2, 3), 1, 2, 2);
        assertSame(mode.hessian(tape, 1, 2, 3), 0, 0, 0, 0, 0, 1, 0, 1, 0);
    }

    @ParameterizedTest
    @EnumSource
    void valuesInBranchesAndComparisonsStayLive(Mode mode) {
        Tape shared = vector(1, x -> {
            Ad u = exp(x[0]);
            return new Ad[] {ifLess(x[0], ZERO, u, x[0]), u};
        });
        assertSame(mode.value(shared, 1), 1, Math.E);
        Tape compared = scalar(2, v -> ifGreater(v[0].times(v[1]), ONE, v[0], ZERO));
        assertSame(mode.value(compared, 2, 1), 2);
        assertSame(mode.value(compared, 2, 0), 0);
    }

    @ParameterizedTest
    @EnumSource
    void noBranchIsLostWhenRecordedAgain(Mode mode) {
        Tape inner = scalar(2, v -> ifEqual(v[0], ONE, v[0].times(v[1]), ZERO)).optimize();
        assertSame(mode.value(Tape.record(of(0, 1), inner::apply), 1, 5), 5);
    }

    @Test
    void aChainOfSumsBecomesOneOperationWithTheSameBits() {
        Tape tape = scalar(
                4, v -> v[3].plus(v[0].minus(v[1]).plus(v[2])).minus(1e16).plus(v[0]));
        assertThat(tape.optimize().statistics().operations()).isEqualTo(Map.of("sum", 1));
        assertThat(tape.optimize(OptimizerOptions.defaults().withSums(false)).operationCount())
                .isEqualTo(5);
        double[] x = of(0.1, 1e16, 1e16, 3.3);
        assertThat(Mode.OPTIMIZED.value(tape, x)).isEqualTo(Mode.PLAIN.value(tape, x));
    }

    @Test
    void onlyTheBranchTakenRunsEvenWhenNestedOrShared() {
        List<Integer> ran = new ArrayList<>();
        Atomic marker = (call, x, y) -> {
            ran.add(call.id());
            y[0] = x[0] + call.id();
        };
        Tape tape = vector(2, v -> {
            Ad shared = marker.apply(100, 1, v[0])[0];
            Ad inner = ifLess(v[1], ZERO, marker.apply(1, 1, shared)[0], marker.apply(2, 1, v[0])[0]);
            return new Ad[] {ifLess(v[0], ZERO, inner, marker.apply(3, 1, v[1])[0]), ifLess(v[0], ZERO, shared, ONE)};
        });
        Evaluator evaluator = Mode.OPTIMIZED.evaluator(tape, of());
        for (UnaryOperator<double[]> form :
                List.<UnaryOperator<double[]>>of(evaluator::value, Mode.compiled(tape)::evaluate)) {
            ran.clear();
            assertSame(form.apply(of(-1, -1)), 100, 99);
            assertSame(form.apply(of(1, -1)), 2, 1);
            assertSame(form.apply(of(-2, 1)), 0, 98);
            assertThat(ran).containsExactly(100, 1, 3, 100, 2);
        }
        ran.clear();
        tape.optimize(OptimizerOptions.defaults().withSkips(false)).evaluator().value(of(1, 1));
        assertThat(ran).hasSize(4);
    }

    @ParameterizedTest
    @EnumSource
    void aLongChainOfAlternativesIsRight(Mode mode) {
        Tape tape = scalar(1, x -> {
            Ad result = ZERO;
            for (int i = 200; i > 0; i--) {
                result = ifLess(x[0], Ad.constant(i), exp(x[0].div(i)), result);
            }
            return result;
        });
        for (int i : new int[] {1, 32, 33, 34, 200}) {
            assertClose("at " + i, mode.jacobian(tape, i - 0.5), of(Math.exp((i - 0.5) / i) / i), 1e-14);
        }
    }

    @Test
    void comparisonsAndPrintsGoOnlyOnRequest() {
        Tape tape = scalar(1, x -> {
            printIfNotPositive(exp(x[0]), "", x[0], "");
            return sin(x[0]).lessThan(2) ? x[0] : ZERO;
        });
        OptimizerOptions options = OptimizerOptions.defaults();
        assertThat(tape.optimize().statistics().operations()).containsOnlyKeys("exp", "print", "sin", "less", "check");
        assertThat(tape.optimize(options.withPrints(false)).statistics().operations())
                .containsOnlyKeys("sin", "less", "check");
        assertThat(tape.optimize(options.withComparisons(false)).statistics().operations())
                .containsOnlyKeys("exp", "print");
    }

    @Test
    void prunesAndMergesThroughAtomicsAndVectors() {
        Tape tape = scalar(2, v -> {
            VecAd unread = VecAd.of(exp(v[0]), v[1]);
            unread.set(v[0], cos(v[1]));
            VecAd table = VecAd.of(3.0, 4.0);
            Ad first = Products.NUMERIC.apply(2, table.get(v[0]), log(v[1]))[0];
            Ad again = Products.NUMERIC.apply(2, table.get(v[0]), log(v[1]))[0];
            table.set(v[0], sin(v[1]));
            return first.times(again);
        });
        assertThat(tape.optimize().statistics().operations())
                .isEqualTo(Map.of("vector", 1, "load", 1, "numeric", 1, "result", 2, "mul", 1));
        assertSame(Mode.OPTIMIZED.value(tape, 1, -1), 256);
    }

    /** Generated code multiplies without tests, and must notice when one was needed, wherever the NaN goes. */
    @Test
    void aGatedProductIsRightInCompiledCodeEvenWhereItsNanWouldVanish() {
        Tape tape = Numbers.vector(3, x -> new Ad[] {pow(azmul(x[0], log(x[1])).plus(1), x[2]), x[2]});
        Kernel kernel = Mode.compiled(tape);
        assertThat(kernel.evaluate(new double[] {0, -1, 2})).containsExactly(1, 2);
        assertThat(kernel.evaluate(new double[] {2, Math.E, 2})).containsExactly(9, 2);
        assertThat(kernel.evaluate(new double[] {1, -1, 2})[0]).isNaN();
    }
}
