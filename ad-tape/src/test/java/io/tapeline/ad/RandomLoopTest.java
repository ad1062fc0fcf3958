package io.tapeline.ad;

import static io.tapeline.ad.AdMath.dot;
import static io.tapeline.ad.AdMath.sin;
import static io.tapeline.ad.Numbers.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.tapeline.ad.file.GraphFile;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Random programs as the bodies of loops, against the unrolled tape. {@code -Dtapeline.loops} sets how many. */
class RandomLoopTest {
    private static final double TOLERANCE = 1e-8;

    @Test
    void everyModeAgreesWithTheUnrolledTape() {
        List<String> failures = new ArrayList<>();
        for (int seed = 0; seed < Integer.getInteger("tapeline.loops", 48) && failures.size() < 20; seed++) {
            int chosen = seed;
            Optional.ofNullable(catchThrowable(() -> check(chosen))).ifPresent(e -> failures.add(chosen + ": " + e));
        }
        assertThat(failures).isEmpty();
    }

    private static void check(int seed) {
        RandomProgram program = new RandomProgram(seed, seed % 3 > 0);
        LoopForm form = LoopForm.values()[seed % 4];
        Random random = new Random(seed);
        Tape body = form.carries() ? step(program) : program.tape;
        int n = program.x.length;
        int shared = form.sharedCount(body, random.nextInt(2));
        // The program is well conditioned at its test point, so the rows and states stay close to that.
        double[][] rows = new double[new int[] {0, 1, 2, 5, form.carries() ? 9 : 35}[random.nextInt(5)]][];
        Arrays.setAll(
                rows,
                r -> Arrays.stream(program.p)
                        .skip(shared)
                        .map(p -> p + 1e-9 * random.nextDouble())
                        .toArray());
        double[] x = Mode.flat(new double[][] {program.x, Arrays.copyOf(program.p, shared)});
        boolean chained = random.nextBoolean();
        Tape looped = Tape.record(
                x,
                v -> outer(
                        form.looped(body, Arrays.copyOf(v, n), Arrays.copyOfRange(v, n, v.length), rows), v, chained));
        Tape unrolled = Tape.record(
                x,
                v -> outer(
                        form.unrolled(body, Arrays.copyOf(v, n), Arrays.copyOfRange(v, n, v.length), rows),
                        v,
                        chained));
        compareModes(form + ", ", looped, unrolled, x, program.point(looped.outputCount()));
        if (!GraphFile.format(body, GraphFile.Dialect.EXACT).contains(Products.NUMERIC.name())) {
            compareOrders(looped, unrolled, new double[][] {
                x, program.point(x.length), program.point(x.length), program.point(x.length)
            });
            if (program.suitsCppAd()) {
                assertClose(
                        "lowered",
                        Mode.PLAIN.value(Mode.throughFile(looped.jacobian(), GraphFile.Dialect.CPPAD), x),
                        Mode.PLAIN.jacobian(unrolled, x),
                        TOLERANCE);
            }
        }
    }

    /** The state hardly moves, but its derivatives are the program's. */
    private static Tape step(RandomProgram program) {
        double[] y = program.value();
        return Tape.record(program.x, program.p, (x, p) -> {
            Ad[] f = program.tape.apply(x, p);
            Ad[] next = new Ad[x.length];
            Arrays.setAll(
                    next, i -> x[i].plus(f[i % y.length].minus(y[i % y.length]).times(0.01)));
            return next;
        });
    }

    private static Ad[] outer(Ad[] results, Ad[] x, boolean chained) {
        Ad[] mixed = {sin(dot(results, results).times(1e-4)).times(x[0])};
        return chained ? mixed : LoopForm.flat(results, new Ad[] {x[0]});
    }

    private static void compareModes(String what, Tape looped, Tape unrolled, double[] x, double[] weights) {
        double[] p = {};
        double[] value = Mode.PLAIN.value(unrolled, x);
        double[] jacobian = Mode.PLAIN.jacobian(unrolled, x);
        double[] hessian = Mode.PLAIN.hessian(unrolled, x, p, weights);
        for (Mode mode : Mode.values()) {
            assertClose(what + mode, mode.value(looped, x), value, TOLERANCE);
            assertClose(what + mode, mode.jacobian(looped, x), jacobian, TOLERANCE);
            assertClose(what + mode, mode.hessian(looped, x, p, weights), hessian, TOLERANCE);
        }
        Tape stored = Mode.throughFile(looped.weightedSum().hessian(), GraphFile.Dialect.EXACT);
        assertClose(what + "file", Mode.PLAIN.value(stored, x, weights), hessian, TOLERANCE);
    }

    private static void compareOrders(Tape looped, Tape unrolled, double[][] x) {
        Evaluator ours = looped.evaluator();
        Evaluator plain = unrolled.evaluator();
        double[] expected = Numbers.byIndex(plain.forwardOrders(x), 4);
        double[] weights = new Random(1).doubles(4L * looped.outputCount()).toArray();
        assertClose("forward", Numbers.byIndex(ours.forwardOrders(x), 4), expected, TOLERANCE);
        assertClose("reverse", ours.reverse(4, weights), plain.reverse(4, weights), 100 * TOLERANCE);
        assertClose("taylor", Mode.PLAIN.value(looped.taylor(4), Numbers.byIndex(x, 4)), expected, TOLERANCE);
        assertClose(
                "third",
                Mode.PLAIN.jacobian(looped.weightedSum().hessian(), x[0]),
                Mode.PLAIN.jacobian(unrolled.weightedSum().hessian(), x[0]),
                100 * TOLERANCE);
    }
}
