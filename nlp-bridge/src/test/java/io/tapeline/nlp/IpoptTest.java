package io.tapeline.nlp;

import static io.tapeline.ad.AdMath.pow;
import static io.tapeline.nlp.Problems.bowl;
import static io.tapeline.nlp.Problems.hs71;
import static io.tapeline.nlp.Problems.solve;
import static io.tapeline.nlp.SolverKind.IPOPT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.within;

import io.tapeline.ad.Ad;
import java.io.IOException;
import java.lang.ref.WeakReference;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The traps that are Ipopt's own. */
class IpoptTest {
    private static final SolverOptions DEFAULTS = SolverOptions.defaults();

    /** Run in a process of its own, to see its folder and its native output. */
    public static void main(String[] arguments) {
        if (arguments.length == 0) {
            System.out.print(solve(IPOPT, hs71()).status());
            return;
        }
        for (SolverOptions bad : List.of(
                DEFAULTS.withIpoptOption("no_such_option", 1),
                DEFAULTS.withIpoptOption("mu_init", -1),
                DEFAULTS.withIpoptOption("linear_solver", "ma27"))) {
            System.out.println(catchThrowable(() -> solve(IPOPT, bowl(), bad)));
        }
    }

    @Test
    void aStrayOptionFileIsIgnoredAndNothingIsPrinted(@TempDir Path folder) throws IOException, InterruptedException {
        Files.writeString(folder.resolve("ipopt.opt"), "max_iter 1\nprint_level 5\n");
        assertThat(outputOfMain(folder)).isEqualTo("solved");
    }

    private static String outputOfMain(Path folder, String... arguments) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "--enable-native-access=ALL-UNNAMED",
                "-Dtapeline.ipopt=" + System.getProperty("tapeline.ipopt", ""),
                "-cp",
                System.getProperty("java.class.path"),
                IpoptTest.class.getName()));
        command.addAll(List.of(arguments));
        Process process = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(process.waitFor()).as(output).isZero();
        return output;
    }

    @Test
    void optionsReachIpopt() {
        Result approximate = solve(IPOPT, hs71(), DEFAULTS.withLimitedMemory(true));
        assertThat(approximate.objective()).isCloseTo(Problems.HS71_OBJECTIVE, within(1e-6));
        List<Iteration> log = new ArrayList<>();
        solve(IPOPT, hs71(), DEFAULTS.withIpoptOption("mu_init", 0.25).withListener(log::add));
        assertThat(log.get(0).barrier()).isEqualTo(0.25);
    }

    @Test
    void badOptionsAreErrorsThatNameThem(@TempDir Path folder) throws IOException, InterruptedException {
        assertThat(outputOfMain(folder, "bad options"))
                .contains(
                        "IllegalArgumentException: Ipopt refused the option no_such_option",
                        "mu_init = -1 (an int)",
                        "linear_solver = ma27");
        assertThatThrownBy(() -> DEFAULTS.withIpoptOption("mu_init", Double.NaN))
                .hasMessageContaining("NaN");
        assertThatThrownBy(() -> DEFAULTS.withIpoptOption("MAX_CPU_TIME", 1.0)).hasMessageContaining("withTimeLimit");
        assertThatThrownBy(() -> DEFAULTS.withIpoptOption("warm_start_same_structure", "yes"))
                .hasMessageContaining("warm start");
    }

    @Test
    void tooManyEqualitiesLeaveNoFalseOutputs() {
        Problem problem = Problems.of(2, v -> new Ad[] {v[0].plus(7), v[0].minus(1), v[1], v[0].plus(v[1])});
        Result result = solve(IPOPT, problem.instance());
        assertThat(result.status()).isEqualTo(Status.OVERDETERMINED);
        assertThat(result.objective()).isEqualTo(7);
        assertThat(result.isFeasible()).isFalse();
        assertThat(result.constraintMultiplier(0)).isNaN();
    }

    @Test
    void theDeadlineCoversWaitingForAnotherThread() {
        SolverOptions hurried = DEFAULTS.withTimeLimit(Duration.ofMillis(20));
        AtomicReference<Result> waiter = new AtomicReference<>();
        solve(IPOPT, bowl(), DEFAULTS.withListener(iteration -> {
            waiter.set(CompletableFuture.supplyAsync(() -> solve(IPOPT, hs71(), hurried))
                    .join());
            return false;
        }));
        assertThat(waiter.get().status()).isEqualTo(Status.TIME_LIMIT);
        assertThat(waiter.get().variables()).containsExactly(1, 5, 5, 1);
    }

    @Test
    void callbacksSurviveGarbageCollection() {
        Result result = solve(IPOPT, bowl(), DEFAULTS.withListener(iteration -> {
            System.gc();
            return true;
        }));
        assertThat(result.status()).isEqualTo(Status.SOLVED);
    }

    @Test
    void aClosedSolverHoldsOnToNothing() throws InterruptedException {
        WeakReference<?> listener = listenerOfAFinishedSolve();
        for (int i = 0; i < 50 && listener.get() != null; i++) {
            System.gc();
            Thread.sleep(10);
        }
        assertThat(listener.get()).isNull();
    }

    private static WeakReference<?> listenerOfAFinishedSolve() {
        List<String> lines = new ArrayList<>();
        Problem problem = Problem.record(m -> m.minimize(pow(m.variable("a", 1), 2)));
        try (Solver solver = problem.solver(
                SolverKind.IPOPT, SolverOptions.defaults().withListener(IterationListener.log(lines::add)))) {
            assertThat(solver.solve(problem.instance()).status()).isEqualTo(Status.SOLVED);
        }
        return new WeakReference<>(lines);
    }
}
