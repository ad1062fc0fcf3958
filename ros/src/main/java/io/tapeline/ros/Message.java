package io.tapeline.ros;

import io.tapeline.ros.wire.Definition;
import java.util.List;

/**
 * One ROS message. A field is named by its path, such as {@code pose.position.x}. Every number is a double, so whole
 * numbers are exact up to 2⁵³, and a flag is 0 or 1. A time has the fields {@code sec} and {@code nanosec}. Asking for
 * a field that is not there, or is of another kind, throws an IllegalArgumentException.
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

    /** A number or a flag. */
    public double number(String field) {
        return (Double) slot(field, Double.class, "number").get();
    }

    /** A string. */
    public String text(String field) {
        return (String) slot(field, String.class, "string").get();
    }

    /** A copy of a list of numbers. */
    public double[] numbers(String field) {
        return ((double[]) slot(field, double[].class, "list of numbers").get()).clone();
    }

    /** A nested message. Changing it changes this one. */
    public Message message(String field) {
        Slot slot = slot(field, Object[].class, "message");
        return new Message(nested(slot, field), (Object[]) slot.get());
    }

    /** A list of nested messages. */
    public List<Message> messages(String field) {
        Slot slot = slot(field, List.class, "list of messages");
        Definition nested = nested(slot, field);
        return ((List<?>) slot.get())
                .stream().map(each -> new Message(nested, (Object[]) each)).toList();
    }

    /** Sets a number or a flag, and returns this message. */
    public Message set(String field, double number) {
        return put(slot(field, Double.class, "number"), number);
    }

    /** Sets a string, and returns this message. */
    public Message set(String field, String text) {
        return put(slot(field, String.class, "string"), text);
    }

    /** Sets a list of numbers, and returns this message. */
    public Message set(String field, double[] numbers) {
        return put(withRoom(slot(field, double[].class, "list of numbers"), field, numbers.length), numbers.clone());
    }

    /** Sets a list of nested messages, and returns this message. */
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
