package io.tapeline.ad;

import static io.tapeline.ad.Numbers.of;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Taylor coefficients to order 6 against values computed at 60 digits. */
class TaylorCasesTest {
    private static final int ORDERS = 7;

    record Case(Operator operator, double[] x, double[] y, double[] z) {
        Tape tape() {
            return Numbers.scalar(2, v -> operator.ours().apply(v[0], v[1]));
        }

        double tolerance() {
            return 1e-11 * Arrays.stream(z).map(Math::abs).max().orElseThrow();
        }

        @Override
        public String toString() {
            return operator + " at " + x[0];
        }
    }

    static Stream<Case> cases() throws IOException {
        return Files.readAllLines(Path.of("../test-data/ad/taylor-cases.csv")).stream()
                .skip(1)
                .map(line -> line.split(","))
                .map(cells -> new Case(Operator.named(cells[0]), at(cells, 0), at(cells, 1), at(cells, 2)));
    }

    private static double[] at(String[] cells, int group) {
        return Arrays.stream(cells, 1 + group * ORDERS, 1 + (group + 1) * ORDERS)
                .mapToDouble(cell -> cell.isEmpty() ? 0 : Double.parseDouble(cell))
                .toArray();
    }

    @ParameterizedTest
    @MethodSource("cases")
    void forwardSweepsMatch(Case c) {
        for (Mode mode : Mode.values()) {
            Evaluator evaluator = mode.evaluator(c.tape(), of());
            for (int k = 0; k < ORDERS; k++) {
                assertThat(evaluator.forward(k, of(c.x[k], c.y[k]))[0]).isCloseTo(c.z[k], within(c.tolerance()));
            }
            assertThat(mode.value(c.tape().taylor(ORDERS), Mode.flat(new double[][] {c.x, c.y})))
                    .containsExactly(c.z, within(c.tolerance()));
        }
    }

    /** Doubling t multiplies order k by 2^k. */
    @ParameterizedTest
    @MethodSource("cases")
    void severalDirectionsMatch(Case c) {
        Evaluator evaluator = c.tape().evaluator();
        evaluator.forward(0, of(c.x[0], c.y[0]));
        for (int k = 1; k < ORDERS; k++) {
            double[][] z = evaluator.forwardDirections(k, new double[][] {
                {c.x[k] * (1 << k), c.y[k] * (1 << k)}, {0, 0}, {c.x[k], c.y[k]}
            });
            assertThat(of(z[0][0] / (1 << k), z[1][0], z[2][0]))
                    .containsExactly(of(c.z[k], 0, c.z[k]), within(c.tolerance()));
        }
    }

    /** By the chain rule, k z_k = Σ j x_j ∂z_k/∂x_j, summed over both arguments. */
    @ParameterizedTest
    @MethodSource("cases")
    void reverseSweepsMatch(Case c) {
        Arrays.stream(Mode.values()).forEach(mode -> checkReverse(c, mode.evaluator(c.tape(), of())));
    }

    private static void checkReverse(Case c, Evaluator evaluator) {
        evaluator.forward(0, of(c.x[0], c.y[0]));
        for (int k = 1; k < ORDERS; k++) {
            evaluator.forward(k, of(c.x[k], c.y[k]));
            double[] weights = new double[k + 1];
            weights[k] = 1;
            double[] partials = evaluator.reverse(k + 1, weights);
            double sum = 0;
            for (int j = 1; j <= k; j++) {
                sum += j * (c.x[j] * partials[j] + c.y[j] * partials[k + 1 + j]);
            }
            assertThat(sum / k).isCloseTo(c.z[k], within(c.tolerance()));
            double[] byOrderZero = evaluator.reverse(k + 1, of(1));
            for (int j = 0; j <= k; j++) {
                assertThat(byOrderZero[j]).isEqualTo(partials[k - j]);
            }
        }
    }

    /** Derivative k of t → f(x(t), y(t)) at 0 is k! z_k. */
    @ParameterizedTest
    @MethodSource("cases")
    void derivativeTapesOfDerivativeTapesMatch(Case c) {
        Tape tape = Numbers.scalar(1, t -> c.operator.ours().apply(polynomial(c.x, t[0]), polynomial(c.y, t[0])));
        double factorial = 1;
        for (int k = 0; k < ORDERS; factorial *= ++k, tape = tape.gradient()) {
            double interpreted = Mode.PLAIN.value(tape, 0)[0];
            assertThat(interpreted / factorial).isCloseTo(c.z[k], within(c.tolerance()));
            assertThat(Mode.COMPILED.value(tape, 0)).containsExactly(interpreted);
        }
    }

    private static Ad polynomial(double[] coefficients, Ad t) {
        Ad sum = Ad.constant(coefficients[ORDERS - 1]);
        for (int k = ORDERS - 2; k >= 0; k--) {
            sum = sum.times(t).plus(coefficients[k]);
        }
        return sum;
    }
}
