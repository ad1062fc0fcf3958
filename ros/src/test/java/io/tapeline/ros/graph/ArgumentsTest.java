package io.tapeline.ros.graph;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ArgumentsTest {
    @TempDir
    Path folder;

    private static Arguments of(String words) {
        return new Arguments(List.of(words.split(" ")), "tapeline", "");
    }

    @ParameterizedTest
    @CsvSource({
        "--speed 3, state, /state",
        "__ns:=auv, state, /auv/state",
        "__ns:=/auv/ state:=~in, state, /auv/tapeline/in",
        "--ros-args -r __ns:=/a -r __node:=b -r /cmd:=~/out, /cmd, /a/b/out",
        "--ros-args --remap cmd:=first -r cmd:=second, /cmd, /first",
        "--ros-args -r other:cmd:=no -r tapeline:rostopic://cmd:=yes, cmd, /yes",
        "--ros-args -p cmd:=3 --log-level info, cmd, /cmd"
    })
    void namesResolveAsInRos(String words, String topic, String resolved) {
        assertThat(of(words).resolve(topic)).isEqualTo(resolved);
    }

    @Test
    void aRemappingThatMatchesNothingIsKnown() {
        Arguments arguments = of("/end_rac:=/stop cmd:=out");
        arguments.resolve("/end_race");
        arguments.resolve("/cmd");
        assertThat(arguments.unusedRemappings()).containsExactly("/end_rac");
    }

    @Test
    void parametersComeInOrderAndOtherArgumentsAreLeft() throws IOException {
        Path file = Files.writeString(folder.resolve("p.yaml"), """
                /**:
                  ros__parameters: {a: 1, b: 1, c: 1}
                car:
                  tapeline:
                    ros__parameters:
                      b: 1e-3
                      Q: [1.0, 2]
                other:
                  ros__parameters: {a: 9}
                """);
        Arguments arguments = of(
                "ros2 --ros-args -r __ns:=/car -p a:=0 --params-file " + file + " -p c:=True -- --preset oval _d:=map");

        assertThat(arguments.parameters())
                .isEqualTo(Map.of("a", 1, "b", 1e-3, "Q", List.of(1.0, 2), "c", true, "d", "map"));
        assertThat(arguments.others).containsExactly("ros2", "--preset", "oval");
    }

    @ParameterizedTest
    @CsvSource({
        "--ros-args --preset oval, put it before --ros-args",
        "--ros-args -p speed=3, needs name:=value",
        "--ros-args -r, needs a value",
        "a:=b<c, no name for a topic",
        "publish:=false, write _publish:=false",
        "-p V_MAX:=3, --ros-args -p V_MAX:=3",
        "__name:=1st, no name for a node",
        "--ros-args --params-file none.yaml, no such file",
        "_Q:=[1, the value of _Q"
    })
    void mistakesAreNamed(String words, String message) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> of(words).parameters())
                .withMessageContaining(message);
    }
}
