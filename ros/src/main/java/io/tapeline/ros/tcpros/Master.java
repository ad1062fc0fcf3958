package io.tapeline.ros.tcpros;

import io.tapeline.ros.graph.Arguments;
import io.tapeline.ros.graph.Threads;
import io.tapeline.ros.graph.Warnings;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The ROS 1 master, as one node calls it. */
final class Master {
    private static final int RETRY_MILLIS = 500;

    final String address;
    private final String node;
    private final Warnings warnings;

    Master(Arguments names, Map<String, String> environment, Warnings warnings) {
        address =
                names.special("__master").orElse(environment.getOrDefault("ROS_MASTER_URI", "http://localhost:11311"));
        if (!address.matches("http://[^/\\s]+(/\\S*)?")) {
            throw new IllegalArgumentException(
                    "ROS_MASTER_URI is \"" + address + "\", but must be like http://localhost:11311");
        }
        node = names.fullName();
        this.warnings = warnings;
    }

    /** The node's name goes before the arguments. */
    Optional<Object> call(String method, Object... arguments) throws IOException {
        return XmlRpc.call(
                address,
                method,
                Stream.concat(Stream.of(node), Stream.of(arguments)).toArray());
    }

    /** Waits for the master, stores the given private parameters there, and returns all of them with use_sim_time. */
    Map<String, Object> exchangeParameters(Map<String, Object> given) throws IOException {
        while (true) {
            try {
                for (Map.Entry<String, Object> parameter : given.entrySet()) {
                    call("setParam", node + "/" + parameter.getKey(), parameter.getValue());
                }
                Map<String, Object> all = new LinkedHashMap<>();
                call("getParam", "/use_sim_time").ifPresent(value -> all.put("use_sim_time", value));
                if (call("getParam", node).orElse("") instanceof Map<?, ?> stored) {
                    stored.forEach((key, value) -> all.put(key.toString(), value));
                }
                return all;
            } catch (IOException e) {
                warnings.accept("waiting for the master at " + address);
                if (!Threads.pause(RETRY_MILLIS)) {
                    throw new InterruptedIOException("interrupted while waiting for the master");
                }
            }
        }
    }
}
