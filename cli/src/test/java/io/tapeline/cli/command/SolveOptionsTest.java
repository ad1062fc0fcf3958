package io.tapeline.cli.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tapeline.nlp.SolverKind;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What users of Ipopt bring along: its options, option files, scaling suffixes and integer variables. */
class SolveOptionsTest {
    private static final Path HS71 = Path.of("../test-data/nl/hs71.nl");
    /** Minimize 1e-12 (x − 3)², with a scaling factor of 1e12 on the objective. */
    private static final String TINY = String.join(
            "\n",
            "g3 1 1 0",
            " 1 0 1 0 0",
            " 0 1",
            " 0 0",
            " 0 1 0",
            " 0 0 0 1",
            " 0 0 0 0 0",
            " 0 1",
            " 0 0",
            " 0 0 0 0 0",
            "S6 1 scaling_factor",
            "0 1e12",
            "O0 0",
            "o2",
            "n1e-12",
            "o5",
            "o0",
            "v0",
            "n-3",
            "n2",
            "b",
            "3",
            "k0",
            "G0 1",
            "0 0",
            "");

    @TempDir
    Path folder;

    @ParameterizedTest
    @EnumSource
    void theScalingSuffixIsUsedWhenTheOptionAsksForIt(SolverKind kind) throws IOException {
        Path model = Files.writeString(folder.resolve("tiny.nl"), TINY);
        Run run = Run.of(model, "-AMPL", "tapeline_solver=" + kind, "nlp_scaling_method=user-scaling", "outlev=1");
        assertThat(run.output())
                .as("the scaled gradient at the start")
                .contains("0.00e+00 6.00e+00")
                .contains("(" + kind + "): solved");
        List<String> solution = Files.readAllLines(folder.resolve("tiny.sol"));
        assertThat(Double.parseDouble(solution.get(solution.indexOf("objno 0 0") - 1)))
                .isCloseTo(3, within(1e-9));
        assertThat(Run.of(model, "-AMPL", "solver=" + kind, "outlev=1").output())
                .doesNotContain("6.00e+00");
    }

    @Test
    void theBuiltinSolverTakesIpoptsOptions() {
        Run quiet = Run.of("solve", "--solver", "builtin", "--option", "print_level=0 mu_strategy=adaptive", HS71);
        assertThat(quiet.output()).contains("solved");
        assertThat(quiet.err()).isEmpty();
        Run loud = Run.of("solve", "--solver", "builtin", "--json", "--option", "print_level=5", HS71);
        assertThat(loud.output().lines()).hasSize(1);
        assertThat(loud.err()).contains("inf_pr");
        Run warned =
                Run.of("solve", "--solver", "builtin", "--option", "linear_solver=ma27 ma27_pivtol=1e-6", HS71, HS71);
        assertThat(warned.output()).contains("solved");
        assertThat(warned.err().lines()).singleElement().asString().contains("linear_solver, ma27_pivtol");
        Run.of("solve", "--solver", "builtin", "--option", "bound_psh=1", HS71)
                .assertRefused("bound_psh", "the nearest is bound_push");
    }

    @ParameterizedTest
    @EnumSource
    void anOptionFileOverrulesOtherOptions(SolverKind kind) throws IOException {
        Path file = Files.writeString(folder.resolve("my options.opt"), "max_iter 2\nwarm_start_init_point no\n");
        Run run = Run.of(
                "solve", "--solver", kind, "--option", "option_file_name=" + file, "--option", "max_iter=50", HS71);
        assertThat(run.out()).contains("iteration_limit after 2 iterations");
        Files.writeString(file, "\nmax_iter many\n");
        Run.of("solve", "--option", "option_file_name=" + file, HS71).assertRefused("line 2", "max_iter=many");
    }

    @Test
    void aWholeNumberForARealOptionPrintsNoComplaint() throws IOException {
        Process process = Run.process(
                        List.of(), "solve", "--solver", "ipopt", "--json", "--option", "mu_init=1 max_soc=2", HS71)
                .start();
        assertThat(process.inputReader().lines()).singleElement().asString().contains("solved");
    }

    @Test
    void integerVariablesAreRelaxedOnRequest() throws IOException {
        Path model = Files.writeString(
                folder.resolve("whole.nl"), Files.readString(HS71).replaceFirst(" 0 0 0 0 0", " 0 0 2 0 0"));
        Run.of("solve", model).assertRefused("integer variables (2)", "relax_integrality=yes");
        assertThat(Run.of("solve", "--relax-integers", model).output()).contains("17.0140");
        assertThat(Run.of(model, "-AMPL", "relax_integrality=1").output()).contains("17.0140");
    }

    @Test
    void aNamedLibraryThatDoesNotLoadIsAnError() throws IOException, InterruptedException {
        Path library = Files.writeString(folder.resolve("libipopt.so"), "not a library".repeat(20));
        Process process = Run.process(List.of("-Dtapeline.ipopt=" + library), "solve", HS71)
                .redirectErrorStream(true)
                .start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(process.waitFor()).isEqualTo(Commands.BAD_INPUT);
        assertThat(output).contains("could not be loaded", "invalid ELF header").doesNotContain("solved", "Exception");
    }
}
