package io.tapeline.ros.tcpros;

import io.tapeline.ros.graph.Threads;
import io.tapeline.ros.graph.Warnings;
import io.tapeline.ros.wire.Definition;
import io.tapeline.ros.wire.Encoding;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetSocketAddress;
import java.net.ProtocolException;
import java.net.Proxy;
import java.net.Socket;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** A topic that this node hears, with a thread for each publisher. */
final class Subscription {
    private static final int MAX_PUBLISHERS = 64;
    private static final int RETRY_MILLIS = 1000;

    final Definition type;
    private final String node;
    private final String topic;
    private final Consumer<byte[]> receiver;
    private final Warnings warnings;

    // By the publishers' XML-RPC addresses.
    private final Set<String> followed = new HashSet<>();
    private final Map<String, Socket> sockets = new ConcurrentHashMap<>();
    private List<String> listed = List.of();
    private boolean closed;

    Subscription(String node, String topic, Definition type, Consumer<byte[]> receiver, Warnings warnings) {
        this.node = node;
        this.topic = topic;
        this.type = type;
        this.receiver = receiver;
        this.warnings = warnings;
    }

    /** A connection to a publisher that is no longer listed is kept, since a master that restarts forgets them all. */
    synchronized void update(List<?> publishers) {
        listed = closed
                ? List.of()
                : publishers.stream().map(String::valueOf).limit(MAX_PUBLISHERS).toList();
        for (String publisher : listed) {
            if (followed.size() < 2 * MAX_PUBLISHERS && followed.add(publisher)) {
                Threads.start("subscription", () -> follow(publisher));
            }
        }
    }

    Stream<String> peers() {
        return sockets.keySet().stream();
    }

    synchronized void close() {
        closed = true;
        listed = List.of();
        sockets.values().forEach(Frames::closeQuietly);
    }

    private void follow(String publisher) {
        do {
            try (Socket socket = new Socket(Proxy.NO_PROXY)) {
                sockets.put(publisher, socket);
                receive(connect(publisher, socket));
            } catch (ProtocolException e) {
                warnings.accept("cannot hear " + publisher + " on " + topic + ": " + e.getMessage());
            } catch (IOException ignored) {
                // Publishers come and go, and the master may still list one that has gone.
            } finally {
                sockets.remove(publisher);
            }
        } while (Threads.pause(RETRY_MILLIS) && keepsFollowing(publisher));
    }

    private synchronized boolean keepsFollowing(String publisher) {
        return listed.contains(publisher) || !followed.remove(publisher);
    }

    private InputStream connect(String publisher, Socket socket) throws IOException {
        Object offer = XmlRpc.call(publisher, "requestTopic", node, topic, List.of(List.of("TCPROS")))
                .orElse("");
        if (!(offer instanceof List<?> parts
                && parts.size() == 3
                && parts.get(2) instanceof Integer port
                && port > 0
                && port <= 0xffff)) {
            throw new ProtocolException("it does not offer TCPROS");
        }
        socket.connect(new InetSocketAddress(String.valueOf(parts.get(1)), port), Frames.HANDSHAKE_MILLIS);
        socket.setSoTimeout(Frames.HANDSHAKE_MILLIS);
        socket.setKeepAlive(true);
        Frames.writeHeader(socket.getOutputStream(), Frames.header(node, topic, type));
        InputStream in = new BufferedInputStream(socket.getInputStream());
        Map<String, String> header = Frames.readHeader(in);
        Optional<String> refusal = Optional.ofNullable(header.get("error")).or(() -> Frames.mismatch(header, type));
        if (refusal.isPresent()) {
            throw new ProtocolException(refusal.get());
        }
        socket.setSoTimeout(0);
        return in;
    }

    /** A length beyond the limit may be a lie, so the connection is given up and made anew. */
    private void receive(InputStream in) throws IOException {
        long length = Frames.readLength(in);
        for (; length <= type.maxBytes(); length = Frames.readLength(in)) {
            receiver.accept(Frames.read(in, length));
        }
        warnings.dropped(topic, Encoding.tooLarge(type, length));
    }
}
