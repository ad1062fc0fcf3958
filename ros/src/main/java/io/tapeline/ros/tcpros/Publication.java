package io.tapeline.ros.tcpros;

import io.tapeline.ros.wire.Definition;
import java.io.IOException;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** A topic that this node publishes, and its subscribers. Each has a queue, so that a slow one holds nobody up. */
final class Publication {
    private static final int QUEUE = 10;

    private record Subscriber(String name, Socket socket, BlockingQueue<byte[]> queue) {}

    final Definition type;
    private final List<Subscriber> subscribers = new CopyOnWriteArrayList<>();

    Publication(Definition type) {
        this.type = type;
    }

    void publish(byte[] message) {
        byte[] frame = Frames.frame(message);
        for (Subscriber subscriber : subscribers) {
            while (!subscriber.queue.offer(frame)) {
                subscriber.queue.poll();
            }
        }
    }

    /** Sends to one subscriber, until that leaves or the socket is closed. */
    void serve(String name, Socket socket) throws IOException {
        Subscriber subscriber = new Subscriber(name, socket, new ArrayBlockingQueue<>(QUEUE));
        subscribers.add(subscriber);
        try {
            while (!socket.isClosed()) {
                byte[] frame = subscriber.queue.poll(1, TimeUnit.SECONDS);
                if (frame != null) {
                    socket.getOutputStream().write(frame);
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } finally {
            subscribers.remove(subscriber);
        }
    }

    Stream<String> peers() {
        return subscribers.stream().map(Subscriber::name);
    }

    void close() {
        subscribers.forEach(subscriber -> Frames.closeQuietly(subscriber.socket));
    }
}
