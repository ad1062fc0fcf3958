package io.tapeline.ros.dds;

import io.tapeline.ros.graph.Threads;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import us.ihmc.pubsub.common.ChangeKind;
import us.ihmc.pubsub.common.MatchingInfo;
import us.ihmc.pubsub.common.SampleIdentity;
import us.ihmc.pubsub.common.SampleInfo;
import us.ihmc.pubsub.subscriber.Subscriber;
import us.ihmc.pubsub.subscriber.SubscriberListener;

/**
 * Hears one topic through one reader or several, since no single quality of service both matches every publisher and
 * gets what was latched. A message that several readers get is passed on once, and never after a later one.
 */
final class DdsSubscription implements SubscriberListener<AtomicReference<byte[]>> {
    private static final int MAX_WRITERS = 1000;

    /** DDS's own thread must not wait for a long path to be worked on. If messages pile up, the oldest go. */
    private final ThreadPoolExecutor worker = new ThreadPoolExecutor(
            1,
            1,
            0,
            TimeUnit.SECONDS,
            new ArrayBlockingQueue<>(16),
            work -> Threads.daemon("subscription", work),
            new ThreadPoolExecutor.DiscardOldestPolicy());

    private final Consumer<byte[]> receiver;
    private final Map<String, Long> lastByWriter = new HashMap<>();
    private volatile boolean matched;
    private volatile boolean closed;

    DdsSubscription(Consumer<byte[]> receiver) {
        this.receiver = receiver;
    }

    boolean hasMatched() {
        return matched;
    }

    void close() {
        closed = true;
        worker.shutdownNow();
    }

    @Override
    public void onNewDataMessage(Subscriber<AtomicReference<byte[]>> reader) {
        AtomicReference<byte[]> sample = new AtomicReference<>();
        SampleInfo info = new SampleInfo();
        if (!closed && reader.takeNextData(sample, info) && info.getSampleKind() == ChangeKind.ALIVE) {
            pass(info.getSampleIdentity(), Objects.requireNonNull(sample.get()));
        }
    }

    @Override
    public void onSubscriptionMatched(Subscriber<AtomicReference<byte[]>> reader, MatchingInfo info) {
        matched = true;
    }

    private synchronized void pass(SampleIdentity identity, byte[] bytes) {
        String writer = identity.getGuid().toString();
        long number = identity.getSequenceNumber().get();
        if (number > lastByWriter.getOrDefault(writer, Long.MIN_VALUE)) {
            if (lastByWriter.size() > MAX_WRITERS) {
                lastByWriter.clear();
            }
            lastByWriter.put(writer, number);
            worker.execute(() -> receiver.accept(bytes));
        }
    }
}
