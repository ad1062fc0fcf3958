package io.tapeline.ros;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/** The node against ROS 1's own master, client library and tools. */
class Ros1Test {
    private static final Path ROBOT = Network.PEERS.resolve("robot.py");

    @TempDir
    Path folder;

    @BeforeAll
    static void requireRos() {
        Network.require(
                Network.succeeds(Network.PYTHON, "-c", "import rosmaster, rospy, rostopic, rosnode, nav_msgs"),
                "the ROS 1 tests need Debian's python3-rosmaster, -rospy, -rostopic, -rosnode and -nav-msgs");
    }

    private static Peer master(Network network) throws IOException {
        return network.start(Network.PYTHON, "/usr/bin/rosmaster", "--core");
    }

    private static Peer tool(Network network, String command) throws IOException {
        return network.start((Object[]) (Network.PYTHON + " /usr/bin/" + command).split(" "));
    }

    @Test
    void theChecksumsAreRoss() throws IOException, InterruptedException {
        String expected = new Peer(new ProcessBuilder(Network.PYTHON, ROBOT.toString(), "md5").start()).finalText();

        assertThat(Stream.of(
                                MessageType.BOOL,
                                MessageType.FLOAT64,
                                MessageType.FLOAT32_MULTI_ARRAY,
                                MessageType.POSE_ARRAY,
                                MessageType.TWIST,
                                MessageType.PATH,
                                MessageType.ODOMETRY,
                                MessageType.of("rosgraph_msgs/Clock", "time clock"))
                        .map(type -> type + "=" + type.definition.md5())
                        .collect(Collectors.joining(" ")))
                .isEqualTo(expected);
    }

    @Test
    void aRobotFollowsItsPathWhileTheToolsLookOn() throws IOException, InterruptedException {
        try (Network network = new Network(folder)) {
            Peer node = network.tapeline("ros1 --controller ltv __ns:=/auv __name:=mpc state:=nav/state"
                    + " _desired_speed:=1.5 _fixed_frame:=world _disable_vbs:=true");
            node.awaitText("waiting for the master");
            Peer master = master(network);
            Peer robot = network.start(Network.PYTHON, ROBOT, "__ns:=/auv");
            robot.await("speed", speed -> speed > 0.5);
            robot.tell("spoil");

            assertThat(tool(network, "rostopic echo -n 1 /auv/expected_traj").finalText())
                    .contains("frame_id: \"world\"", "orientation");
            assertThat(tool(network, "rosnode info /auv/mpc").finalText())
                    .contains(
                            "/auv/command [std_msgs/Float32MultiArray]",
                            "/auv/nav/state",
                            "Pid: " + node.process.pid(),
                            "to: /auv/robot",
                            "direction: inbound");
            tool(network, "rostopic pub /auv/emergency_stop std_msgs/String hello");
            node.awaitText("std_msgs/String");
            Map<String, String> along = robot.await("x", x -> x > 15);
            assertThat(Double.parseDouble(along.get("error"))).isLessThan(0.3);
            assertThat(Double.parseDouble(along.get("speed"))).isCloseTo(1.5, within(0.1));

            master.process.destroyForcibly().waitFor();
            master(network);
            robot.tell("stop");
            robot.await("propeller", turns -> turns == 0);
            robot.tell("go");
            robot.await("propeller", turns -> turns > 0);
            robot.process.destroyForcibly().waitFor();
            robot = network.start(Network.PYTHON, ROBOT, "__ns:=/auv");
            robot.await("speed", speed -> speed > 0.5);

            tool(network, "rosnode kill /auv/mpc");
            assertThat(node.finalText())
                    .contains("its x is NaN", "it has 12 numbers", "quaternion is zero", "asked to shut down")
                    .doesNotContain("Exception");
            assertThat(node.process.exitValue()).isZero();
            assertThat(robot.next("propeller")).isZero();
            assertThat(tool(network, "rosnode list").finalText()).doesNotContain("mpc");
        }
    }

    @Test
    void aParameterFromTheServerIsChecked() throws IOException, InterruptedException {
        try (Network network = new Network(folder)) {
            master(network);
            network.start(
                            Network.PYTHON,
                            "-c",
                            "import rospy; rospy.init_node('setter'); rospy.set_param('/tapeline/nbr_steps', -3)")
                    .finalText();
            Peer node = network.tapeline("ros1 --controller lti");

            assertThat(node.finalText()).contains("N is -3");
            assertThat(node.process.exitValue()).isEqualTo(2);
        }
    }

    @Test
    void aUsersOwnControllerRunsOnItsOwnTopics() throws IOException, InterruptedException {
        try (Network network = new Network(folder)) {
            master(network);
            network.java(HeaterNode.class, "ros1").awaitText("is running");
            tool(network, "rostopic pub -r 10 /temperature std_msgs/Float64 20");

            tool(network, "rostopic echo /power").awaitText("data: 100.0");
        }
    }

    /** A benchmark, which scripts/benchmark-ros runs. */
    @Test
    @EnabledIfSystemProperty(named = "tapeline.delays", matches = "\\d+")
    void delayFromAStateToItsCommand() throws IOException {
        try (Network network = new Network(folder)) {
            master(network);
            network.tapeline("ros1 --controller ltv state:=nav/state _main_freq:=50");
            Peer robot = network.start(Network.PYTHON, ROBOT);
            robot.await("speed", speed -> speed > 0.9);
            robot.tell("measure");
            Map<String, String> end =
                    robot.await("delays", count -> count >= Integer.getInteger("tapeline.delays") / 2);

            assertThat(Double.parseDouble(end.get("error"))).isLessThan(0.3);
            System.out.println("ros1 at 50 Hz: median " + end.get("median") + " ms, p99 " + end.get("p99") + " ms");
        }
    }
}
