package io.tapeline.ros;

import io.tapeline.ros.wire.Definition;
import java.util.List;

/**
 * One ROS message, whose fields are read and written by name. Get an empty one from {@link MessageType#create()}.
 *
 * <pre>{@code
 * Message twist = MessageType.TWIST.create().set("linear.x", 1.5).set("angular.z", 0.2);
 * double speed = twist.number("linear.x");
 * }</pre>
 *
 * <p>A nested field is named by its path, such as {@code pose.position.x}. Every number is held as a double, so
 * integers are exact up to 2⁵³, and a boolean is 0 or 1. A time has the fields {@code sec} and {@code nanosec}, in ROS
 * 1 too. A message is mutable and not thread-safe.
 */
public final class Message {
    final Definition type;
    final Object[] value;

    private record Slot(Message owner, int index) {
        Object get() {
            return owner.value[index];
        }
    }

    Message(Definition type, Object[] value) {
        this.type = type;
        this.value = value;
    }

    /**
     * Returns the value of a numeric field, or 0 or 1 for a boolean field.
     *
     * @throws IllegalArgumentException if the message has no numeric or boolean field with this path
     */
    public double number(String field) {
        return (Double) slot(field, Double.class, "number").get();
    }

    /**
     * Returns the value of a string field.
     *
     * @throws IllegalArgumentException if the message has no string field with this path
     */
    public String text(String field) {
        return (String) slot(field, String.class, "string").get();
    }

    /**
     * Returns a copy of an array of numbers or booleans.
     *
     * @throws IllegalArgumentException if the message has no such array with this path
     */
    public double[] numbers(String field) {
        return ((double[]) slot(field, double[].class, "list of numbers").get()).clone();
    }

    /**
     * Returns a view of a nested message. Changing the view changes this message.
     *
     * @throws IllegalArgumentException if the message has no nested message with this path
     */
    public Message message(String field) {
        Slot slot = slot(field, Object[].class, "message");
        return new Message(nested(slot, field), (Object[]) slot.get());
    }

    /**
     * Returns an array of nested messages as an unmodifiable list of views. Changing an element changes this message.
     *
     * @throws IllegalArgumentException if the message has no array of messages with this path
     */
    public List<Message> messages(String field) {
        Slot slot = slot(field, List.class, "list of messages");
        Definition nested = nested(slot, field);
        return ((List<?>) slot.get())
                .stream().map(each -> new Message(nested, (Object[]) each)).toList();
    }

    /**
     * Sets a numeric or boolean field, and returns this message. The value is converted to the field's type when the
     * message is published: an integer field drops the fraction, and a boolean is true unless the value is 0.
     *
     * @throws IllegalArgumentException if the message has no numeric or boolean field with this path
     */
    public Message set(String field, double number) {
        return put(slot(field, Double.class, "number"), number);
    }

    /**
     * Sets a string field, and returns this message.
     *
     * @throws IllegalArgumentException if the message has no string field with this path
     */
    public Message set(String field, String text) {
        return put(slot(field, String.class, "string"), text);
    }

    /**
     * Sets an array of numbers or booleans to a copy of the given one, and returns this message.
     *
     * @throws IllegalArgumentException if the message has no such array with this path, or it has another, fixed length
     */
    public Message set(String field, double[] numbers) {
        return put(withRoom(slot(field, double[].class, "list of numbers"), field, numbers.length), numbers.clone());
    }

    /**
     * Sets an array of nested messages, and returns this message. The list is copied but its elements are not, so
     * changing one of them later changes this message.
     *
     * @param messages messages of the very {@link MessageType} object that this type was given for the field, such as
     *     {@link MessageType#POSE} for the poses of {@link MessageType#POSE_ARRAY}
     * @throws IllegalArgumentException if the message has no array of messages with this path, the array has another,
     *     fixed length, or an element has another type
     */
    public Message set(String field, List<Message> messages) {
        Slot slot = withRoom(slot(field, List.class, "list of messages"), field, messages.size());
        Definition nested = nested(slot, field);
        if (messages.stream().anyMatch(each -> each.type != nested)) {
            throw new IllegalArgumentException(field + " takes only messages of its own type " + nested.name);
        }
        return put(slot, messages.stream().map(each -> each.value).toList());
    }

    boolean hasHeader() {
        return type.indexOf("header") >= 0 && type.nested(type.indexOf("header")) == Definition.HEADER;
    }

    /** A time, in nanoseconds. */
    long nanos(String field) {
        return ((long) number(field + ".sec")) * 1_000_000_000L + (long) number(field + ".nanosec");
    }

    private Message put(Slot slot, Object entry) {
        slot.owner.value[slot.index] = entry;
        return this;
    }

    private static Slot withRoom(Slot slot, String field, int length) {
        if (!slot.owner.type.allowsLength(slot.index, length)) {
            throw new IllegalArgumentException(field + " has a fixed length, which is not " + length);
        }
        return slot;
    }

    private Definition nested(Slot slot, String field) {
        Definition nested = slot.owner.type.nested(slot.index);
        if (nested == null) {
            throw new IllegalArgumentException(type.name + " has no messages in " + field);
        }
        return nested;
    }

    private Slot slot(String path, Class<?> kind, String wanted) {
        int dot = path.lastIndexOf('.');
        Message owner = dot < 0 ? this : message(path.substring(0, dot));
        int index = owner.type.indexOf(path.substring(dot + 1));
        if (index < 0 || !kind.isInstance(owner.value[index])) {
            throw new IllegalArgumentException(type.name + " has no " + wanted + " named " + path);
        }
        return new Slot(owner, index);
    }
}
