package io.tapeline.ros.wire;

import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A message type, read from the text of its .msg file. A value of it is an array with an entry for each field: a
 * Double, a String, the array of a nested message, a double[] for a list of numbers, or a List of the others.
 */
public final class Definition {
    /** The length of a field that is no list, and of a list whose length varies. */
    static final int SINGLE = -2;

    static final int VARIABLE = -1;

    /** ROS 1 has this as a built-in type, and ROS 2 as a message. */
    public static final Definition TIME =
            new Definition("builtin_interfaces/Time", "int32 sec\nuint32 nanosec", List.of());

    /** Only ROS 1 has the field {@code seq}. */
    public static final Definition HEADER =
            new Definition("std_msgs/Header", "uint32 seq\ntime stamp\nstring frame_id", List.of());

    // The limits, in bytes, of a message with and without lists whose length varies.
    private static final int LARGE = 8 << 20;
    private static final int SMALL = 64 << 10;

    /** One of the primitive and the nested type is null. */
    record Field(
            String name,
            String declared,
            @Nullable Primitive primitive,
            @Nullable Definition nested,
            int length) {
        boolean isNumber() {
            return primitive != null && primitive != Primitive.STRING;
        }

        Object emptyElement() {
            return nested != null ? nested.empty() : isNumber() ? (Object) 0.0 : "";
        }
    }

    /** As ROS 1 writes it: {@code package/Name}. */
    public final String name;

    final List<Field> fields = new ArrayList<>();
    private final List<String> constants = new ArrayList<>();

    /** The text may use the given types, and {@code time} and {@code Header}. */
    public Definition(String name, String text, List<Definition> known) {
        this.name = name.replace("/msg/", "/");
        if (!this.name.matches("[a-z]\\w*/[A-Z]\\w*")) {
            throw new IllegalArgumentException("the type's name is \"" + name + "\", but must be like nav_msgs/Path");
        }
        text.lines()
                .map(line -> line.replaceFirst("#.*", "").strip())
                .filter(line -> !line.isEmpty())
                .forEach(line -> add(line, known));
        if (fields.isEmpty()) {
            throw new IllegalArgumentException(name + " has no fields");
        }
    }

    /** A value with zeros, empty strings and empty lists. */
    public Object[] empty() {
        return fields.stream()
                .map(field -> field.length == SINGLE
                        ? field.emptyElement()
                        : field.isNumber()
                                ? new double[Math.max(0, field.length)]
                                : Stream.generate(field::emptyElement)
                                        .limit(Math.max(0, field.length))
                                        .toList())
                .toArray();
    }

    /** The place of a field among a value's entries, or −1. */
    public int indexOf(String field) {
        for (int i = 0; i < fields.size(); i++) {
            if (fields.get(i).name.equals(field)) {
                return i;
            }
        }
        return -1;
    }

    /** The type of a field, or of its elements, if that is a message. */
    public @Nullable Definition nested(int field) {
        return fields.get(field).nested;
    }

    /** Whether a list may have so many elements. */
    public boolean allowsLength(int field, int length) {
        return fields.get(field).length == VARIABLE || fields.get(field).length == length;
    }

    /** The size in bytes beyond which a message is dropped. */
    public int maxBytes() {
        return fields.stream()
                        .anyMatch(field -> field.length == VARIABLE
                                || field.length > 100
                                || (field.nested != null && field.nested.maxBytes() == LARGE))
                ? LARGE
                : SMALL;
    }

    /** ROS 1's checksum: of the constants and then the fields, with each nested type replaced by its own checksum. */
    public String md5() {
        String text = lines(field -> field.nested == null
                ? field.declared
                : field.nested == TIME ? "time" + brackets(field) : field.nested.md5());
        try {
            return HexFormat.of()
                    .formatHex(MessageDigest.getInstance("MD5").digest(text.getBytes(StandardCharsets.UTF_8)));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("this JVM has no MD5, which ROS 1 needs", e);
        }
    }

    /** The definition with those of all nested types, as ROS 1 sends it to tools that record messages. */
    public String fullText() {
        return ownText()
                + nestedTypes()
                        .distinct()
                        .map(type -> "\n" + "=".repeat(80) + "\nMSG: " + type.name + "\n" + type.ownText())
                        .collect(Collectors.joining());
    }

    private String ownText() {
        return lines(field -> field.nested == null
                        ? field.declared
                        : (field.nested == TIME ? "time" : field.nested.name) + brackets(field))
                + "\n";
    }

    private String lines(Function<Field, String> type) {
        return Stream.concat(constants.stream(), fields.stream().map(field -> type.apply(field) + " " + field.name))
                .collect(Collectors.joining("\n"));
    }

    private Stream<Definition> nestedTypes() {
        return fields.stream()
                .map(Field::nested)
                .filter(type -> type != null && type != TIME)
                .flatMap(type -> Stream.concat(Stream.of(type), type.nestedTypes()));
    }

    private static String brackets(Field field) {
        return field.length == SINGLE ? "" : field.length == VARIABLE ? "[]" : "[" + field.length + "]";
    }

    /** A line is a constant, or a field with perhaps a default value, which is ignored. */
    private void add(String line, List<Definition> known) {
        Matcher parts = Pattern.compile(
                        "(([\\w/]+(?:<=\\d+)?)(\\[(?:<=\\d+|([1-9]\\d{0,5}))?])?)\\s+(\\w+)\\s*(=\\s*(.*)|\\s.*)?")
                .matcher(line);
        if (!parts.matches()) {
            throw new IllegalArgumentException(
                    name + " has the line \"" + line + "\", but needs a type and a name there");
        }
        if (parts.group(7) != null) {
            constants.add(parts.group(1) + " " + parts.group(5) + "=" + parts.group(7));
            return;
        }
        Primitive primitive = Primitive.named(parts.group(2)).orElse(null);
        int length =
                parts.group(3) == null ? SINGLE : parts.group(4) == null ? VARIABLE : Integer.parseInt(parts.group(4));
        fields.add(new Field(
                parts.group(5),
                parts.group(1),
                primitive,
                primitive == null ? find(parts.group(2), known) : null,
                length));
    }

    private Definition find(String type, List<Definition> known) {
        if (type.equals("time") || type.equals(TIME.name)) {
            return TIME;
        }
        String full = type.equals("Header")
                ? HEADER.name
                : type.contains("/") ? type : name.substring(0, name.indexOf('/') + 1) + type;
        return Stream.concat(Stream.of(HEADER), known.stream())
                .filter(each -> each.name.equals(full))
                .findFirst()
                .orElseThrow(() ->
                        new IllegalArgumentException(name + " uses " + full + ", which is not among the types given"));
    }
}
