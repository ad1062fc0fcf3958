package io.tapeline.cli.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.tapeline.nlp.SolverKind;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code solve}, {@code inspect} and {@code -AMPL}. */
class SolveTest {
    private static final Path HS71 = Path.of("../test-data/nl/hs71.nl");
    private static final List<String> AT_START = List.of("f0", "grad_norm0", "con_norm0", "jac_norm0", "hess_norm0");

    @TempDir
    Path folder;

    private static JsonNode line(Run run, int index) throws IOException {
        return new ObjectMapper().readTree(run.out().lines().toList().get(index));
    }

    private static void assertStartMatches(Path file, Map<String, String> row) throws IOException {
        JsonNode figures = Run.of("inspect", "--json", file).json();
        for (String column : AT_START) {
            if (!row.get(column).isEmpty()) {
                double expected = Double.parseDouble(row.get(column));
                assertThat(figures.get(column).asDouble(Double.NaN))
                        .as("%s of %s", column, file)
                        .isCloseTo(expected, within(1e-8 * Math.max(1, Math.abs(expected))));
            }
        }
    }

    private static void assertSolves(Path file, Map<String, String> row, String solver) throws IOException {
        double expected = Double.parseDouble(row.get("ipopt_objective"));
        assertThat(Run.of("solve", "--json", "--solver", solver, file)
                        .json()
                        .get("objective")
                        .asDouble())
                .as(file.toString())
                .isCloseTo(expected, within(1e-5 * Math.max(1, Math.abs(expected))));
    }

    @Test
    void aShareOfTheCorpusMatchesItsReference() throws IOException {
        List<Map<String, String>> rows = Run.rows(Files.readString(Run.corpus("nlp-corpus/reference.csv")));
        for (int i = 0; i < rows.size(); i += Run.SHARE) {
            Map<String, String> row = rows.get(i);
            Path file = Run.corpus("nlp-corpus/" + row.get("name") + ".nl.gz");
            assertStartMatches(file, row);
            if (row.get("ipopt_status").equals("Solve_Succeeded")
                    && Integer.parseInt(row.get("ipopt_iterations")) < 25
                    && Double.parseDouble(row.get("ipopt_seconds")) < 0.3) {
                assertSolves(file, row, "ipopt");
                assertSolves(file, row, "builtin");
            }
        }
    }

    @Test
    void everyFormatBehavesAsExpected() throws IOException {
        Map<String, String> refusals = Map.of(
                "Skipped_Complementarity",
                "complementarity",
                "Skipped_Integer",
                "integer variables",
                "Skipped_Imported_Function",
                "myerf",
                "Skipped_Logical_Constraint",
                "logical constraints");
        for (Map<String, String> row : Run.rows(Files.readString(Run.corpus("nlp-corpus/formats/reference.csv")))) {
            Path file = Run.corpus("nlp-corpus/formats/" + row.get("name") + ".nl");
            String status = row.get("ipopt_status");
            if (!row.get("jac_norm0").isEmpty() || !row.get("f0").isEmpty()) {
                assertStartMatches(file, row);
            }
            if (refusals.containsKey(status)) {
                Run.of("solve", file).assertRefused("not supported", refusals.get(status));
            } else if (status.equals("Solve_Succeeded")) {
                assertSolves(file, row, "ipopt");
                assertSolves(file, row, "builtin");
            } else if (!status.isEmpty()) {
                assertThat(Run.of("solve", "--solver", "ipopt", file).out())
                        .contains(status.startsWith("Diverging") ? "diverging" : "overdetermined");
            }
        }
    }

    @Test
    void oneBadFileDoesNotStopTheOthers() throws IOException {
        Run run = Run.of(
                "solve", "--json", "--log", "--sol-dir", folder.resolve("out"), folder.resolve("missing.nl"), HS71);
        assertThat(run.status()).isEqualTo(Commands.BAD_INPUT);
        assertThat(List.of(
                        line(run, 0).get("status").asText(),
                        line(run, 1).get("status").asText()))
                .containsExactly("unreadable", "solved");
        assertThat(run.err()).contains("no such file", "iter     objective");
        assertThat(folder.resolve("out").toFile().list()).containsExactly("hs71.sol");
        Run.of("solve", "--option", "tol=1,5", HS71).assertRefused("tol=1,5", "must be a number");
    }

    @Test
    void usesIpoptWhereItIsInstalledAndSaysWhich() throws IOException {
        assertThat(Run.of("solve", HS71).output()).contains(SolverKind.IPOPT.isAvailable() ? "(ipopt, " : "(builtin, ");
        Process without =
                Run.process(List.of("-Dtapeline.ipopt=none"), "solve", HS71).start();
        assertThat(without.inputReader().readLine()).contains("solved", "17.0140", "(builtin, ");
    }

    @Test
    void actsAsAnAmplSolver() throws IOException {
        Files.copy(HS71, folder.resolve("stub.nl"));
        assertThat(Run.of("-v").output()).startsWith("tapeline ");
        Run.of(folder.resolve("stub"), "-AMPL", "max_iter=2", "wantsol=1").output();
        assertThat(folder.resolve("stub.sol")).content().contains("iteration_limit", "objno 0 400");
        AmplMode.run(
                new PrintWriter(new StringWriter()),
                new PrintWriter(new StringWriter()),
                List.of(folder.resolve("stub.nl").toString(), "-AMPL", "max_iter=99"),
                "max_iter 1 tol = '1e-6'");
        assertThat(folder.resolve("stub.sol")).content().contains("objno 0 0", "ipopt_zL_out");
        Run.of(folder.resolve("stub"), "-AMPL", "outlev=1", "tol=x").assertRefused("tol=x");
        assertThat(folder.resolve("stub.sol"))
                .as("an old answer must not pass for a new one")
                .doesNotExist();
    }

    @Test
    void hugeAndDeepFilesGetAnAnswerOrAnErrorInASmallHeap() throws IOException, InterruptedException {
        String text = Files.readString(HS71);
        Path huge = Files.writeString(folder.resolve("huge.nl"), text.replace(" 4 2 1 0 1", "2000000000 2 1 0 1"));
        Path deep = Files.writeString(
                folder.resolve("deep.nl"), text.replace("O0 0\n", "O0 0\n" + "o16\n".repeat(1_000_000)));
        Path curved = Files.writeString(
                folder.resolve("curved.nl"), text.replace("O0 0\n", "O0 0\n" + "o41\n".repeat(1_000_000)));
        Process process = Run.process(List.of("-Xmx256m"), "inspect", huge, curved, deep)
                .redirectErrorStream(true)
                .start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(process.waitFor()).isEqualTo(Commands.BAD_INPUT);
        assertThat(output)
                .contains("huge.nl, line 2: the model is too large", "curved", "objective 16.0")
                .doesNotContain("Exception", "Error");
    }
}
