package io.tapeline.ad;

import static io.tapeline.ad.AdMath.exp;
import static io.tapeline.ad.AdMath.logGamma;
import static io.tapeline.ad.AdMath.sin;
import static io.tapeline.ad.Numbers.assertClose;
import static io.tapeline.ad.Numbers.of;
import static io.tapeline.ad.Numbers.scalar;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tapeline.ad.atomic.Checkpoint;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What high orders cost, and where they end. */
class HighOrdersTest {
    private static final Tape PRODUCT = scalar(2, v -> v[0].times(v[1]));

    @ParameterizedTest
    @ValueSource(ints = {8, 18, 100})
    void aProductTakesAboutTheSquareOfTheOrder(int q) {
        assertThat(PRODUCT.taylor(q).operationCount()).isBetween(q * q, q * q + 4 * q);
    }

    /** Doubling the orders multiplies a cubic by about 8. */
    @ParameterizedTest
    @MethodSource("io.tapeline.ad.OperatorTest#operators")
    void everyOperatorGrowsAtMostAsTheCube(Operator op) {
        Checkpoint inner = Checkpoint.of("inner", scalar(2, v -> op.ours().apply(v[0], v[1])));
        Tape tape = scalar(2, v -> inner.apply(v)[0]);
        Tape high = tape.taylor(20);
        assertThat(high.operationCount())
                .isLessThanOrEqualTo(12 * tape.taylor(10).operationCount());
        double[][] curve = new double[20][];
        Arrays.setAll(
                curve,
                k -> k == 0 ? of(op.name().equals("acosh") ? 1.6 : 0.6, 1.7) : of(Math.pow(0.2, k), Math.pow(-0.1, k)));
        assertClose(
                op.name(),
                Mode.PLAIN.value(high, Numbers.byIndex(curve, 20)),
                Mode.flat(tape.evaluator().forwardOrders(curve)),
                1e-13);
    }

    @Test
    void ordersBeyondTheLimitAreRefused() {
        Evaluator evaluator = PRODUCT.evaluator();
        for (int order : new int[] {10_002, Integer.MAX_VALUE}) {
            List<Runnable> calls = List.of(
                    () -> evaluator.setOrderCapacity(order),
                    () -> evaluator.findNonFinite(of(1, 2), order),
                    () -> evaluator.forward(order, of(1, 2)),
                    () -> evaluator.forwardDirections(order, new double[1][2]),
                    () -> PRODUCT.taylor(order));
            calls.forEach(call -> assertThatThrownBy(call::run).hasMessageContaining("the highest order is 10000"));
        }
        evaluator.setOrderCapacity(10_001);
        assertThat(evaluator.findNonFinite(of(1, 2), 2000)).isEmpty();
        assertThatThrownBy(() -> scalar(1, x -> logGamma(x[0])).evaluator().forwardOrders(new double[2000][1]))
                .hasMessageContaining("the highest order is 1000");
    }

    @Test
    void ordersThatCannotFitAreRefused() {
        Tape chain = scalar(
                1,
                x -> Stream.iterate(x[0], AdMath::sin)
                        .skip(2_000_000)
                        .findFirst()
                        .orElseThrow());
        assertThatThrownBy(() -> chain.evaluator().setOrderCapacity(10_000))
                .hasMessageContaining("ask for fewer orders");
        assertThatThrownBy(() -> scalar(1, x -> sin(exp(x[0]))).taylor(10_000))
                .hasMessageContaining("ask for fewer orders");
    }
}
