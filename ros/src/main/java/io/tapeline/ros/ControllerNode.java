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
 * Runs any {@link Controller} on a {@link RosNode}, in a {@link ControlLoop}. Say which topics bring its state and
 * path, and which carry its commands, and then call {@link #run}.
 *
 * <p>Beside the loop's own reasons, it brakes with {@code frame_mismatch} while the state and the path name different
 * frames. A state is as old as its header's stamp says, if that is set.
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

    /** The controller stays the caller's to close. */
    public ControllerNode(RosNode node, Controller<S, P, C> controller) {
        this.node = node;
        this.controller = controller;
        loop = node.isSimulated() ? new ControlLoop<>(controller, node::now) : new ControlLoop<>(controller);
    }

    /** The topic of the state. Here and below, a function refuses a message by an IllegalArgumentException. */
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

    /** The frame of the states, for a type of message that has no header. */
    public synchronized ControllerNode<S, P, C> stateFrame(String frame) {
        stateFrame = frame.replaceFirst("^/", "");
        choosePath();
        return this;
    }

    /**
     * A topic of paths. Of several, the one that was named first and has a path counts. The function returns nothing
     * for a message that withdraws the topic's path.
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

    /** A path that holds while no topic named before this call has one, such as a constant target. */
    public ControllerNode<S, P, C> path(P path) {
        setPath(addPathTopic(), Optional.of(new Received<>(path, "")));
        return this;
    }

    /** The topic of the emergency stop, a {@code std_msgs/Bool}. A stop holds until false releases it. */
    public ControllerNode<S, P, C> stop(String topic) {
        node.subscribe(
                topic,
                MessageType.BOOL,
                RosNode.Delivery.RELIABLE,
                message -> loop.setEmergencyStop(message.number("data") != 0));
        return this;
    }

    /**
     * A topic of commands, which the function writes into an empty message. A header gets the time, and unless the
     * function names one, the frame of the state or path. Nothing is sent with {@code publish = false}.
     */
    public ControllerNode<S, P, C> command(String topic, MessageType type, BiConsumer<C, Message> write) {
        commands.add(output(topic, type, write));
        return this;
    }

    /** The same for a topic that only shows what is planned. It is sent with {@code publish = false} too. */
    public ControllerNode<S, P, C> display(String topic, MessageType type, BiConsumer<C, Message> write) {
        displays.add(output(topic, type, write));
        return this;
    }

    /**
     * Warms the controller up, and then runs it until {@link #halt}, an interrupt, ROS's request to shut down, or a
     * signal that ends the JVM. In each case, and if anything throws, it sends a last command that brakes. It closes
     * the node.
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

    /** Ends {@link #run}, from any thread. */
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
