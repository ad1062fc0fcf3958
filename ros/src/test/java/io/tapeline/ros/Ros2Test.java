package io.tapeline.ros;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/** The node against a simulated car in C, on another DDS implementation. */
class Ros2Test {
    /** The car's ellipse is 141 m round. */
    private static final double LAP = 141;

    @TempDir
    static Path folder;

    @BeforeAll
    static void buildTheCar() throws IOException, InterruptedException {
        Network.require(
                Network.succeeds("sh", "-c", "command -v idlc && command -v gcc"),
                "the ROS 2 tests need gcc, and Debian's cyclonedds-dev and cyclonedds-tools");
        Peer build = new Peer(new ProcessBuilder(
                        "sh",
                        "-c",
                        "idlc -t \"$0/messages.idl\" && gcc -O1 -Wall -Werror"
                                + " -I. \"$0/car.c\" messages.c -lddsc -lm -o car",
                        Network.PEERS.toString())
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .start());
        assertThat(build.finalText()).isEmpty();
    }

    private static Peer car(Network network, String mode) throws IOException {
        Peer car = network.start(folder.resolve("car"), mode);
        car.next("time");
        return car;
    }

    private static void assertBrakesUntil(Peer car, String cause, String cure) throws IOException {
        car.tell(cause);
        car.await("poses", poses -> poses == 0);
        assertThat(car.next("accel")).isNotPositive();
        car.tell(cure);
        car.await("poses", poses -> poses > 0);
    }

    @Test
    void drivesALapAndBrakesForEachReason() throws IOException, InterruptedException {
        try (Network network = new Network(folder)) {
            Peer car = car(network, "real");
            Peer node = network.tapeline("ros2 --controller racing");
            Map<String, String> first = car.await("speed", speed -> speed > 0);
            Map<String, String> last = car.await("travelled", metres -> metres > LAP);

            assertThat(Double.parseDouble(last.get("error"))).isLessThan(0.3);
            assertThat(last).containsEntry("node", "/,tapeline,4").containsEntry("poses", "22");
            assertThat(change(first, last, "commands") / change(first, last, "time"))
                    .isBetween(70.0, 130.0);

            car.tell("stop");
            car.await("speed", speed -> speed < 1e-3);
            car.tell("go");
            car.await("speed", speed -> speed > 3);
            assertBrakesUntil(car, "silent 1", "silent 0");
            assertBrakesUntil(car, "stamp -3", "stamp 0");
            assertBrakesUntil(car, "frame odom", "frame /map");
            assertBrakesUntil(car, "withdraw", "lap");
            car.await("speed", speed -> speed > 3);
            node.terminate();

            assertThat(node.finalText())
                    .contains("emergency_stop", "stamped 3.0 s ago", "the frame odom, but the path is in map")
                    .doesNotContain("Exception");
            assertThat(car.next("accel")).isEqualTo(-5);
        }
    }

    @Test
    void followsArgumentsAndSimulatedTimeAndOutlivesBadMessagesAndPeers() throws IOException, InterruptedException {
        Files.writeString(
                folder.resolve("car.yaml"),
                "/**:\n  ros__parameters:\n    use_sim_time: true\n    V_MAX: 9\n    colour: red\n");
        try (Network network = new Network(folder)) {
            Peer node = network.tapeline("ros2 --controller racing --ros-args -r __ns:=/car -r __node:=mpc"
                    + " -r /slam/state:=odom --params-file car.yaml -p V_MAX:=2");
            node.awaitText("/car/mpc is running");
            Peer car = car(network, "sim");
            Map<String, String> first = car.await("speed", speed -> speed > 0);
            for (int i = 0; i < 2; i++) {
                car.tell("spoil");
            }
            node.awaitText("/path/local: it ends before its field poses");
            Map<String, String> last = car.await("travelled", metres -> metres > 3);

            assertThat(Double.parseDouble(last.get("speed"))).isCloseTo(2, within(0.05));
            assertThat(Double.parseDouble(last.get("error"))).isLessThan(0.1);
            assertThat(change(first, last, "commands") / change(first, last, "time"))
                    .isBetween(60.0, 110.0);
            assertThat(Integer.parseInt(last.get("stamp"))).isBetween(1000, 1100);
            assertThat(last).containsEntry("node", "/car,mpc,4");

            car.tell("oversize");
            node.awaitText("/path/global: it has 8640032 bytes");
            car.tell("enormous");
            car.tell("stop");
            car.await("speed", speed -> speed < 1e-3);
            car.tell("go");
            car.await("speed", speed -> speed > 0);
            car.process.destroyForcibly().waitFor();
            car(network, "sim").await("speed", speed -> speed > 1);

            assertThat(node.text())
                    .containsOnlyOnce("quaternion is zero")
                    .containsOnlyOnce("NaN")
                    .contains("there is no setting colour")
                    .doesNotContain("Exception");
            assertThat(Network.succeeds("sh", "-c", "kill -INT " + node.process.pid()))
                    .isTrue();
            node.finalText();
        }
    }

    @Test
    void withoutPublishItOnlyShowsItsPlan() throws IOException {
        try (Network network = new Network(folder)) {
            network.tapeline("ros2 --preset road --ros-args -p publish:=false");

            assertThat(car(network, "real").await("poses", poses -> poses > 0)).containsEntry("commands", "0");
        }
    }

    /** A benchmark, which scripts/benchmark-ros runs. */
    @Test
    @EnabledIfSystemProperty(named = "tapeline.delays", matches = "\\d+")
    void delayFromAStateToItsCommand() throws IOException {
        try (Network network = new Network(folder)) {
            Peer car = car(network, "real");
            network.tapeline("ros2 --controller racing");
            car.await("speed", speed -> speed > 1);
            Map<String, String> end = car.await("delays", count -> count >= Integer.getInteger("tapeline.delays"));

            assertThat(Double.parseDouble(end.get("error"))).isLessThan(0.3);
            System.out.println("ros2 at 100 Hz: median " + end.get("median") + " ms, p99 " + end.get("p99") + " ms");
        }
    }

    private static double change(Map<String, String> first, Map<String, String> last, String key) {
        return Double.parseDouble(last.get(key)) - Double.parseDouble(first.get(key));
    }
}
