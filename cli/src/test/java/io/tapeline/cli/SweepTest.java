package io.tapeline.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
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
}
