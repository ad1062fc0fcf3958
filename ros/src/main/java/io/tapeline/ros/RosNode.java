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
 * A ROS 1 or ROS 2 node that subscribes to topics and publishes on them. It needs no ROS installation, and follows
 * ROS's command-line arguments and environment variables. To run a controller on it, use {@link ControllerNode}.
 *
 * <pre>{@code
 * try (RosNode node = RosNode.ros2("thermostat", System.err::println, arguments)) {
 *     Consumer<Message> power = node.advertise("power", MessageType.FLOAT64);
 *     node.subscribe("temperature", MessageType.FLOAT64, RosNode.Delivery.LATEST, message ->
 *             power.accept(MessageType.FLOAT64.create().set("data", message.number("data") < 70 ? 100 : 0)));
 *     Thread.sleep(60_000);
 * }
 * }</pre>
 *
 * <p>A topic's name is absolute if it starts with a slash, private to the node if it starts with a tilde, and otherwise
 * relative to the node's namespace. The remappings in the arguments then apply. A node is thread-safe.
 */
public final class RosNode implements AutoCloseable {
    private static final String SIMULATED_TIME = "use_sim_time";
    private static final MessageType CLOCK = MessageType.of("rosgraph_msgs/Clock", "time clock");

    /** The quality of service that a subscription requests in ROS 2. In ROS 1 every topic is reliable. */
    public enum Delivery {
        /** Best-effort delivery, for a stream in which only the latest message matters. A message may be lost. */
        LATEST,
        /** Reliable delivery wherever the publisher offers it, including messages latched before the node started. */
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
     * Creates a node and joins a ROS 2 graph. The environment variable {@code ROS_DOMAIN_ID} selects the domain, by
     * default 0, and {@code ROS_LOCALHOST_ONLY=1} keeps the node on this machine. The caller must close the node.
     *
     * @param name the node's name, unless the arguments give another
     * @param log receives each distinct warning once, and a {@link ControllerNode}'s changes of status. Several threads
     *     may call it
     * @param arguments the program's arguments, of which those that are not ROS's are ignored
     * @throws IllegalArgumentException if the name, or one of ROS's arguments or environment variables, is invalid
     * @throws IOException if Fast DDS does not load on this machine, or cannot join the domain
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
     * Creates a node and joins a ROS 1 graph, waiting for as long as the master does not answer. It follows the
     * environment variables {@code ROS_MASTER_URI}, by default {@code http://localhost:11311}, {@code ROS_HOSTNAME} or
     * {@code ROS_IP}, and {@code ROS_NAMESPACE}. The caller must close the node.
     *
     * @param name the node's name, unless the arguments give another
     * @param log receives each distinct warning once, and a {@link ControllerNode}'s changes of status. Several threads
     *     may call it
     * @param arguments the program's arguments, of which those that are not ROS's are ignored
     * @throws IllegalArgumentException if the name, or one of ROS's arguments or environment variables, is invalid
     * @throws IOException if the node cannot open its sockets, or the thread is interrupted while it waits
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

    /** Returns the node's full name, with its namespace, such as {@code /auv/heater}. */
    public String name() {
        return names.fullName();
    }

    /**
     * Returns the node's parameters by name, as an unmodifiable map without {@code use_sim_time}. They are read once,
     * when the node is created. A value is a number, a boolean, a string or a list, or in ROS 1 also a map.
     */
    public Map<String, Object> parameters() {
        return Collections.unmodifiableMap(parameters);
    }

    /**
     * Subscribes to a topic, and calls the handler with each message, on a thread of the node. Handlers may run
     * concurrently. A message that cannot be decoded, or on which the handler throws a {@link RuntimeException}, is
     * dropped with one warning for each cause.
     *
     * @throws IllegalArgumentException if the topic's name is invalid, this node already uses the topic with another
     *     type, or, in ROS 1, it already subscribes to the topic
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

    /**
     * Advertises a topic, and returns a consumer that publishes each message given to it. Publishing does not wait for
     * subscribers. A header whose stamp is 0 is sent with the current time. The message itself is not changed, and can
     * be reused.
     *
     * <p>The consumer throws an {@link IllegalArgumentException} for a message of another {@link MessageType} object,
     * or for one that is too large. The limit is 8 MB if the type has an array of variable length or of more than 100
     * elements, and otherwise 64 KB.
     *
     * @throws IllegalArgumentException if the topic's name is invalid, this node already uses the topic with another
     *     type, or, in ROS 1, it already advertises the topic
     */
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

    /** Waits briefly for the last messages to be delivered, and leaves the graph. Closing again does nothing. */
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
