package io.tapeline.ad;

import static io.tapeline.ad.AdMath.azmul;
import static io.tapeline.ad.AdMath.exp;
import static io.tapeline.ad.AdMath.ifEqual;
import static io.tapeline.ad.AdMath.ifGreater;
import static io.tapeline.ad.AdMath.ifLess;
import static io.tapeline.ad.AdMath.log;
import static io.tapeline.ad.AdMath.pow;
import static io.tapeline.ad.AdMath.sin;
import static io.tapeline.ad.Numbers.assertSame;
import static io.tapeline.ad.Numbers.of;
import static io.tapeline.ad.Numbers.scalar;
import static io.tapeline.ad.Numbers.vector;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.function.BinaryOperator;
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
