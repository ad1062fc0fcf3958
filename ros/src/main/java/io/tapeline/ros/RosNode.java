package io.tapeline.ros;

import io.tapeline.ros.dds.DdsTransport;
import io.tapeline.ros.graph.Arguments;
import io.tapeline.ros.graph.Transport;
import io.tapeline.ros.graph.Warnings;
import io.tapeline.ros.tcpros.TcprosTransport;
import io.tapeline.ros.wire.Definition;
import io.tapeline.ros.wire.Encoding;
import java.io.IOException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;

/**
 * A node of ROS 1 or of ROS 2. It needs no ROS installation, and follows ROS's arguments and environment variables.
 * Topics may be named relative to the node's namespace, and are remapped as the arguments say. Any thread may use it.
 */
public final class RosNode implements AutoCloseable {
    private static final String SIMULATED_TIME = "use_sim_time";
    private static final MessageType CLOCK = MessageType.of("rosgraph_msgs/Clock", "time clock");

    /** What a subscription asks of ROS 2. In ROS 1 every topic is reliable. */
    public enum Delivery {
        /** For a stream in which only the latest message matters. A message may be lost. */
        LATEST,
        /** For messages that must arrive, also if they were latched before the node started. */
        RELIABLE
    }

    final Warnings warnings;
    final Consumer<String> log;
    final Arguments names;

    /** Completes when ROS asks the node to shut down. */
    private final CompletableFuture<Boolean> shutdown;

    private final Map<String, String> typeOfTopic = new ConcurrentHashMap<>();
    private final Transport transport;
    private final Map<String, Object> parameters;
    private final boolean simulated;
    private volatile long simulatedNanos;

    private RosNode(
            Arguments names,
            Transport transport,
            Map<String, Object> given,
            Warnings warnings,
            Consumer<String> log,
            CompletableFuture<Boolean> shutdown) {
        this.names = names;
        this.transport = transport;
        this.warnings = warnings;
        this.log = log;
        this.shutdown = shutdown;
        parameters = new LinkedHashMap<>(given);
        String flag = String.valueOf(Objects.requireNonNullElse(parameters.remove(SIMULATED_TIME), false));
        simulated = flag.equalsIgnoreCase("true");
        if (!simulated && !flag.equalsIgnoreCase("false")) {
            transport.close();
            throw new IllegalArgumentException(SIMULATED_TIME + " is " + flag + ", but must be true or false");
        }
        if (simulated) {
            subscribe("/clock", CLOCK, Delivery.LATEST, message -> simulatedNanos = message.nanos("clock"));
        }
    }

    /**
     * Joins a ROS 2 graph, as {@code ROS_DOMAIN_ID} and {@code ROS_LOCALHOST_ONLY} say.
     *
     * @param name the node's name, unless the arguments give another
     * @param log is given each warning, once
     * @param arguments the program's arguments. Those that are not ROS's are ignored
     * @throws IllegalArgumentException if one of ROS's arguments or variables is wrong
     */
    public static RosNode ros2(String name, Consumer<String> log, String... arguments) throws IOException {
        Arguments names = new Arguments(List.of(arguments), name, "");
        Map<String, Object> parameters = names.parameters();
        Warnings warnings = new Warnings(log);
        return new RosNode(
                names,
                new DdsTransport(names, System.getenv(), warnings),
                parameters,
                warnings,
                log,
                new CompletableFuture<>());
    }

    /**
     * Joins a ROS 1 graph, as {@code ROS_MASTER_URI}, {@code ROS_IP} or {@code ROS_HOSTNAME}, and {@code ROS_NAMESPACE}
     * say. It waits for the master. The rest is as for {@link #ros2}.
     */
    public static RosNode ros1(String name, Consumer<String> log, String... arguments) throws IOException {
        Arguments names =
                new Arguments(List.of(arguments), name, System.getenv().getOrDefault("ROS_NAMESPACE", ""));
        Warnings warnings = new Warnings(log);
        CompletableFuture<Boolean> shutdown = new CompletableFuture<>();
        TcprosTransport transport =
                new TcprosTransport(names, System.getenv(), warnings, () -> shutdown.complete(true));
        return new RosNode(names, transport, transport.parameters(), warnings, log, shutdown);
    }

    /** The node's name, with its namespace. */
    public String name() {
        return names.fullName();
    }

    /**
     * The parameters that the node got at its start, but for {@code use_sim_time}: numbers, flags, strings or lists.
     */
    public Map<String, Object> parameters() {
        return Collections.unmodifiableMap(parameters);
    }

    /**
     * Has a handler called with each message of a topic, on another thread. A message that cannot be decoded, or on
     * which the handler throws an IllegalArgumentException, is dropped with one warning for each cause.
     */
    public void subscribe(String topic, MessageType type, Delivery delivery, Consumer<Message> handler) {
        String resolved = claim(topic, type);
        transport.subscribe(resolved, type.definition, delivery == Delivery.RELIABLE, bytes -> {
            try {
                handler.accept(new Message(type.definition, transport.encoding().decode(type.definition, bytes)));
            } catch (RuntimeException e) {
                warnings.dropped(resolved, e instanceof IllegalArgumentException ? e.getMessage() : e.toString());
            }
        });
    }

    /** Returns what publishes on a topic. It does not wait for subscribers, and stamps a header that has no stamp. */
    public Consumer<Message> advertise(String topic, MessageType type) {
        Consumer<byte[]> sender = transport.advertise(claim(topic, type), type.definition);
        return message -> {
            if (message.type != type.definition) {
                throw new IllegalArgumentException(topic + " takes " + type + ", and not this " + message.type.name);
            }
            Object[] value = message.value;
            if (message.hasHeader() && message.nanos("header.stamp") == 0) {
                value = stamped(message);
            }
            byte[] bytes = transport.encoding().encode(type.definition, value);
            if (bytes.length > type.definition.maxBytes()) {
                throw new IllegalArgumentException(
                        "cannot publish on " + topic + ": " + Encoding.tooLarge(type.definition, bytes.length));
            }
            sender.accept(bytes);
        };
    }

    /** Gives the last messages a moment to arrive, and leaves the graph. Closing again does nothing. */
    @Override
    public void close() {
        transport.close();
    }

    @SuppressWarnings("FutureReturnValueIgnored") // nothing waits for the action
    void onShutdown(Runnable action) {
        shutdown.thenRun(action);
    }

    boolean isSimulated() {
        return simulated;
    }

    /** ROS's time, in nanoseconds. */
    long now() {
        return simulated ? simulatedNanos : Instant.EPOCH.until(Instant.now(), ChronoUnit.NANOS);
    }

    /** The topic's full name. Remapping may have given two topics the same one. */
    private String claim(String topic, MessageType type) {
        String resolved = names.resolve(topic);
        String known = typeOfTopic.computeIfAbsent(resolved, unused -> type.definition.name);
        if (!known.equals(type.definition.name)) {
            throw new IllegalArgumentException(
                    "the topic " + resolved + " cannot carry both " + known + " and " + type.definition.name);
        }
        return resolved;
    }

    /** The message itself stays as it is, so that it can be sent again. */
    private Object[] stamped(Message message) {
        long now = now();
        Message header = new Message(Definition.HEADER, Definition.HEADER.empty())
                .set("frame_id", message.text("header.frame_id"))
                .set("stamp.sec", (double) Math.floorDiv(now, 1_000_000_000L))
                .set("stamp.nanosec", (double) Math.floorMod(now, 1_000_000_000L));
        Object[] value = message.value.clone();
        value[message.type.indexOf("header")] = header.value;
        return value;
    }
}
