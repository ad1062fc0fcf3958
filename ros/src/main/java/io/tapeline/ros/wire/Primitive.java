package io.tapeline.ros.wire;

import java.nio.ByteBuffer;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** The built-in types of a message's fields. Every number is held as a double. */
enum Primitive {
    BOOL(1),
    INT8(1),
    UINT8(1),
    INT16(2),
    UINT16(2),
    INT32(4),
    UINT32(4),
    INT64(8),
    UINT64(8),
    FLOAT32(4),
    FLOAT64(8),
    STRING(4);

    /** In bytes; for a string, that of its length. */
    final int size;

    Primitive(int size) {
        this.size = size;
    }

    static Optional<Primitive> named(String name) {
        String plain =
                name.equals("byte") || name.equals("char") ? "uint8" : name.replaceFirst("^string<=\\d+$", "string");
        return Stream.of(values())
                .filter(each -> each.name().toLowerCase(Locale.ROOT).equals(plain))
                .findFirst();
    }

    double read(ByteBuffer in) {
        return switch (this) {
            case BOOL, UINT8 -> Byte.toUnsignedInt(in.get());
            case INT8 -> in.get();
            case INT16 -> in.getShort();
            case UINT16 -> Short.toUnsignedInt(in.getShort());
            case INT32 -> in.getInt();
            case UINT32, STRING -> (double) Integer.toUnsignedLong(in.getInt());
            case INT64 -> (double) in.getLong();
            case UINT64 -> {
                long bits = in.getLong();
                yield (double) bits + (bits < 0 ? 0x1p64 : 0);
            }
            case FLOAT32 -> in.getFloat();
            case FLOAT64 -> in.getDouble();
        };
    }

    /** The value's bits, of which the lowest count. */
    long bits(double value) {
        return switch (this) {
            case BOOL -> value == 0 ? 0 : 1;
            case FLOAT32 -> Float.floatToRawIntBits((float) value);
            case FLOAT64 -> Double.doubleToRawLongBits(value);
            default -> (long) (value >= 0x1p63 ? value - 0x1p64 : value);
        };
    }
}
