package io.tapeline.cli.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tapeline.nlp.SolverKind;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class PlanTest {
    private static final Path CASES = Path.of("../test-data/mpc/kinematic-cases.csv");
    private static final String HEADER = "x,y,psi,v,cte,epsi,c0,c1,c2,c3\n";

    @TempDir
    Path folder;

    @ParameterizedTest
    @EnumSource
    void matchesEveryKinematicSolution(SolverKind solver) throws IOException {
        assertMatches(CASES, "steer", Run.of("plan", CASES, "--solver", solver));
    }

    @ParameterizedTest
    @EnumSource
    void matchesEveryRacingSolution(SolverKind solver) throws IOException {
        Path cases = CASES.resolveSibling("racing-cases.csv");
        assertMatches(
                cases,
                "steer_rate",
                Run.of(
                        "plan",
                        cases,
                        "--controller",
                        "racing",
                        "--config",
                        CASES.resolveSibling("racing-cases.toml"),
                        "--solver",
                        solver));
    }

    private static void assertMatches(Path cases, String steering, Run run) throws IOException {
        String reference = Files.readString(cases);
        String solved = run.output();
        assertThat(solved).startsWith("status,cost," + steering + ",accel,iterations,micros\n");
        assertThat(DoubleStream.of(Run.column(solved, "cost")).map(Math::log).toArray())
                .containsExactly(
                        DoubleStream.of(Run.column(reference, "cost"))
                                .map(Math::log)
                                .toArray(),
                        within(1e-6));
        for (String control : List.of(steering, "accel")) {
            assertThat(Run.column(solved, control)).containsExactly(Run.column(reference, control), within(1e-4));
        }
    }

    @Test
    void anUnsolvedCaseIsAFailure() throws IOException {
        Run run = Run.of(
                "plan",
                write("cases.csv", HEADER + "0,0,0,20,1,0,1,0,0,0\n"),
                "--config",
                write("few.toml", "max_iterations = 1"));
        assertThat(run.status()).isEqualTo(Commands.FAILED);
        assertThat(run.out()).contains("\niteration_limit,");
        assertThat(run.err()).contains("Planning 100%", "1 of 1 cases were not solved");
    }

    @Test
    void mistakesAreNamedWithTheirPlace() throws IOException {
        Run.of("plan", write("a.csv", HEADER + "0,0,0,20,1,0,1,0,0,0\n0,0,0,fast,1,0,1,0,0,0\n"))
                .assertRefused("a.csv, line 3", "v is \"fast\"");
        Run.of("plan", write("b.csv", "x,y,psi,v,cte,epsi,c0,c1,c2\n0,0,0,20,1,0,1,0,0\n"))
                .assertRefused("line 1", "c3");
        Run.of("plan", write("c.csv", "N," + HEADER + "1,0,0,0,20,1,0,1,0,0,0\n"))
                .assertRefused("line 2", "from 2 to");
        Run.of("plan", write("e.csv", "")).assertRefused("e.csv is empty");
        Run.of("plan", write("d.csv", HEADER)).assertRefused("no cases");
        Run.of("plan", folder.resolve("none.csv")).assertRefused("none.csv", "no such file");
        Run.of("plan", CASES, "--repeat", 0).assertRefused("--repeat");
    }

    private Path write(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }
}
