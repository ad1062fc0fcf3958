package io.tapeline.ad;

import static io.tapeline.ad.Numbers.assertClose;
import static io.tapeline.ad.Numbers.of;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.tapeline.ad.file.GraphFile;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Set {@code -Dtapeline.programs=100000} for the long run. */
class RandomProgramTest {
    private static final double TOLERANCE = 1e-9;

    @Test
    void everyModeAgreesWithCommonsMath() {
        List<String> failures = new ArrayList<>();
        for (long seed = 0; seed < Integer.getInteger("tapeline.programs", 400) && failures.size() < 20; seed++) {
            long chosen = seed;
            Optional.ofNullable(catchThrowable(() -> check(chosen))).ifPresent(e -> failures.add(chosen + ": " + e));
        }
        assertThat(failures).isEmpty();
    }

    private static void check(long seed) {
        RandomProgram program = new RandomProgram(seed);
        Tape tape = program.tape;
        double[] weights = program.point(tape.outputCount());
        weights[0] *= seed % 2;
        for (Mode mode : Mode.values()) {
            String what = mode + ", seed " + seed;
            assertClose(what, mode.value(tape, program.x, program.p), program.value(), TOLERANCE);
            assertClose(what, mode.jacobian(tape, program.x, program.p), program.jacobian(), TOLERANCE);
            assertClose(what, mode.hessian(tape, program.x, program.p, weights), program.hessian(weights), TOLERANCE);
        }
        checkLowered(program, "lowered, seed " + seed);
        checkHigherOrders(program, "orders, seed " + seed);
    }

    private static void checkLowered(RandomProgram program, String what) {
        if (program.suitsCppAd()) {
            Tape lowered = Mode.throughFile(program.tape, GraphFile.Dialect.CPPAD);
            assertClose(what, Mode.PLAIN.value(lowered, program.x, program.p), program.value(), TOLERANCE);
            assertClose(what, Mode.PLAIN.jacobian(lowered, program.x, program.p), program.jacobian(), TOLERANCE);
        }
        Tape derivative = Mode.throughFile(program.tape.jacobian(), GraphFile.Dialect.EXACT);
        assertClose(what, Mode.PLAIN.value(derivative, program.x, program.p), program.jacobian(), TOLERANCE);
    }

    /** Sweeps of the plain tape, which the Taylor tape and the reverse sweep of the optimized tape must match. */
    private static void checkHigherOrders(RandomProgram program, String what) {
        int n = program.x.length;
        int m = program.tape.outputCount();
        double[][] x = {program.x, program.point(n), program.point(n), program.point(n)};
        double[][] y = Mode.PLAIN.evaluator(program.tape, program.p).forwardOrders(x);
        assertClose(
                what,
                Mode.COMPILED.value(program.tape.taylor(3), Numbers.byIndex(x, 3), program.p),
                Numbers.byIndex(y, 3),
                TOLERANCE);
        if (!GraphFile.format(program.tape, GraphFile.Dialect.EXACT).contains(Products.NUMERIC.name())) {
            assertClose(
                    what,
                    Mode.PLAIN.value(program.tape.taylor(4), Numbers.byIndex(x, 4), program.p),
                    Numbers.byIndex(y, 4),
                    TOLERANCE);
        }

        Evaluator optimized = Mode.OPTIMIZED.evaluator(program.tape, program.p);
        assertClose(what, optimized.forwardOrders(x)[3], y[3], TOLERANCE);
        double[] weights = program.point(m);
        double[] partials = optimized.reverse(4, weights);
        double byReverse = 0;
        for (int entry = 0; entry < 3 * n; entry++) { // 3 y_3 = Σ k x_k ∂y_3/∂x_k
            int k = 1 + entry % 3;
            byReverse += k * x[k][entry / 3] * partials[entry / 3 * 4 + 3 - k] / 3;
        }
        double byForward =
                IntStream.range(0, m).mapToDouble(i -> weights[i] * y[3][i]).sum();
        assertClose(what, of(byReverse), of(byForward), 100 * TOLERANCE);
    }
}
