package io.tapeline.ros.graph;

import io.tapeline.ros.wire.Definition;
import io.tapeline.ros.wire.Encoding;
import java.util.function.Consumer;

/** One node's connection to a ROS graph. Topics have their full names, and messages are bytes. */
public interface Transport extends AutoCloseable {
    Encoding encoding();

    /**
     * The receiver is called on the transport's threads.
     *
     * @param reliable whether no message may be lost, and one that was latched before the start counts too
     */
    void subscribe(String topic, Definition type, boolean reliable, Consumer<byte[]> receiver);

    /** The sender does not wait for the subscribers. */
    Consumer<byte[]> advertise(String topic, Definition type);

    /** Gives the last messages a moment to arrive, and leaves the graph. */
    @Override
    void close();
}
