package io.tapeline.ad;

import static io.tapeline.ad.AdMath.azmul;
import static io.tapeline.ad.AdMath.ifGreater;
import static io.tapeline.ad.AdMath.ifLess;
import static io.tapeline.ad.AdMath.log;
import static io.tapeline.ad.AdMath.pow;
import static io.tapeline.ad.AdMath.printIfNotPositive;
import static io.tapeline.ad.AdMath.sin;
import static io.tapeline.ad.AdMath.sqrt;
import static io.tapeline.ad.Numbers.assertSame;
import static io.tapeline.ad.Numbers.of;
import static io.tapeline.ad.Numbers.scalar;
import static io.tapeline.ad.Numbers.vector;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tapeline.ad.atomic.AdArrays;
import io.tapeline.ad.atomic.Checkpoint;
import io.tapeline.ad.atomic.Discrete;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class AtomicTest {
    private static final Ad ZERO = Ad.constant(0);

    private static Tape applied(Atomic atomic) {
        return vector(2, v -> atomic.apply(2, v));
    }

    @ParameterizedTest
    @EnumSource
    void aPrunedArgumentDoesNotLeakThroughTheReverseRule(Mode mode) {
        for (double recordedAt : of(0.5, -1)) {
            Tape tape = Tape.record(of(1, recordedAt), v ->
                            new Ad[] {Products.NUMERIC.apply(2, v[0], log(v[1]))[0]})
                    .optimize();
            assertSame(mode.jacobian(tape, 3, 2), 6, 0);
            assertSame(mode.hessian(tape, 3, 2), 2, 0, 0, 0);
        }
    }

    @ParameterizedTest
    @EnumSource
    void aResultOfParametersIsRecomputedWhenTheyChange(Mode mode) {
        Tape tape = Tape.record(of(1), of(2), (x, p) -> {
            Ad[] mixed = Products.NUMERIC.apply(2, p[0], x[0]);
            Ad[] fixed = Products.NUMERIC.apply(2, Ad.constant(4), p[0]);
            assertThat(Stream.of(mixed[0], mixed[1], fixed[0], fixed[1], ZERO).map(Ad::kind))
                    .containsExactly(Kind.PARAMETER, Kind.VARIABLE, Kind.CONSTANT, Kind.PARAMETER, Kind.ZERO);
            return new Ad[] {mixed[0], mixed[1], fixed[0], fixed[1]};
        });
        assertSame(mode.value(tape, of(5), of(3)), 9, 15, 16, 12);
        assertSame(mode.jacobian(tape, of(5), of(3)), 0, 3, 0, 0);
        Tape swapped = Tape.record(of(1), of(1), (x, p) -> tape.apply(p, x));
        assertSame(mode.jacobian(swapped, of(3), of(5)), 6, 5, 0, 4);
    }

    @ParameterizedTest
    @EnumSource
    void anAtomicInABranchNotTakenDoesNoHarm(Mode mode) {
        for (Atomic atomic : List.of(Products.NUMERIC, Products.RECORDED)) {
            Tape tape = scalar(1, x -> ifGreater(x[0], ZERO, atomic.apply(2, x[0], sqrt(x[0]))[1], x[0].times(x[0])));
            assertSame(mode.jacobian(tape, -3), -6);
            assertSame(mode.hessian(tape, -3), 2);
            assertSame(mode.hessian(tape, 4), 0.375);
        }
    }

    @ParameterizedTest
    @EnumSource
    void aCheckpointDoesNotTurnZeroTimesInfinityIntoZero(Mode mode) {
        Checkpoint root = Checkpoint.of("root", scalar(1, x -> sqrt(x[0])));
        assertSame(mode.jacobian(scalar(1, x -> pow(root.apply(x)[0], 2)), 0), Double.NaN);
        Tape inner = scalar(1, x -> root.apply(new Ad[] {pow(x[0], 2)})[0]);
        assertSame(mode.jacobian(inner, 0), Double.NaN);
        assertThat(inner.evaluator().findNonFinite(of(0), 1).orElseThrow().operator())
                .isEqualTo("root");
    }

    @Test
    void aNanIsFoundBesideAnAtomicWithoutAForwardRule() {
        Atomic copy = (call, x, y) -> y[0] = x[0];
        Tape tape = scalar(2, v -> copy.apply(1, v[0].plus(sqrt(v[1])))[0]);
        assertThat(tape.evaluator().findNonFinite(of(1, 0), 1).orElseThrow().operator())
                .isEqualTo("sqrt");
    }

    /** A weight that happens to be 0 still has a derivative. */
    @ParameterizedTest
    @EnumSource
    void aZeroFactorKeepsItsMixedDerivative(Mode mode) {
        Tape tape = scalar(2, v -> azmul(v[0], Products.NUMERIC.apply(2, v[1], v[1])[0]));
        assertSame(mode.hessian(tape, 0, 3), 0, 6, 6, 0);
        assertSame(mode.jacobian(tape.gradient(), 0, 3), 0, 6, 6, 0);
    }

    @Test
    void onlyTheValueIsRequiredAndAMissingRuleIsNamed() {
        final class Hypot implements Atomic {
            @Override
            public void value(AtomicCall call, double[] x, double[] y) {
                y[0] = Math.hypot(x[0], x[1]) + call.id();
            }
        }
        Tape tape = vector(2, v -> new Hypot().apply(10, 1, v));
        Evaluator evaluator = tape.evaluator();
        assertSame(evaluator.value(of(3, 4)), 15);
        assertSame(Mode.COMPILED.value(tape, 3, 4), 15);
        assertThatThrownBy(() -> evaluator.forward(1, of(1, 0)))
                .hasMessage("the atomic function \"Hypot\" has no forward rule for order 1");
        assertThatThrownBy(() -> evaluator.gradient(of(3, 4)))
                .hasMessageContaining("\"Hypot\" has no reverse rule for order 1");
        assertThatThrownBy(tape::gradient).hasMessageContaining("\"Hypot\" has no reverse rule for order 1");
    }

    @Test
    void thirdDerivativeTapesNeedTheRuleOnAd() {
        Function<Atomic, Tape> third = atomic -> scalar(1, x -> atomic.apply(2, x[0], x[0].times(x[0]))[1])
                .gradient()
                .gradient()
                .gradient();
        assertSame(Mode.COMPILED.value(third.apply(Products.RECORDED), 5), 6);
        assertThatThrownBy(() -> third.apply(Products.NUMERIC))
                .hasMessageContaining("\"numeric\" has no recordReverse rule");
    }

    @Test
    void aBadPatternIsNamed() {
        Atomic bad = new Atomic() {
            @Override
            public void value(AtomicCall call, double[] x, double[] y) {}

            @Override
            public int[][] jacobianSparsity(AtomicCall call) {
                return new int[][] {{0}, {2}};
            }
        };
        assertThatThrownBy(() -> applied(bad).optimize())
                .hasMessageContaining("[2] in row 1, but there are 2 arguments");
    }

    @Test
    void warmingDoesNotCallAtomicsOrPrint() {
        AtomicInteger calls = new AtomicInteger();
        Tape tape = scalar(1, x -> {
            printIfNotPositive(x[0], "at ", x[0], ";");
            return VecAd.of(1.0, 2.0)
                    .get(Discrete.of("counted", v -> calls.incrementAndGet() % 2)
                            .apply(x[0]));
        });
        ByteArrayOutputStream printed = new ByteArrayOutputStream();
        Kernel kernel = tape.compile();
        kernel.setPrintStream(new PrintStream(printed, true, StandardCharsets.UTF_8));
        kernel.warmUp();
        assertSame(kernel.evaluate(of(-1)), 1);
        assertThat(calls).hasValue(2);
        assertThat(printed).hasToString("at -1.0;");
    }

    @Test
    void aCheckpointIsOneOperationAndPassesOnItsEffects() {
        Tape step = Tape.record(of(1), of(2), (x, p) -> {
            printIfNotPositive(x[0], "<", p[0], ">");
            return new Ad[] {x[0].lessThan(9) ? sin(x[0]).times(p[0]) : ZERO};
        });
        Checkpoint checkpoint = Checkpoint.of("step", step);
        Tape twice = Tape.record(of(1, 3), v -> checkpoint.apply(checkpoint.apply(new Ad[] {v[0]}), new Ad[] {v[1]}));
        assertThat(twice.statistics().operations()).containsEntry("step", 2).doesNotContainKey("sin");
        Evaluator evaluator = twice.evaluator();
        ByteArrayOutputStream printed = new ByteArrayOutputStream();
        evaluator.setPrintStream(new PrintStream(printed, true, StandardCharsets.UTF_8));
        double inner = 2 * Math.sin(10);
        assertSame(evaluator.gradient(of(10, 7)), 14 * Math.cos(inner) * Math.cos(10), Math.sin(inner));
        assertThat(evaluator.changedComparisons()).isOne();
        assertThat(printed).hasToString("<7.0>");
    }

    @Test
    void eightThreadsShareOneTapeAndOneCheckpoint() throws InterruptedException, ExecutionException {
        Checkpoint step = Checkpoint.of("step", vector(2, v ->
                new Ad[] {sin(v[1]), v[0].times(v[1]).plus(0.3)}));
        Tape tape = scalar(2, v -> {
            Ad[] state = v;
            for (int i = 0; i < 20; i++) {
                state = AdArrays.solve(new Ad[][] {Ad.constants(2, 1), {state[0], Ad.constant(3)}}, step.apply(state));
            }
            return VecAd.of(state).get(ifLess(v[0], v[1], ZERO, Ad.constant(1)));
        });
        Tape gradient = tape.gradient();
        List<Callable<double[]>> jobs = IntStream.range(0, 64)
                .<Callable<double[]>>mapToObj(i -> () -> Mode.flat(new double[][] {
                    Mode.PLAIN.hessian(tape, i / 64.0, 0.5), gradient.compile().evaluate(of(i / 64.0, 0.5))
                }))
                .toList();
        ExecutorService threads = Executors.newFixedThreadPool(8);
        List<Future<double[]>> parallel = threads.invokeAll(jobs);
        threads.shutdown();
        for (int i = 0; i < jobs.size(); i++) {
            double[] serial = Mode.flat(
                    new double[][] {Mode.PLAIN.hessian(tape, i / 64.0, 0.5), Mode.PLAIN.value(gradient, i / 64.0, 0.5)
                    });
            assertThat(parallel.get(i).get()).isEqualTo(serial);
        }
    }

    @Test
    void sweepsThroughCallsAllocateNothing() {
        Checkpoint inner = Checkpoint.of("inner", applied(Products.NUMERIC));
        Evaluator evaluator = scalar(
                        2, v -> VecAd.of(AdArrays.times(inner.apply(v), v)).get(v[0]))
                .evaluator();
        double[] x = of(0.5, 2);
        double[] weights = of(1);
        double[][] hessian = new double[2][2];
        assertThat(Numbers.bytesPerCall(() -> evaluator.hessian(x, weights, hessian)))
                .isZero();
    }
}
