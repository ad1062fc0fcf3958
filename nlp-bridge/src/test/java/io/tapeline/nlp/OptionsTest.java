package io.tapeline.nlp;

import static io.tapeline.ad.AdMath.log;
import static io.tapeline.ad.AdMath.pow;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Ipopt's options, on the built-in solver. */
class OptionsTest {
    private static final SolverOptions DEFAULTS = SolverOptions.defaults();

    private static List<Iteration> log(SolverKind kind, SolverOptions options) {
        List<Iteration> log = new ArrayList<>();
        Problems.solve(kind, Problems.hs71(), options.withListener(log::add));
        return log;
    }

    @ParameterizedTest
    @CsvSource({
        "mu_init, 2.5",
        "bound_push, 0.001",
        "bound_frac, 1d-3",
        "slack_bound_push, 0.3",
        "bound_mult_init_val, 7",
        "constr_mult_init_max, 0",
        "obj_scaling_factor, 3",
        "tau_min, 0.5",
        "barrier_tol_factor, 0.1",
        "mu_linear_decrease_factor, 0.05"
    })
    void anOptionChangesTheFirstStepsAsItDoesInIpopt(String name, String value) {
        SolverOptions options = DEFAULTS.withOption(name, value);
        List<Iteration> ours = log(SolverKind.BUILTIN, options);
        List<Iteration> ipopts = log(SolverKind.IPOPT, options);
        for (int i = 0; i < 4; i++) {
            assertThat(ours.get(i).objective()).isCloseTo(ipopts.get(i).objective(), within(1e-5));
        }
        assertThat(ours.stream().map(Iteration::objective).toList())
                .isNotEqualTo(log(SolverKind.BUILTIN, DEFAULTS).stream()
                        .map(Iteration::objective)
                        .toList());
    }

    @Test
    void theLargestGradientDecidesTheScaling() {
        SolverOptions unbalanced =
                DEFAULTS.withIpoptOption("constr_mult_init_max", 0).withIpoptOption("bound_mult_init_val", 1e-9);
        assertThat(log(SolverKind.BUILTIN, unbalanced.withIpoptOption("nlp_scaling_max_gradient", 2))
                        .get(0)
                        .dualInfeasibility())
                .isCloseTo(2, within(1e-6));
    }

    @Test
    void theAdaptiveStrategyReachesTheSameSolutionByOtherSteps() {
        List<Iteration> adaptive = log(SolverKind.BUILTIN, DEFAULTS.withIpoptOption("mu_strategy", "adaptive"));
        assertThat(adaptive.get(1).barrier())
                .isNotEqualTo(log(SolverKind.BUILTIN, DEFAULTS).get(1).barrier());
        assertThat(adaptive.get(adaptive.size() - 1).objective()).isCloseTo(Problems.HS71_OBJECTIVE, within(1e-6));
    }

    @Test
    void theAcceptableLevelEndsASolveEarly() {
        SolverOptions loose = DEFAULTS.withIpoptOption("acceptable_tol", 1e-2).withIpoptOption("acceptable_iter", 1);
        Result early = Problems.solve(SolverKind.BUILTIN, Problems.hs71(), loose);
        assertThat(early.status()).isEqualTo(Status.ACCEPTABLE);
        assertThat(early.objective()).isCloseTo(Problems.HS71_OBJECTIVE, within(0.05));
        Result later = Problems.solve(
                SolverKind.BUILTIN, Problems.hs71(), loose.withIpoptOption("acceptable_compl_inf_tol", 1e-12));
        assertThat(later.status()).isEqualTo(Status.SOLVED);
    }

    @ParameterizedTest
    @EnumSource
    void aNegativeFactorTurnsTheObjectiveRound(SolverKind kind) {
        Problem hill = Problem.record(m ->
                m.minimize(pow(m.variable("x", 0, -5, 5).minus(2), 2).unaryMinus()));
        Result result = Problems.solve(kind, hill.instance(), DEFAULTS.withIpoptOption("obj_scaling_factor", -1));
        assertThat(result.status()).isEqualTo(Status.SOLVED);
        assertThat(result.variable(0)).isCloseTo(2, within(1e-6));
    }

    /** Ipopt's own method would end the process, for lack of a library. */
    @ParameterizedTest
    @EnumSource
    void equilibrationServesBothSolvers(SolverKind kind) {
        Result result = Problems.solve(
                kind, Problems.hs71(), DEFAULTS.withIpoptOption("nlp_scaling_method", "equilibration-based"));
        assertThat(result.objective()).isCloseTo(Problems.HS71_OBJECTIVE, within(1e-6));
    }

    @Test
    void optionsForIpoptsInsideGetOneWarning() {
        List<String> warnings = new ArrayList<>();
        SolverOptions options = DEFAULTS.withWarnings(warnings::add)
                .withIpoptOption("linear_solver", "ma27")
                .withIpoptOption("ma27_pivtol", 1e-6)
                .withIpoptOption("print_level", 0);
        assertThat(Problems.solve(SolverKind.BUILTIN, Problems.hs71(), options).status())
                .isEqualTo(Status.SOLVED);
        assertThat(warnings).singleElement().asString().endsWith(": linear_solver, ma27_pivtol");
    }

    @ParameterizedTest
    @CsvSource({
        "mu_inti, 1, the nearest is mu_init",
        "linear_slover, mumps, the nearest is linear_solver",
        "mu_init, -1, above 0",
        "mu_strategy, fast, monotone or adaptive",
        "bound_frac, 0.7, at most 0.5",
        "acceptable_iter, 1.5, whole number"
    })
    void aMistakeIsRefusedByName(String name, String value, String advice) {
        assertThatThrownBy(() -> Problems.HS71.solver(SolverKind.BUILTIN, DEFAULTS.withOption(name, value)))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContainingAll(name + "=" + value, advice);
    }

    @ParameterizedTest
    @EnumSource
    void anOptionFileIsReadWhenItIsNamed(SolverKind kind, @TempDir Path folder) throws IOException {
        String text = "\uFEFF# a comment\r\n\r\nMAX_ITER 2 # and another\r\n"
                + "mu_init\t5d-1  mu_strategy \"monotone\"\r\nmax_iter 9";
        for (Charset charset : List.of(StandardCharsets.UTF_8, StandardCharsets.UTF_16LE, StandardCharsets.UTF_16BE)) {
            Path file = Files.writeString(folder.resolve("my.opt"), text, charset);
            List<Iteration> log = log(kind, DEFAULTS.withIpoptOption("option_file_name", file.toString()));
            assertThat(log).hasSize(3);
            assertThat(log.get(0).barrier()).isEqualTo(0.5);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "tol, line 2: expected an option's name and its value",
        "'tol 1,5', 'line 2: the option tol=1,5: it must be a number'",
        "option_file_name my.opt, line 2: an option file cannot name another"
    })
    void aBadOptionFileIsRefusedWithItsLine(String line, String message, @TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("my.opt"), "max_iter 5\n" + line);
        assertThatThrownBy(() -> DEFAULTS.withOption("option_file_name", file.toString()))
                .hasMessageContaining(message);
        assertThatThrownBy(() -> DEFAULTS.withOption("option_file_name", file + "x"))
                .hasMessageContaining("no such file");
    }
}
