package io.tapeline.ad;

import static io.tapeline.ad.AdMath.dot;
import static io.tapeline.ad.AdMath.exp;
import static io.tapeline.ad.AdMath.pow;
import static io.tapeline.ad.Numbers.assertClose;
import static io.tapeline.ad.Numbers.assertSame;
import static io.tapeline.ad.Numbers.of;
import static io.tapeline.ad.Numbers.scalar;
import static io.tapeline.ad.Numbers.vector;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Random;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Atomic functions that have {@link Atomic#recordReverse} and no numeric rule. */
class RecordedRuleTest {
    /** (a, b) → (a exp b, a b²). */
    private static final Atomic PAIR = new Atomic() {
        @Override
        public void value(AtomicCall call, double[] x, double[] y) {
            y[0] = x[0] * Math.exp(x[1]);
            y[1] = x[0] * x[1] * x[1];
        }

        @Override
        public Ad[] recordReverse(AtomicCall call, Ad[] x, Ad[] y, Ad[] w) {
            return new Ad[] {
                dot(w, new Ad[] {exp(x[1]), pow(x[1], 2)}),
                dot(w, new Ad[] {y[0], x[0].times(x[1]).times(2)})
            };
        }
    };

    /** x to a power that must be constant. Its rule calls the function itself, and reads that constant's value. */
    private static final Atomic POWER = new Atomic() {
        @Override
        public void value(AtomicCall call, double[] x, double[] y) {
            y[0] = Math.pow(x[0], x[1]);
        }

        @Override
        public Ad[] recordReverse(AtomicCall call, Ad[] x, Ad[] y, Ad[] w) {
            Ad lower = apply(1, x[0], Ad.constant(x[1].value() - 1))[0];
            return new Ad[] {w[0].times(lower).times(x[1].value()), Ad.constant(0)};
        }
    };

    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "FILE")
    void everyModeAndOrderFollowsFromTheRule(Mode mode) {
        Tape tape = vector(2, v -> PAIR.apply(2, PAIR.apply(2, v)));
        UnaryOperator<Ad[]> pair = v -> new Ad[] {v[0].times(exp(v[1])), v[0].times(pow(v[1], 2))};
        Tape plain = vector(2, v -> pair.apply(pair.apply(v)));
        double[] x = of(0.7, -0.4);
        assertClose("Jacobian", mode.jacobian(tape, x), Mode.PLAIN.jacobian(plain, x), 1e-14);
        assertClose(
                "Hessian", mode.hessian(tape, x, of(), of(2, 3)), Mode.PLAIN.hessian(plain, x, of(), of(2, 3)), 1e-14);
        double[][] curve = {x, of(1, 0), of(0.3, 0.5), of(-1, 2), of(0, 0)};
        Evaluator ours = mode.evaluator(tape, of());
        Evaluator expected = plain.evaluator();
        assertClose("forward", Mode.flat(ours.forwardOrders(curve)), Mode.flat(expected.forwardOrders(curve)), 1e-14);
        double[] weights = new Random(1).doubles(10).toArray();
        assertClose("reverse", ours.reverse(5, weights), expected.reverse(5, weights), 1e-14);
    }

    @Test
    void aRuleMayCallItsOwnFunctionAndReadConstants() {
        Tape tape = scalar(
                1, x -> POWER.apply(1, x[0], Ad.constant(2.5))[0].plus(POWER.apply(1, x[0], Ad.constant(-1.5))[0]));
        double[][] line = new double[40][1];
        line[0][0] = 2;
        line[1][0] = 1;
        Tape plain = scalar(1, x -> pow(x[0], 2.5).plus(pow(x[0], -1.5)));
        assertSame(
                Mode.flat(tape.evaluator().forwardOrders(line)),
                Mode.flat(plain.evaluator().forwardOrders(line)));
    }

    @Test
    void aRuleThatBranchesInJavaIsRefusedWhereItDoesNotHold() {
        Atomic ramp = new Atomic() {
            @Override
            public void value(AtomicCall call, double[] x, double[] y) {
                y[0] = Math.max(x[0], 0);
            }

            @Override
            public Ad[] recordReverse(AtomicCall call, Ad[] x, Ad[] y, Ad[] w) {
                return new Ad[] {x[0].greaterThan(0) ? w[0] : Ad.constant(0)};
            }
        };
        Evaluator evaluator = vector(1, x -> ramp.apply(1, x)).evaluator();
        assertSame(evaluator.gradient(of(2)), 1);
        assertThatThrownBy(() -> evaluator.gradient(of(-2))).hasMessageContaining("branches in Java");
    }

    @Test
    void sweepsAllocateNothing() {
        Evaluator evaluator = vector(2, v -> PAIR.apply(2, v)).evaluator();
        double[] x = of(0.5, 2);
        double[] product = new double[2];
        assertThat(Numbers.bytesPerCall(() -> evaluator.hessianVectorProduct(x, x, x, product)))
                .isZero();
    }
}
