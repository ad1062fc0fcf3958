package io.tapeline.cli.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SweepTest {
    @TempDir
    Path folder;

    @Test
    void ranksEveryLapAndEachIsThatOfDrive() throws IOException {
        Path track = Files.writeString(folder.resolve("bend.csv"), "x,y\n0,0\n40,2\n80,12\n120,40\n160,50\n");
        Path out = folder.resolve("ranking.csv");
        Run run = Run.of(
                "sweep",
                "--track",
                track,
                "--set",
                "max_steer=0.001,0.4",
                "--set",
                "cte_model=classic,consistent",
                "--noise",
                0.01,
                "--seed",
                "1,2",
                "--out",
                out);
        assertThat(run.output()).isEmpty();
        assertThat(run.err()).contains("Sweeping 100%", "Best: max_steer = 0.4, cte_model = consistent");

        String csv = Files.readString(out);
        assertThat(Run.column(csv, "rank")).containsExactly(1, 1, 2, 2, 3, 3, 4, 4);
        assertThat(Run.rows(csv))
                .extracting(row -> row.get("completed"))
                .startsWith("true", "true", "true", "true", "false");
        assertThat(Run.column(csv, "rms_cte")[1])
                .isEqualTo(
                        Run.of("drive", "--track", track, "--noise", 0.01, "--seed", 2, "--json")
                                .json()
                                .get("rms_cte")
                                .asDouble(),
                        within(1e-7));
    }

    @Test
    void takesListsAndTheSimulationsKeys() throws IOException {
        Path track = Files.writeString(folder.resolve("short.csv"), "x,y\n0,0\n10,1\n20,0\n");
        assertThat(Run.of(
                                "sweep",
                                "--controller",
                                "racing",
                                "--track",
                                track,
                                "--set",
                                "R=[0, 0],[1, 2.]",
                                "--set",
                                "simulation.plant=dynamic")
                        .output())
                .startsWith("rank,R,simulation.plant,mean_rms_cte,")
                .contains("\"[1, 2.0]\",dynamic,")
                .hasLineCount(3);
    }

    @Test
    void mistakesAreRefusedBeforeTheFirstLap() {
        Run.of("sweep", "--set", "N=10,1").assertRefused("N is 1", "from 2");
        Run.of("sweep", "--set", "w_ctee=1").assertRefused("nearest is w_cte");
        Run.of("sweep", "--set", "N").assertRefused("like N=8,10,15");
        Run.of("sweep", "--seed", "1,2").assertRefused("--noise");
    }

    @Test
    void anInterruptedSweepGoesOnFromItsFile() throws IOException {
        Path track = Files.writeString(folder.resolve("short.csv"), "x,y\n0,0\n20,1\n40,0\n");
        Path out = folder.resolve("ranking.csv");
        Function<String, Run> sweep = more -> Run.of(Stream.concat(
                        Stream.of("sweep", "--track", track, "--out", out, "--noise", "--seed", "1,2", "--resume"),
                        Stream.of(more.split(" ")))
                .toArray());
        assertThat(sweep.apply("--set w_cte=500,2000").err()).contains("0 of 4 laps");
        String whole = Files.readString(out);
        List<String> lines = whole.lines().toList();
        Files.write(out, List.of(lines.get(0), lines.get(1), lines.get(4)));

        assertThat(sweep.apply("--set w_cte=500,2000").err()).contains("2 of 4 laps", "2/2");
        String resumed = Files.readString(out);
        assertThat(resumed).contains(lines.get(1), lines.get(4)); // with their times, so these were not driven again
        assertThat(Run.column(resumed, "rms_cte")).isEqualTo(Run.column(whole, "rms_cte"));
        assertThat(sweep.apply("--set w_cte=500,2000").err()).contains("4 of 4 laps", "Best: ");

        for (String other : List.of(
                "--set w_cte=500",
                "--set w_cte=500,2000 --speed 9",
                "--set w_cte=500,2000 --no-clean",
                "--set w_cte=500,2000 --plant dynamic")) {
            sweep.apply(other).assertRefused("ranking.csv, line ", "not part of the sweep");
        }
        assertThat(out).hasContent(resumed);
        assertThat(sweep.apply("--set w_cte=100,500,2000").err()).contains("4 of 6 laps");
        assertThat(sweep.apply("--set N=10 --set w_cte=2000,500,100").err()).contains("6 of 6 laps");
        Files.writeString(track, "x,y\n0,0\n20,2\n40,0\n");
        sweep.apply("--set w_cte=100,500,2000").assertRefused("line 2", "not part of the sweep");
    }

    @Test
    void aFileThatIsNoRankingIsRefusedAndKept() throws IOException {
        Path out = Files.writeString(folder.resolve("notes.csv"), "a,b\n1,2\n");
        Run.of("sweep", "--resume", "--out", out).assertRefused("notes.csv, line 1", "no column completed");
        assertThat(out).hasContent("a,b\n1,2\n");
        Run.of("sweep", "--resume").assertRefused("--resume needs --out");
    }
}
