package io.tapeline.nlp;

import static io.tapeline.ad.AdMath.cosh;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import io.tapeline.ad.Ad;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class BatchTest {
    /** The minimum is at x = p, and there is no feasible point for p above 100. */
    private final Problem problem = Problem.record(m -> {
        Ad x = m.variable("x", 0, -100, 100);
        Ad p = m.parameter("p", 0);
        m.minimize(cosh(x.minus(p).times(0.1)));
        m.atLeast("reach", x.minus(p), -1);
    });

    private final Batch<Double> batch = Batch.of(problem.instance(), (instance, p) -> instance.setParameter("p", p));

    @ParameterizedTest
    @EnumSource(SolverKind.class)
    void resultsAreInOrderAndAFailureIsOneOfThem(SolverKind kind) {
        List<Result> results = batch.withSolver(kind, SolverOptions.defaults())
                .withThreads(3)
                .solve(List.of(1.0, 500.0, Double.NaN, -7.0));

        assertThat(results)
                .extracting(Result::status)
                .containsExactly(Status.SOLVED, Status.INFEASIBLE, Status.ERROR, Status.SOLVED);
        assertThat(results.get(3).variable("x")).isCloseTo(-7, within(1e-4));
        assertThat(results.get(2).exception()).containsInstanceOf(IllegalArgumentException.class);
        assertThat(results.get(2).explanation()).contains("the parameter p is NaN");
        assertThat(results.get(2).variable("x")).isNaN();
        assertThat(results.get(2).isFeasible()).isFalse();
    }

    @Test
    void aResultHasTheBitsOfAFreshSolverWhateverCameBeforeIt() {
        for (int draw = 0; draw < 25; draw++) {
            KnownProblem known = KnownProblem.draw(new Random(draw));
            Instance base = known.instance();
            Batch.Setup<Integer> setup = (instance, seed) -> {
                Random random = new Random(seed);
                instance.setStart(Arrays.stream(instance.start.x)
                        .map(x -> x + Math.pow(10, seed % 4) * random.nextGaussian())
                        .toArray());
                if (seed % 5 == 0) {
                    instance.fixVariable(0, instance.variables.clamp(0, 1));
                }
            };
            SolverOptions options = SolverOptions.defaults().withMaxIterations(60);
            List<Result> results = Batch.of(base, setup)
                    .withSolver(SolverKind.BUILTIN, options)
                    .withThreads(2)
                    .solve(IntStream.range(0, 12).boxed().toList());
            for (int seed = 0; seed < results.size(); seed++) {
                Instance instance = base.copy();
                setup.apply(instance, seed);
                try (Solver fresh = base.problem().solver(SolverKind.BUILTIN, options)) {
                    Result expected = fresh.solve(instance);
                    assertThat(results.get(seed)
                                    + Arrays.toString(results.get(seed).variables()))
                            .as(known.name() + " " + seed)
                            .isEqualTo(expected + Arrays.toString(expected.variables()));
                }
            }
        }
    }

    @Test
    void scenariosRunAtTheSameTime() {
        CyclicBarrier all = new CyclicBarrier(3);
        Batch<Integer> meeting = Batch.of(
                problem.instance(),
                (instance, i) ->
                        assertThatCode(() -> all.await(30, TimeUnit.SECONDS)).doesNotThrowAnyException());

        assertThat(meeting.withThreads(3).solve(List.of(1, 2, 3)))
                .extracting(Result::status)
                .containsOnly(Status.SOLVED);
    }

    @Test
    void anEndlessStreamIsReadOnlyALittleAheadAndCanBeCancelled() {
        AtomicInteger read = new AtomicInteger();
        List<Double> seen = new ArrayList<>();
        batch.withThreads(2)
                .withProgress(done -> done < 3000)
                .solve(Stream.generate(() -> read.getAndIncrement() / 100.0), (p, result) -> {
                    seen.add(p);
                    assertThat(result.parameters()).containsExactly(p);
                    assertThat(read.get() - seen.size()).isLessThanOrEqualTo(512);
                });

        assertThat(seen).hasSize(3000).isSorted();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3})
    void anInterruptCancelsAndNoStoppedSolveIsHandedOver(int threads) {
        List<Status> statuses = new ArrayList<>();
        Thread caller = Thread.currentThread();
        Batch<Integer> interrupting = Batch.of(problem.instance(), (instance, i) -> {
            if (i == 20) {
                caller.interrupt();
            }
        });

        assertThatExceptionOfType(CancellationException.class)
                .isThrownBy(() -> interrupting
                        .withThreads(threads)
                        .solve(Stream.iterate(0, i -> i + 1), (i, result) -> statuses.add(result.status())));
        assertThat(Thread.interrupted()).isTrue();
        assertThat(statuses).doesNotContain(Status.STOPPED);
    }

    @Test
    void aStreamThatFailsLosesNoEarlierResult() {
        List<Double> seen = new ArrayList<>();
        assertThatExceptionOfType(NumberFormatException.class)
                .isThrownBy(() -> batch.withThreads(2)
                        .solve(Stream.of("1", "2", "three", "4").map(Double::valueOf), (p, result) -> seen.add(p)));
        assertThat(seen).containsExactly(1.0, 2.0);
    }

    @Test
    void aScenarioSeesNothingOfTheOthersOrOfLaterChangesToTheBase() {
        Instance base = problem.instance().setParameter("p", 5);
        Batch<Boolean> bounded = Batch.of(base, (instance, bound) -> {
            if (bound) {
                instance.setVariableBounds("x", 9, 10);
            }
        });
        base.setParameter("p", 50);

        assertThat(bounded.withThreads(1).solve(List.of(true, false)))
                .extracting(result -> Math.round(result.variable("x")))
                .containsExactly(9L, 5L);
    }

    @Test
    void aMistakeInTheOptionsIsThrownAndAWarningComesOnce() {
        List<String> warnings = Collections.synchronizedList(new ArrayList<>());
        SolverOptions options = SolverOptions.defaults().withWarnings(warnings::add);
        batch.withThreads(3)
                .withSolver(SolverKind.BUILTIN, options.withOption("linear_solver", "mumps"))
                .solve(Collections.nCopies(500, 1.0));

        assertThat(warnings).hasSize(1);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> batch.withSolver(SolverKind.BUILTIN, options.withOption("no_such", "1"))
                        .solve(List.of(1.0)));
        assertThatIllegalArgumentException().isThrownBy(() -> batch.withThreads(0));
    }
}
