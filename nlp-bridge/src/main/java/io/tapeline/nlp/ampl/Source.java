package io.tapeline.nlp.ampl;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.regex.Pattern;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/** The fields of an {@code .nl} file. Its header is always text; the rest is text or binary. */
final class Source {
    /** Operations, terms, variables and constraints together. It is lower where the heap is small. */
    static final long MAX_ENTRIES = Math.min(500_000_000, Runtime.getRuntime().maxMemory() / 200);

    private static final String MORE_HEAP = "; raise the heap with -Xmx (for the command, in TAPELINE_JAVA_OPTS)";

    private static final long MAX_BYTES = 200 * MAX_ENTRIES;
    private static final int MAX_WORD = 1100;
    private static final Pattern INFINITY = Pattern.compile("[-+]?([iI]nf|Infinity)");

    private final InputStream in;
    private final String name;
    private final byte[] buffer = new byte[1 << 16];
    private final byte[] word = new byte[MAX_WORD];
    private int position;
    private int limit;
    private long consumed;
    private long line = 1;
    private long entries;
    private @Nullable ByteOrder binary;

    Source(InputStream in, String name) {
        this.in = in;
        this.name = name;
    }

    void switchToBinary(ByteOrder order) {
        binary = order;
    }

    NlFormatException error(String cause) {
        return new NlFormatException(place() + cause, false);
    }

    NlFormatException unsupported(String feature) {
        return new NlFormatException(place() + "not supported: " + feature, true);
    }

    /** Counts memory that is about to be taken. */
    void charge(long count) throws NlFormatException {
        entries += count;
        if (entries > MAX_ENTRIES) {
            throw error("the model is too large: this JVM's heap allows " + MAX_ENTRIES
                    + " variables, constraints and operations" + MORE_HEAP);
        }
    }

    /** The letter or digit that starts an entry, or -1 at the end. */
    int key() throws IOException {
        while (binary == null && (isBlank(peek()) || peek() == '\n')) {
            take();
        }
        return peek() < 0 ? -1 : take();
    }

    /** Whether the line has another field. */
    boolean hasField() throws IOException {
        while (isBlank(peek())) {
            take();
        }
        return peek() >= 0 && peek() != '\n' && peek() != '#';
    }

    /** Skips the rest of a line. A last line without its end may have lost digits. */
    void endLine() throws IOException {
        boolean ended = binary != null;
        while (!ended) {
            ended = take() == '\n';
        }
    }

    int integer() throws IOException {
        if (binary != null) {
            return (int) bytes(Integer.BYTES);
        }
        int length = readWord("a whole number");
        int start = word[0] == '-' || word[0] == '+' ? 1 : 0;
        long value = start == length ? Long.MAX_VALUE : 0;
        for (int i = start; i < length && value <= Integer.MAX_VALUE; i++) {
            value = word[i] < '0' || word[i] > '9' ? Long.MAX_VALUE : 10 * value + (word[i] - '0');
        }
        if (value > Integer.MAX_VALUE) {
            throw error("expected a whole number up to " + Integer.MAX_VALUE + ", but found " + quoted(length));
        }
        return (int) (word[0] == '-' ? -value : value);
    }

    /** From 0 up to, but not including, the count. */
    int index(String what, int count) throws IOException {
        int index = integer();
        if (index < 0 || index >= count) {
            throw error("there is no " + what + " " + index + "; the header has " + count);
        }
        return index;
    }

    int count(String what) throws IOException {
        int count = integer();
        if (count < 0) {
            throw error("the number of " + what + " is " + count);
        }
        return count;
    }

    int shortInteger() throws IOException {
        return binary == null ? integer() : (short) bytes(Short.BYTES);
    }

    /** Never NaN. */
    double number() throws IOException {
        double value = binary == null ? parsed(readWord("a number")) : Double.longBitsToDouble(bytes(Long.BYTES));
        if (Double.isNaN(value)) {
            throw error("a number is NaN");
        }
        return value;
    }

    String name() throws IOException {
        int length = binary == null ? readWord("a name") : count("letters in a name");
        if (length > MAX_WORD) {
            throw error("a name has " + length + " letters");
        }
        for (int i = 0; binary != null && i < length; i++) {
            word[i] = (byte) take();
        }
        return new String(word, 0, length, StandardCharsets.UTF_8);
    }

    /** The parser takes Java's forms, of which hexadecimal numbers, NaN and suffixes are not AMPL's. */
    private double parsed(int length) throws NlFormatException {
        boolean decimal = true;
        for (int i = 0; i < length; i++) {
            decimal &= word[i] <= '9' || word[i] == 'e' || word[i] == 'E';
        }
        try {
            if (decimal) {
                return JavaDoubleParser.parseDouble(word, 0, length);
            }
        } catch (NumberFormatException e) {
            throw notANumber(length);
        }
        if (!INFINITY.matcher(new String(word, 0, length, StandardCharsets.ISO_8859_1))
                .matches()) {
            throw notANumber(length);
        }
        return word[0] == '-' ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
    }

    private NlFormatException notANumber(int length) {
        return error("expected a number, but found " + quoted(length));
    }

    private int readWord(String expected) throws IOException {
        if (!hasField()) {
            throw peek() < 0 ? cutOff() : error("expected " + expected + ", but the line ends");
        }
        int length = 0;
        for (int c = peek(); c > ' ' && c != '#'; c = peek()) {
            if (length == MAX_WORD) {
                throw error("expected " + expected + ", but found " + quoted(length));
            }
            word[length++] = (byte) take();
        }
        if (length == 0) {
            throw error("expected " + expected + ", but found the byte " + peek());
        }
        return length;
    }

    private String quoted(int length) {
        return "\"" + new String(word, 0, Math.min(length, 40), StandardCharsets.UTF_8)
                + (length > 40 ? "...\"" : "\"");
    }

    private long bytes(int count) throws IOException {
        long bits = 0;
        for (int i = 0; i < count; i++) {
            bits |= (long) take() << (8 * (ByteOrder.BIG_ENDIAN.equals(binary) ? count - 1 - i : i));
        }
        return bits;
    }

    private static boolean isBlank(int c) {
        return c == ' ' || c == '\t' || c == '\r';
    }

    private int peek() throws IOException {
        if (position == limit) {
            fill();
        }
        return position < limit ? buffer[position] & 0xFF : -1;
    }

    private void fill() throws IOException {
        consumed += limit;
        position = 0;
        try {
            limit = Math.max(0, in.read(buffer));
        } catch (EOFException | ZipException e) {
            throw error("the gzip data are damaged or cut off");
        }
        if (consumed > MAX_BYTES) {
            throw error("the file is too large: this JVM's heap allows " + MAX_BYTES + " bytes" + MORE_HEAP);
        }
    }

    private int take() throws IOException {
        int c = peek();
        if (c < 0) {
            throw cutOff();
        }
        position++;
        line += c == '\n' ? 1 : 0;
        return c;
    }

    private NlFormatException cutOff() {
        return error("the file is cut off");
    }

    private String place() {
        return name + (binary == null ? ", line " + line : ", byte " + (consumed + position)) + ": ";
    }
}
