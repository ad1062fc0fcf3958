package io.tapeline.ad;

import static io.tapeline.ad.AdMath.ifLess;
import static io.tapeline.ad.AdMath.sin;
import static io.tapeline.ad.Numbers.of;
import static io.tapeline.ad.Numbers.vector;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class KernelTest {
    private static final Tape SMALL = vector(2, x -> new Ad[] {x[1].times(sin(x[0])), x[0]});

    /** Many values stay live across many segments. Writing a segment fails if HotSpot would not compile it. */
    @Test
    void aLargeTapeIsSplitAndGivesTheInterpretersBits() {
        Random random = new Random(1);
        Tape tape = vector(40_000, x -> {
            List<Ad> pool = new ArrayList<>(List.of(x));
            for (int i = 0; i < 60_000; i++) {
                Ad a = pool.get(random.nextInt(pool.size()));
                Ad b = pool.get(pool.size() - 1 - random.nextInt(i % 2 == 0 ? 300 : pool.size()));
                pool.add(i % 50 == 0 ? ifLess(a, b, sin(a), b) : i % 3 == 0 ? a.times(b) : a.minus(b));
            }
            return pool.subList(60_000, pool.size()).toArray(Ad[]::new);
        });
        double[] x = random.doubles(40_000, -1, 1).toArray();
        assertThat(Mode.compiled(tape).evaluate(x)).isEqualTo(tape.evaluator().value(x));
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
