package io.tapeline.ad;

import static io.tapeline.ad.AdMath.atan;
import static io.tapeline.ad.AdMath.cos;
import static io.tapeline.ad.AdMath.dot;
import static io.tapeline.ad.AdMath.ifLess;
import static io.tapeline.ad.AdMath.sin;
import static io.tapeline.ad.AdMath.softplus;
import static io.tapeline.ad.Numbers.of;
import static io.tapeline.ad.Numbers.vector;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class KernelTest {
    private static final Tape SMALL = vector(2, x -> new Ad[] {x[1].times(sin(x[0])), x[0]});

    /** Many values stay live across many segments. Writing a segment fails if HotSpot would not compile it. */
    @ParameterizedTest
    @ValueSource(ints = {15_000, 60_000})
    void aLargeTapeIsSplitAndGivesTheInterpretersBits(int operations) {
        Random random = new Random(1);
        Tape tape = vector(40_000, x -> {
            List<Ad> pool = new ArrayList<>(List.of(x));
            for (int i = 0; i < operations; i++) {
                Ad a = pool.get(random.nextInt(pool.size()));
                Ad b = pool.get(pool.size() - 1 - random.nextInt(i % 2 == 0 ? 300 : pool.size()));
                pool.add(i % 50 == 0 ? ifLess(a, b, sin(a), b) : i % 3 == 0 ? a.times(b) : a.minus(b));
            }
            return pool.subList(40_000 + operations / 3, pool.size()).toArray(Ad[]::new);
        });
        double[] x = random.doubles(40_000, -1, 1).toArray();
        assertThat(Mode.compiled(tape).evaluate(x)).isEqualTo(tape.evaluator().value(x));
    }

    /** Each repetition has its own constants, and now and then a call, a vector or a branch that is skipped. */
    @Test
    void aTapeThatRepeatsItselfIsCompiledAtAnySize() {
        Random random = new Random(2);
        Tape gradient = Tape.recordScalar(new double[30], x -> {
                    Ad loss = Ad.constant(0);
                    for (int row = 0; row < 3000; row++) {
                        Ad z = dot(
                                x, Ad.constants(random.doubles(x.length, -1, 1).toArray()));
                        Ad rare = row % 200 > 0
                                ? z
                                : ifLess(
                                        z,
                                        x[0],
                                        Products.RECORDED.apply(2, z, x[1])[1],
                                        VecAd.of(z, x[2]).get(Ad.constant(0)));
                        loss = loss.plus(softplus(rare));
                    }
                    return loss;
                })
                .gradient();
        Kernel kernel = gradient.compile();
        assertThat(gradient.operationCount()).isGreaterThan(300_000);
        assertThat(kernel.isWarm()).isFalse();
        assertThat(kernel.compiledShare()).isZero();
        gradient.routine().compileNow();
        assertThat(kernel.compiledShare()).isBetween(0.95, 1.0);
        for (int point = 0; point < 3; point++) {
            double[] x = random.doubles(30, -1, 1).toArray();
            assertThat(kernel.evaluate(x)).isEqualTo(gradient.evaluator().value(x));
        }
    }

    @Test
    void aLongTapeWithoutRepeatsGivesTheSameBitsInPiecesAndAsOneLine() {
        Random random = new Random(2);
        Tape tape = Tape.record(new double[20], x -> {
            Ad[] state = x.clone();
            for (int step = 0; step < 12_000; step++) {
                int i = random.nextInt(state.length);
                Ad other = state[random.nextInt(state.length)];
                state[i] = random.nextBoolean()
                        ? cos(state[i].plus(other))
                        : atan(other).minus(sin(state[i]));
            }
            return state;
        });
        double[] x = random.doubles(20, -1, 1).toArray();
        Kernel kernel = tape.compile();

        tape.routine().compileNow();
        assertThat(kernel.compiledShare()).isZero();
        assertThat(kernel.evaluate(x)).isEqualTo(tape.evaluator().value(x));
        tape.routine().straighten(Duration.ZERO);
        assertThat(kernel.compiledShare()).isOne();
        assertThat(kernel.evaluate(x)).isEqualTo(tape.evaluator().value(x));
    }

    @Test
    void worksBeforeAndAfterWarmingAndAllocatesNothing() {
        Tape tape = SMALL.optimize();
        Kernel kernel = tape.compile();
        assertThat(kernel.isWarm()).isFalse();
        double[] x = of(0.5, 3);
        double[] cold = kernel.evaluate(x);
        kernel.warmUp();
        assertThat(tape.compile().isWarm()).isTrue();
        double[] y = kernel.evaluate(x);
        assertThat(y).isEqualTo(cold).containsExactly(of(3 * Math.sin(0.5), 0.5), within(1e-15));

        assertThat(Numbers.bytesPerCall(() -> kernel.evaluate(x, y))).isZero();
    }

    @Test
    @Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    void aKernelInUseWarmsByItself() {
        Kernel kernel = SMALL.optimize().compile();
        double[] expected = kernel.evaluate(of(1, 2));
        while (!kernel.isWarm()) {
            assertThat(kernel.evaluate(of(1, 2))).isEqualTo(expected);
        }
        assertThat(kernel.evaluate(of(1, 2))).isEqualTo(expected);
    }

    @Test
    void inputsAndOutputsMayBeOneArray() {
        double[] state = of(1, 2);
        Mode.compiled(vector(2, x -> new Ad[] {x[1], x[0]})).evaluate(state, state);
        assertThat(state).containsExactly(2, 1);
    }
}
