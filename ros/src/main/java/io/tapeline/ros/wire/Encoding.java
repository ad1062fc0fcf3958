package io.tapeline.ros.wire;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import us.ihmc.idl.CDR;

/**
 * The two forms of a message on the wire. ROS 1 packs its fields, little-endian. ROS 2 uses CDR, which starts with four
 * bytes that give the byte order, aligns each number to its size, and ends each string with a zero.
 */
public enum Encoding {
    ROS1,
    CDR;

    private static final int PREAMBLE = 4;

    public byte[] encode(Definition type, Object[] value) {
        ByteArrayOutputStream out = new ByteArrayOutputStream(256);
        if (this == CDR) {
            out.writeBytes(new byte[] {0, 1, 0, 0});
        }
        write(type, value, out);
        return out.toByteArray();
    }

    /** Throws an IllegalArgumentException that says what is wrong. It allocates only for bytes that are there. */
    public Object[] decode(Definition type, byte[] bytes) {
        if (bytes.length > type.maxBytes()) {
            throw new IllegalArgumentException(tooLarge(type, bytes.length));
        }
        ByteBuffer in = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
        if (this == CDR) {
            require(bytes.length >= PREAMBLE && bytes[0] == 0 && (bytes[1] & ~1) == 0, "it is not in plain CDR");
            in = in.position(PREAMBLE).slice().order(bytes[1] == 0 ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
        }
        Object[] value = read(type, in);
        require(in.remaining() < (this == CDR ? 8 : 1), "it is longer than its fields"); // CDR may be padded
        return value;
    }

    public static String tooLarge(Definition type, long bytes) {
        return "it has " + bytes + " bytes, but the limit is " + type.maxBytes();
    }

    private int firstField(Definition type) {
        return this == CDR && type == Definition.HEADER ? 1 : 0;
    }

    private Object[] read(Definition type, ByteBuffer in) {
        Object[] value = new Object[type.fields.size()];
        Arrays.fill(value, 0, firstField(type), 0.0);
        for (int i = firstField(type); i < value.length; i++) {
            Definition.Field field = type.fields.get(i);
            value[i] = field.length() == Definition.SINGLE ? readElement(field, in) : readList(field, in);
        }
        return value;
    }

    private Object readList(Definition.Field field, ByteBuffer in) {
        double length =
                field.length() == Definition.VARIABLE ? readNumber(Primitive.UINT32, field, in) : field.length();
        Primitive primitive = field.primitive();
        requireRoom(length * (primitive == null ? 1 : primitive.size), field, in);
        if (primitive != null && field.isNumber()) {
            double[] numbers = new double[(int) length];
            Arrays.setAll(numbers, i -> readNumber(primitive, field, in));
            return numbers;
        }
        List<Object> elements = new ArrayList<>();
        while (elements.size() < length) {
            elements.add(readElement(field, in));
        }
        return elements;
    }

    private Object readElement(Definition.Field field, ByteBuffer in) {
        Primitive primitive = field.primitive();
        if (primitive == null) {
            return read(Objects.requireNonNull(field.nested()), in);
        }
        double number = readNumber(primitive, field, in);
        if (field.isNumber()) {
            return number;
        }
        requireRoom(number, field, in);
        byte[] text = new byte[(int) number];
        in.get(text);
        return new String(text, 0, this == CDR ? Math.max(0, text.length - 1) : text.length, StandardCharsets.UTF_8);
    }

    private double readNumber(Primitive primitive, Definition.Field field, ByteBuffer in) {
        int padding = this == CDR ? -in.position() & (primitive.size - 1) : 0;
        requireRoom(padding + primitive.size, field, in);
        return primitive.read(in.position(in.position() + padding));
    }

    private static void requireRoom(double bytes, Definition.Field field, ByteBuffer in) {
        if (bytes > in.remaining()) {
            throw new IllegalArgumentException("it ends before its field " + field.name() + " does");
        }
    }

    private static void require(boolean condition, String otherwise) {
        if (!condition) {
            throw new IllegalArgumentException(otherwise);
        }
    }

    private void write(Definition type, Object[] value, ByteArrayOutputStream out) {
        for (int i = firstField(type); i < value.length; i++) {
            Definition.Field field = type.fields.get(i);
            List<?> elements = value[i] instanceof double[] numbers
                    ? Arrays.stream(numbers).boxed().toList()
                    : value[i] instanceof List<?> list ? list : Collections.singletonList(value[i]);
            if (field.length() == Definition.VARIABLE) {
                writeNumber(Primitive.UINT32, elements.size(), out);
            }
            elements.forEach(element -> writeElement(field, element, out));
        }
    }

    private void writeElement(Definition.Field field, Object element, ByteArrayOutputStream out) {
        if (element instanceof String text) {
            byte[] bytes = (this == CDR ? text + '\0' : text).getBytes(StandardCharsets.UTF_8);
            writeNumber(Primitive.UINT32, bytes.length, out);
            out.writeBytes(bytes);
        } else if (element instanceof Double number) {
            writeNumber(Objects.requireNonNull(field.primitive()), number, out);
        } else {
            write(Objects.requireNonNull(field.nested()), (Object[]) element, out);
        }
    }

    private void writeNumber(Primitive primitive, double value, ByteArrayOutputStream out) {
        while (this == CDR && (out.size() - PREAMBLE) % primitive.size != 0) {
            out.write(0);
        }
        long bits = primitive.bits(value);
        for (int i = 0; i < primitive.size; i++) {
            out.write((int) (bits >> (8 * i)));
        }
    }
}
