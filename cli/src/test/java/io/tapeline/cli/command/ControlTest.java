package io.tapeline.cli.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** {@code control} as a process of its own, through real pipes. */
@Timeout(60)
class ControlTest {
    private static final String STATE = "{\"state\": {\"x\": 0, \"y\": 0, \"psi\": 0, \"v\": 5}}";
    private static final String LEFT = "{\"path\": {\"x\": [0, 50], \"y\": [1, 1]}}";
    private static final String RIGHT = "{\"path\": {\"x\": [0, 50], \"y\": [-1, -1], \"t\": [0, 12.5]}}";

    @TempDir
    Path folder;

    private Process process;
    private BufferedReader out;
    private PrintWriter in;

    @AfterEach
    void end() {
        process.destroyForcibly();
    }

    @Test
    void followsPathsAndBrakesForSilenceAndEmergencies() throws IOException, InterruptedException {
        start("racing", "");
        assertBrakes(await("no_state", null));
        in.println(STATE);
        in.println("{\"steer\": 0.01}");
        assertBrakes(await("no_path", STATE));
        in.println(LEFT);
        JsonNode left = await("solved", STATE);
        assertThat(left.at("/command/steer_rate").asDouble()).isPositive();
        assertThat(left.at("/predicted/0/steer").asDouble()).isEqualTo(0.01);
        assertThat(left.get("predicted")).hasSize(11);
        assertThat(left.get("solve_us").asDouble()).isPositive();

        in.println("{\"state\": {\"x\": 0,");
        in.println("{\"state\": {\"x\": \"far\"}, \"path\": {\"x\": [0, 9], \"y\": [7, 7]}}");
        in.println(RIGHT);
        JsonNode right;
        do {
            right = await("solved", STATE);
        } while (right.at("/reference/0/y").asDouble() == 1);
        assertThat(right.at("/reference/0/y").asDouble()).isEqualTo(-1);
        assertThat(right.at("/reference/0/v").asDouble()).isEqualTo(4);
        assertThat(right.at("/command/steer_rate").asDouble()).isNegative();

        assertBrakes(await("stale_state", null));
        await("solved", STATE);
        in.println("{\"emergency_stop\": true, \"steer\": NaN}");
        await("emergency_stop", STATE);
        for (int i = 0; i < 10; i++) {
            in.println(STATE);
            assertBrakes(next());
        }
        in.println("{\"emergency_stop\": false}");
        await("solved", STATE);

        in.close();
        assertBrakes(await("stopped", null));
        assertThat(process.waitFor()).isZero();
        assertThat(folder.resolve("err"))
                .content()
                .contains(
                        "line 1 is ignored: this controller needs",
                        "is not JSON",
                        "x is the text \"far\"",
                        "counts only as an emergency stop: steer is NaN")
                .doesNotContain("Exception");
    }

    @Test
    void brakesAfterFailedSolves() throws IOException {
        start("kinematic", "max_iterations = 0");
        in.println(LEFT);
        assertBrakes(await("iteration_limit", STATE));
    }

    @Test
    void withoutPublishTheRobotPlansAndSendsNothing() throws IOException {
        start("ltv", "PUBLISH = False");
        in.println("{\"path\": {\"x\": [0, 50], \"y\": [0, 0], \"depth\": [2, 2]}}");
        String state = Stream.of("x", "y", "z", "roll", "pitch", "yaw", "u", "v", "w", "p", "q", "r", "ballast")
                .map(name -> "\"" + name + "\": 0")
                .collect(Collectors.joining(", ", "{\"state\": {", "}}"));
        JsonNode line = await("solved", state);
        assertThat(line.get("command").isNull()).isTrue();
        assertThat(line.at("/predicted/20/z").asDouble()).isCloseTo(-2, within(0.5));
    }

    private void start(String controller, String settings) throws IOException {
        Path config = Files.writeString(folder.resolve("settings.toml"), settings);
        process = Run.process(List.of(), "control", "--controller", controller, "--config", config)
                .redirectError(folder.resolve("err").toFile())
                .start();
        out = process.inputReader(StandardCharsets.UTF_8);
        in = new PrintWriter(process.getOutputStream(), true, StandardCharsets.UTF_8);
    }

    private JsonNode next() throws IOException {
        return new ObjectMapper().readTree(out.readLine());
    }

    /** Reads up to a line with this reason, sending a line before each. */
    private JsonNode await(String reason, String repeated) throws IOException {
        for (int i = 0; i < 500; i++) {
            if (repeated != null) {
                in.println(repeated);
            }
            JsonNode line = next();
            if (line.get("reason").asText().equals(reason)) {
                return line;
            }
        }
        throw new AssertionError("no line had the reason " + reason);
    }

    private static void assertBrakes(JsonNode line) {
        assertThat(line.get("status").asText()).isEqualTo("braking");
        assertThat(line.at("/command/accel").asDouble()).isNegative();
    }
}
