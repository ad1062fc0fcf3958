package io.tapeline.ros.dds;

import io.tapeline.ros.wire.Definition;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import us.ihmc.idl.CDR;
import us.ihmc.idl.InterchangeSerializer;
import us.ihmc.pubsub.TopicDataType;
import us.ihmc.pubsub.common.SerializedPayload;

/** Has DDS carry a type's messages as bytes. A sample is a holder of them. */
final class ByteSamples implements TopicDataType<AtomicReference<byte[]>> {
    private final Definition type;

    ByteSamples(Definition type) {
        this.type = type;
    }

    @Override
    public String getName() {
        return type.name.replace("/", "::msg::dds_::") + "_";
    }

    /** DDS drops a larger message without a word. The room beyond our own limit lets most of them be named. */
    @Override
    public int getTypeSize() {
        return type.maxBytes() + (2 << 20);
    }

    @Override
    public void serialize(AtomicReference<byte[]> sample, SerializedPayload payload) {
        byte[] bytes = Objects.requireNonNull(sample.get());
        int padding = -bytes.length & 3;
        payload.getData().put(bytes).put(new byte[padding]);
        payload.setEncapsulation(SerializedPayload.CDR_LE);
        payload.setLength(bytes.length + padding);
    }

    @Override
    public void deserialize(SerializedPayload payload, AtomicReference<byte[]> sample) {
        byte[] bytes = new byte[payload.getLength()];
        payload.getData().get(bytes);
        sample.set(bytes);
    }

    @Override
    public void copy(AtomicReference<byte[]> from, AtomicReference<byte[]> to) {
        to.set(from.get());
    }

    @Override
    public AtomicReference<byte[]> createData() {
        return new AtomicReference<>(new byte[0]);
    }

    @Override
    public ByteSamples newInstance() {
        return this;
    }

    @Override
    public void serialize(AtomicReference<byte[]> sample, InterchangeSerializer out) {
        throw notNested();
    }

    @Override
    public void serialize(AtomicReference<byte[]> sample, CDR out) {
        throw notNested();
    }

    @Override
    public void deserialize(InterchangeSerializer in, AtomicReference<byte[]> sample) {
        throw notNested();
    }

    @Override
    public void deserialize(AtomicReference<byte[]> sample, CDR in) {
        throw notNested();
    }

    private static UnsupportedOperationException notNested() {
        return new UnsupportedOperationException("these bytes are a whole sample, and never a part of another");
    }
}
