package io.tapeline.ros;

import io.tapeline.mpc.Command;
import io.tapeline.mpc.ControlLoop;
import io.tapeline.mpc.ControlSettings;
import io.tapeline.mpc.Controller;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * Runs a {@link Controller} on a {@link RosNode}, in a {@link ControlLoop}. Name the topics that bring its state and
 * its path and those that carry its commands, and then call {@link #run}. This node controls a heater, which is
 * described by a {@link io.tapeline.mpc.ControlModel}:
 *
 * <pre>{@code
 * try (RosNode node = RosNode.ros1("heater", System.err::println, arguments);
 *         ModelController controller = new ModelController(heater, ControlSettings.defaults(10))) {
 *     new ControllerNode<>(node, controller)
 *             .state("temperature", MessageType.FLOAT64, message -> new double[] {message.number("data")})
 *             .path(Target.constant())
 *             .stop("emergency_stop")
 *             .command("power", MessageType.FLOAT64, (command, out) -> out.set("data", command.controls()[0]))
 *             .run();
 * }
 * }</pre>
 *
 * <p>The node brakes for the reasons that {@link ControlLoop} lists. It also brakes, with the reason
 * {@code frame_mismatch}, while the state and the path name different coordinate frames, since it does not transform
 * between frames. An empty frame name matches any other.
 *
 * <p>Configure and run the node on one thread; each configuring method returns this node. Any thread may call
 * {@link #halt}.
 *
 * @param <S> the vehicle's state
 * @param <P> the path
 * @param <C> the command
 */
public final class ControllerNode<S, P, C extends Command<S>> {
    private static final int EXIT_SECONDS = 5;

    private record Received<P>(P path, String frame) {}

    private final RosNode node;
    private final Controller<S, P, C> controller;
    private final ControlLoop<S, P, C> loop;
    private final List<Consumer<C>> commands = new ArrayList<>();
    private final List<Consumer<C>> displays = new ArrayList<>();

    /** The last path of each topic, in the order of preference. */
    private final List<Optional<Received<P>>> paths = new ArrayList<>();

    /** By reason to brake: the topics that would end it. */
    private final Map<String, String> awaited = new HashMap<>();

    private String stateFrame = "";

    private String pathFrame = "";
    private String lastReport = "";
    private long reportedAt = System.nanoTime() - TimeUnit.SECONDS.toNanos(1);

    /**
     * Creates a controller node that has no topics yet. {@link #run} closes the ROS node when it ends, but the caller
     * must close the controller. If {@code use_sim_time} is true, periods and ages are measured on ROS's simulated
     * clock.
     */
    public ControllerNode(RosNode node, Controller<S, P, C> controller) {
        this.node = node;
        this.controller = controller;
        loop = node.isSimulated() ? new ControlLoop<>(controller, node::now) : new ControlLoop<>(controller);
    }

    /**
     * Subscribes to the topic of the measured state. If a message has a header, its {@code frame_id} is the state's
     * frame, and its stamp, unless that is 0, gives the state's age. The node brakes while there is no state, or the
     * latest is older than {@link ControlSettings#STATE_TIMEOUT}.
     *
     * @param state converts a message, on a thread of the ROS node. It can reject the message by throwing an
     *     {@link IllegalArgumentException}, which drops it with a warning
     * @throws IllegalArgumentException if {@link RosNode#subscribe} refuses the topic
     */
    public ControllerNode<S, P, C> state(String topic, MessageType type, Function<Message, S> state) {
        double timeout = controller.settings().get(ControlSettings.STATE_TIMEOUT);
        await("no_state", topic);
        node.subscribe(topic, type, RosNode.Delivery.LATEST, message -> {
            S measured = state.apply(message);
            long stamp = message.hasHeader() ? message.nanos("header.stamp") : 0;
            double age = stamp == 0 ? 0 : (double) (node.now() - stamp) * 1e-9;
            if (Math.abs(age) > timeout) {
                node.warnings.accept(String.format(
                        Locale.ROOT,
                        "a state on %s is stamped %.1f s %s; check the clocks and use_sim_time",
                        topic,
                        Math.abs(age),
                        age > 0 ? "ago" : "ahead"));
            }
            if (message.hasHeader()) {
                stateFrame(message.text("header.frame_id"));
            }
            loop.setState(measured, age);
        });
        return this;
    }

    /**
     * Sets the coordinate frame of the states, for a message type that has no header. A leading slash is ignored. By
     * default the frame is empty, which matches that of any path.
     */
    public synchronized ControllerNode<S, P, C> stateFrame(String frame) {
        stateFrame = frame.replaceFirst("^/", "");
        choosePath();
        return this;
    }

    /**
     * Subscribes to a topic of paths. If there are several sources of paths, the node follows the first one added that
     * currently has a path, and it brakes while none has. A header's {@code frame_id} is the path's frame.
     *
     * @param path converts a message, on a thread of the ROS node. An empty result withdraws this topic's path, and an
     *     {@link IllegalArgumentException} drops the message with a warning
     * @throws IllegalArgumentException if {@link RosNode#subscribe} refuses the topic
     */
    public ControllerNode<S, P, C> path(String topic, MessageType type, Function<Message, Optional<P>> path) {
        int rank = addPathTopic();
        await("no_path", topic);
        node.subscribe(topic, type, RosNode.Delivery.RELIABLE, message -> {
            String frame = message.hasHeader() ? message.text("header.frame_id").replaceFirst("^/", "") : "";
            setPath(rank, path.apply(message).map(each -> new Received<>(each, frame)));
        });
        return this;
    }

    /**
     * Adds a fixed path, such as a constant target. The node follows it while no topic added before this call has a
     * path, and never uses a source of paths that is added after it.
     */
    public ControllerNode<S, P, C> path(P path) {
        setPath(addPathTopic(), Optional.of(new Received<>(path, "")));
        return this;
    }

    /**
     * Subscribes to the topic of the emergency stop, a {@code std_msgs/Bool}. After a message of true, the node brakes
     * until a message of false releases it.
     *
     * @throws IllegalArgumentException if {@link RosNode#subscribe} refuses the topic
     */
    public ControllerNode<S, P, C> stop(String topic) {
        node.subscribe(
                topic,
                MessageType.BOOL,
                RosNode.Delivery.RELIABLE,
                message -> loop.setEmergencyStop(message.number("data") != 0));
        return this;
    }

    /**
     * Advertises a topic on which the command is published in every control period. Nothing is sent on it if
     * {@link ControlSettings#PUBLISH} is false.
     *
     * @param write writes the command into a new message, on the thread of {@link #run}. Unless it sets them, a header
     *     gets the current time and the frame of the state, or else that of the path
     * @throws IllegalArgumentException if {@link RosNode#advertise} refuses the topic
     */
    public ControllerNode<S, P, C> command(String topic, MessageType type, BiConsumer<C, Message> write) {
        commands.add(output(topic, type, write));
        return this;
    }

    /**
     * Advertises a topic that shows the controller's plan in every control period, for example in a viewer. It is
     * published even if {@link ControlSettings#PUBLISH} is false, so it must not drive the vehicle.
     *
     * @param write writes the command into a new message, on the thread of {@link #run}. Unless it sets them, a header
     *     gets the current time and the frame of the state, or else that of the path
     * @throws IllegalArgumentException if {@link RosNode#advertise} refuses the topic
     */
    public ControllerNode<S, P, C> display(String topic, MessageType type, BiConsumer<C, Message> write) {
        displays.add(output(topic, type, write));
        return this;
    }

    /**
     * Warms the controller up, and then runs the control loop on the calling thread. The loop ends on {@link #halt}, an
     * interrupt, a ROS 1 request to shut down, or a signal that ends the JVM. In each case, and also if the loop throws
     * an exception, a last command that brakes is sent. The ROS node is then closed, so call this only once.
     */
    public void run() {
        CompletableFuture<Boolean> done = new CompletableFuture<>();
        Thread hook = new Thread(() -> {
            halt();
            done.completeOnTimeout(false, EXIT_SECONDS, TimeUnit.SECONDS).join();
        });
        Runtime.getRuntime().addShutdownHook(hook);
        try (node) {
            node.onShutdown(this::halt);
            node.names
                    .unusedRemappings()
                    .forEach(source -> node.warnings.accept(
                            "the remapping of " + source + " does nothing, since this node has no such topic"));
            controller.warmUp();
            boolean sends = controller.settings().get(ControlSettings.PUBLISH);
            node.log.accept(
                    node.name() + " is running" + (sends ? "" : ", but sends no commands, since publish is false"));
            loop.run(this::send);
        } finally {
            done.complete(true);
        }
    }

    /** Asks {@link #run} to send a braking command and return, and does not wait for it. Any thread may call this. */
    public void halt() {
        loop.stop();
    }

    private Consumer<C> output(String topic, MessageType type, BiConsumer<C, Message> write) {
        Consumer<Message> publisher = node.advertise(topic, type);
        return command -> {
            Message message = type.create();
            if (message.hasHeader()) {
                message.set("header.frame_id", frame());
            }
            write.accept(command, message);
            publisher.accept(message);
        };
    }

    private void send(ControlLoop.Tick<C> tick) {
        C command = tick.command();
        if (tick.publish()) {
            commands.forEach(output -> output.accept(command));
        }
        displays.forEach(output -> output.accept(command));
        String report = command.status()
                + (command.reason().equals(command.status().toString()) ? "" : ": " + command.reason());
        if (!report.equals(lastReport) && System.nanoTime() - reportedAt >= TimeUnit.SECONDS.toNanos(1) / 4) {
            node.log.accept(report + advice(command.reason()));
            lastReport = report;
            reportedAt = System.nanoTime();
        }
    }

    private synchronized void await(String reason, String topic) {
        awaited.merge(reason, node.names.resolve(topic), (first, next) -> first + " or " + next);
    }

    private synchronized String advice(String reason) {
        String clock = node.isSimulated() && node.now() == 0 ? ", and for /clock, since use_sim_time is true" : "";
        return awaited.containsKey(reason) ? "; waiting for " + awaited.get(reason) + clock : "";
    }

    private synchronized String frame() {
        return stateFrame.isEmpty() ? pathFrame : stateFrame;
    }

    private synchronized int addPathTopic() {
        paths.add(Optional.empty());
        return paths.size() - 1;
    }

    private synchronized void setPath(int rank, Optional<Received<P>> received) {
        paths.set(rank, received);
        choosePath();
    }

    /** A frame that is not named is taken to be the other's. */
    private void choosePath() {
        Optional<Received<P>> chosen = paths.stream().flatMap(Optional::stream).findFirst();
        pathFrame = chosen.map(Received::frame).orElse("");
        if (!stateFrame.isEmpty() && !pathFrame.isEmpty() && !stateFrame.equals(pathFrame)) {
            node.warnings.accept("the state is in the frame " + stateFrame + ", but the path is in " + pathFrame
                    + "; braking, since this node transforms no frames");
            loop.withdrawPath("frame_mismatch");
        } else {
            chosen.ifPresentOrElse(each -> loop.setPath(each.path), () -> loop.withdrawPath("no_path"));
        }
    }
}
