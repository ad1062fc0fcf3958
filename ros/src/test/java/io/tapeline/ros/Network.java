package io.tapeline.ros;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.tapeline.ros.command.RosMain;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A network namespace with only loopback up, so that no discovery leaves this machine. */
final class Network implements AutoCloseable {
    static final Path PEERS = Path.of("src/test/peers").toAbsolutePath();

    /** Debian's ROS packages belong to the system's Python. */
    static final String PYTHON = "/usr/bin/python3";

    private static final String CYCLONE = """
            <General><Interfaces><NetworkInterface address="127.0.0.1"/></Interfaces>
            <AllowMulticast>false</AllowMulticast></General>
            <Discovery><ParticipantIndex>auto</ParticipantIndex><Peers><Peer address="127.0.0.1"/></Peers></Discovery>
            """;

    private final List<Peer> peers = new ArrayList<>();
    private final List<String> entry;
    private final Path folder;

    /** Skips the test where no namespace can be made. */
    Network(Path folder) throws IOException {
        this.folder = folder;
        String up = "PATH=$PATH:/usr/sbin:/sbin ip link set lo up";
        boolean asRoot = succeeds("unshare", "-n", "sh", "-c", up);
        require(asRoot || succeeds("unshare", "-rn", "sh", "-c", up), "the ROS tests need unshare -n, and ip");
        Peer holder = new Peer(
                new ProcessBuilder("unshare", asRoot ? "-n" : "-rn", "sh", "-c", up + " && echo up && exec cat")
                        .start());
        peers.add(holder);
        holder.awaitText("up");
        entry = new ArrayList<>(List.of("nsenter", "-t", Long.toString(holder.process.pid()), "-n"));
        entry.addAll(asRoot ? List.of() : List.of("-U", "--preserve-credentials"));
    }

    /** Skips the test, and says so, since Maven would only count it. */
    static void require(boolean available, String needs) {
        if (!available) {
            System.out.println("Skipped: " + needs);
        }
        assumeTrue(available, needs);
    }

    static boolean succeeds(String... command) {
        try {
            return new ProcessBuilder(command)
                            .redirectErrorStream(true)
                            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                            .start()
                            .onExit()
                            .join()
                            .exitValue()
                    == 0;
        } catch (IOException e) {
            return false;
        }
    }

    Peer start(Object... command) throws IOException {
        ProcessBuilder builder = new ProcessBuilder(
                Stream.concat(entry.stream(), Stream.of(command).map(Object::toString))
                        .toList());
        builder.environment().keySet().removeIf(name -> name.startsWith("ROS_"));
        builder.environment()
                .putAll(Map.of(
                        "ROS_LOCALHOST_ONLY",
                        "1",
                        "ROS_DOMAIN_ID",
                        "7",
                        "ROS_IP",
                        "127.0.0.1",
                        "ROS_MASTER_URI",
                        "http://127.0.0.1:11311",
                        "ROS_HOME",
                        folder.toString(),
                        "PYTHONUNBUFFERED",
                        "1",
                        "CYCLONEDDS_URI",
                        "<CycloneDDS><Domain id=\"7\">" + CYCLONE + "</Domain></CycloneDDS>"));
        Peer peer = new Peer(
                builder.directory(folder.toFile()).redirectErrorStream(true).start());
        peers.add(peer);
        return peer;
    }

    Peer java(Class<?> main, String arguments) throws IOException {
        return start(Stream.concat(
                        Stream.of(
                                Path.of(System.getProperty("java.home"), "bin", "java"),
                                "--enable-native-access=ALL-UNNAMED",
                                "-cp",
                                System.getProperty("java.class.path"),
                                main.getName()),
                        Stream.of(arguments.split(" ")))
                .toArray());
    }

    Peer tapeline(String arguments) throws IOException {
        return java(RosMain.class, arguments);
    }

    @Override
    public void close() {
        peers.forEach(peer -> peer.process.destroyForcibly().onExit().join());
    }
}
