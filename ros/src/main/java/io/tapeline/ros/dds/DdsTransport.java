package io.tapeline.ros.dds;

import io.tapeline.ros.graph.Arguments;
import io.tapeline.ros.graph.Threads;
import io.tapeline.ros.graph.Transport;
import io.tapeline.ros.graph.Warnings;
import io.tapeline.ros.wire.Definition;
import io.tapeline.ros.wire.Encoding;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import us.ihmc.pubsub.Domain;
import us.ihmc.pubsub.DomainFactory;
import us.ihmc.pubsub.common.Guid;
import us.ihmc.pubsub.participant.Participant;
import us.ihmc.pubsub.publisher.Publisher;

/** A ROS 2 node as a DDS participant. */
public final class DdsTransport implements Transport {
    private static final int MAX_DOMAIN = 232;
    private static final int LINGER_MILLIS = 200;
    private static final int MATCH_MILLIS = 10_000;

    /** Up to Humble, an endpoint's id has 24 bytes in the graph's messages. Later it has 16. */
    private static final Set<String> LONG_IDS = Set.of("foxy", "galactic", "humble");

    private final Arguments names;
    private final Warnings warnings;
    private final Domain domain;
    private final Participant participant;
    private final int idBytes;
    private final Definition graphInfo;
    private final Consumer<byte[]> graph;
    private final List<Object[]> readers = new ArrayList<>();
    private final List<Object[]> writers = new ArrayList<>();
    private final List<DdsSubscription> subscriptions = new ArrayList<>();
    private volatile boolean closed;

    public DdsTransport(Arguments names, Map<String, String> environment, Warnings warnings) throws IOException {
        this.names = names;
        this.warnings = warnings;
        String id = environment.getOrDefault("ROS_DOMAIN_ID", "").strip();
        if (!id.matches("\\d{0,3}") || Integer.parseInt("0" + id) > MAX_DOMAIN) {
            throw new IllegalArgumentException("ROS_DOMAIN_ID is \"" + id + "\", but must be from 0 to " + MAX_DOMAIN);
        }
        boolean loopbackOnly = !Set.of("", "0").contains(environment.getOrDefault("ROS_LOCALHOST_ONLY", ""))
                || Set.of("LOCALHOST", "OFF").contains(environment.getOrDefault("ROS_AUTOMATIC_DISCOVERY_RANGE", ""));
        idBytes = LONG_IDS.contains(environment.getOrDefault("ROS_DISTRO", "")) ? 24 : 16;
        Definition gid = new Definition("rmw_dds_common/Gid", "uint8[" + idBytes + "] data", List.of());
        Definition node = new Definition(
                "rmw_dds_common/NodeEntitiesInfo",
                "string node_namespace\nstring node_name\nGid[] reader_gid_seq\nGid[] writer_gid_seq",
                List.of(gid));
        graphInfo = new Definition(
                "rmw_dds_common/ParticipantEntitiesInfo",
                "Gid gid\nNodeEntitiesInfo[] node_entities_info_seq",
                List.of(gid, node));
        try {
            domain = DomainFactory.getDefaultDomain();
        } catch (UnsatisfiedLinkError e) {
            throw new IOException("Fast DDS does not load on this machine: " + e.getMessage(), e);
        }
        participant = domain.createParticipant(Profiles.participant(Integer.parseInt("0" + id), loopbackOnly));
        graph = sender("ros_discovery_info", writer("ros_discovery_info", graphInfo, Profiles.Quality.LATCHED));
        announce();
    }

    @Override
    public Encoding encoding() {
        return Encoding.CDR;
    }

    @Override
    public synchronized void subscribe(String topic, Definition type, boolean reliable, Consumer<byte[]> receiver) {
        DdsSubscription subscription = new DdsSubscription(receiver);
        subscriptions.add(subscription);
        for (Profiles.Quality quality :
                reliable ? List.of(Profiles.Quality.values()) : List.of(Profiles.Quality.BEST_EFFORT)) {
            try {
                readers.add(id(domain.createSubscriber(
                                participant, Profiles.reader("rt" + topic, registered(type), quality, 10), subscription)
                        .getGuid()));
            } catch (IOException e) {
                throw new UncheckedIOException("DDS cannot subscribe to " + topic, e);
            }
        }
        announce();
        // DDS does not tell of a publisher whose type is another, so its absence is all that can be reported.
        Threads.start("match", () -> {
            if (Threads.pause(MATCH_MILLIS) && !closed && !subscription.hasMatched()) {
                warnings.accept("nothing publishes " + type.name + " on " + topic
                        + " so far; a publisher of another type is not heard");
            }
        });
    }

    @Override
    public synchronized Consumer<byte[]> advertise(String topic, Definition type) {
        Publisher writer = writer("rt" + topic, type, Profiles.Quality.RELIABLE);
        writers.add(id(writer.getGuid()));
        announce();
        return sender(topic, writer);
    }

    @Override
    public synchronized void close() {
        if (!closed) {
            closed = true;
            subscriptions.forEach(DdsSubscription::close);
            Threads.pause(LINGER_MILLIS);
            domain.removeParticipant(participant);
        }
    }

    private Publisher writer(String topic, Definition type, Profiles.Quality quality) {
        try {
            return domain.createPublisher(participant, Profiles.writer(topic, registered(type), quality));
        } catch (IOException e) {
            throw new UncheckedIOException("DDS cannot publish on " + topic, e);
        }
    }

    private Consumer<byte[]> sender(String topic, Publisher writer) {
        return bytes -> {
            try {
                writer.write(new AtomicReference<>(bytes));
            } catch (IOException e) {
                warnings.accept("cannot publish on " + topic + ": " + e.getMessage());
            }
        };
    }

    private ByteSamples registered(Definition type) {
        ByteSamples samples = new ByteSamples(type);
        if (domain.getRegisteredType(participant, samples.getName()) == null) {
            domain.registerType(participant, samples);
        }
        return samples;
    }

    /** Tells ROS's tools that these readers and writers make up a node. */
    private void announce() {
        Object[] node = {names.namespace(), names.name(), readers, writers};
        graph.accept(Encoding.CDR.encode(
                graphInfo, new Object[] {id(participant.getGuid()), Collections.singletonList(node)}));
    }

    private Object[] id(Guid guid) {
        ByteBuffer bytes = ByteBuffer.allocate(idBytes)
                .put(guid.getGuidPrefix().getValue())
                .put(guid.getEntity().getValue());
        return new Object[] {
            IntStream.range(0, idBytes)
                    .mapToDouble(i -> Byte.toUnsignedInt(bytes.get(i)))
                    .toArray()
        };
    }
}
