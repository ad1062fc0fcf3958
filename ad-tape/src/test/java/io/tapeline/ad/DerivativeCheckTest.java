package io.tapeline.ad;

import static io.tapeline.ad.AdMath.exp;
import static io.tapeline.ad.Numbers.of;
import static io.tapeline.ad.Numbers.vector;
import static org.assertj.core.api.Assertions.assertThat;

import io.tapeline.ad.arrays.Elementwise;
import io.tapeline.ad.arrays.LinearSolve;
import io.tapeline.ad.arrays.MatrixProduct;
import io.tapeline.ad.atomic.Checkpoint;
import io.tapeline.ad.atomic.DerivativeCheck;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The check finds planted faults, and passes the atomic functions that we ship. */
class DerivativeCheckTest {
    private static final double[] POINT = new Random(3).doubles(30, 0.5, 2).toArray();

    static Stream<Arguments> shipped() {
        Checkpoint checkpoint =
                Checkpoint.of("inner", vector(3, v -> new Ad[] {exp(v[0].times(v[1])), v[2].plus(v[0])}));
        return Stream.of(
                Arguments.of(Elementwise.PLUS, 0, 3, 6),
                Arguments.of(Elementwise.MINUS, 0, 3, 6),
                Arguments.of(Elementwise.TIMES, 0, 3, 6),
                Arguments.of(Elementwise.DIV, 0, 3, 6),
                Arguments.of(MatrixProduct.PLAIN, 2, 8, 18),
                Arguments.of(MatrixProduct.ABSORBING, 3, 3, 8),
                Arguments.of(LinearSolve.INSTANCE, 4, 8, 24),
                Arguments.of(checkpoint, 0, 2, 3),
                Arguments.of(Products.RECORDED, 0, 2, 2));
    }

    @ParameterizedTest
    @MethodSource("shipped")
    void shippedAtomicsPass(Atomic atomic, int id, int resultCount, int argumentCount) {
        DerivativeCheck check = DerivativeCheck.of(atomic, id, resultCount, Arrays.copyOf(POINT, argumentCount), 4);
        assertThat(check.faults()).isEmpty();
        assertThat(check.missingRules()).isEmpty();
    }

    /** y = exp(a) b, with one rule off by a thousandth. */
    private record Faulty(String rule) implements Atomic {
        @Override
        public void value(AtomicCall call, double[] x, double[] y) {
            y[0] = Math.exp(x[0]) * x[1];
        }

        @Override
        public boolean forward(AtomicCall call, int k, double[][] x, double[][] y) {
            y[1][0] = (y[0][0] * x[1][0] + Math.exp(x[0][0]) * x[1][1]) * factor("forward");
            return k == 1;
        }

        @Override
        public boolean reverse(AtomicCall call, int q, double[][] x, double[][] y, double[][] w, double[][] partials) {
            partials[0][0] = w[0][0] * y[0][0];
            partials[0][1] = w[0][0] * Math.exp(x[0][0]) * factor("reverse");
            return q == 1;
        }

        @Override
        public Ad[] recordReverse(AtomicCall call, Ad[] x, Ad[] y, Ad[] w) {
            return new Ad[] {w[0].times(y[0]).times(factor("recordReverse")), w[0].times(exp(x[0]))};
        }

        @Override
        public Ad[] recordValue(AtomicCall call, Ad[] x) {
            return new Ad[] {exp(x[0]).times(x[1]).times(factor("recordValue"))};
        }

        @Override
        public int[][] jacobianSparsity(AtomicCall call) {
            return new int[][] {rule.equals("jacobianSparsity") ? new int[] {0} : new int[] {0, 1}};
        }

        @Override
        public int[][] hessianSparsity(AtomicCall call, boolean[] results) {
            return new int[][] {rule.equals("hessianSparsity") ? new int[] {0} : new int[] {0, 1}, {}};
        }

        private double factor(String name) {
            return rule.equals(name) ? 1.001 : 1;
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"forward", "reverse", "recordReverse", "recordValue", "jacobianSparsity", "hessianSparsity"})
    void aPlantedFaultIsFound(String rule) {
        DerivativeCheck check = DerivativeCheck.of(new Faulty(rule), 1, of(0.3, 2), 2);
        assertThat(check.passed()).isFalse();
        assertThat(check.faults()).singleElement().asString().startsWith(rule);
    }

    @Test
    void missingRulesAreListedButAreNoFault() {
        assertThat(DerivativeCheck.of(new Faulty("none"), 1, of(-20, 1e6), 3))
                .hasToString("Faulty passed\nmissing: forward of order 2\nmissing: reverse of order 2");
    }
}
