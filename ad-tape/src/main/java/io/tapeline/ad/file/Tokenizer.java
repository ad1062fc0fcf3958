package io.tapeline.ad.file;

import java.io.IOException;
import java.io.Reader;
import java.util.Locale;
import java.util.regex.Pattern;

/**
 * The tokens of a graph file. It is not read as JSON because CppAD's strings have no escapes: a line break or a
 * backslash stands for itself.
 */
final class Tokenizer {
    private static final int MAX_STRING = 65_536;
    private static final int MAX_NUMBER = 1100;
    private static final Pattern NUMBER = Pattern.compile("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?");
    /** Far above real use, and lower where the heap is small, so that no file can exhaust it. */
    private static final long MAX_ENTRIES =
            Math.min(500_000_000, Runtime.getRuntime().maxMemory() / 100);

    private final Reader in;
    private final String name;
    private final char[] buffer = new char[8192];
    private int position;
    private int limit;
    private long line = 1;
    private long entries;

    Tokenizer(Reader in, String name) {
        this.in = in;
        this.name = name;
    }

    GraphFormatException error(String cause) {
        return new GraphFormatException(name + ":" + line + ": " + cause.replaceAll("\\p{Cc}", " "));
    }

    /** Counts memory that is about to be taken, in values or operands. */
    void charge(long count) throws GraphFormatException {
        entries += count;
        if (entries > MAX_ENTRIES) {
            throw error("the graph is too large: this JVM's heap allows " + MAX_ENTRIES + " values");
        }
    }

    /** The next character that is not blank, or -1 at the end. */
    int peek() throws GraphFormatException {
        while (Character.isWhitespace(current()) || current() == '\uFEFF') {
            take();
        }
        return current();
    }

    boolean accept(char c) throws GraphFormatException {
        return peek() == c && take() == c;
    }

    void expect(char c) throws GraphFormatException {
        if (!accept(c)) {
            throw unexpected("'" + c + "'");
        }
    }

    GraphFormatException unexpected(String expected) throws GraphFormatException {
        return error(
                "expected " + expected + ", but " + (peek() < 0 ? "the file ends" : "found '" + (char) peek() + "'"));
    }

    String string() throws GraphFormatException {
        expect('"');
        StringBuilder text = new StringBuilder();
        while (current() != '"') {
            if (current() < 0 || text.length() == MAX_STRING) {
                throw error("a string does not end within " + MAX_STRING + " characters");
            }
            text.append((char) take());
        }
        take();
        charge(text.length() / 16);
        return text.toString();
    }

    int integer() throws GraphFormatException {
        boolean negative = accept('-');
        if (!isDigit(peek())) {
            throw unexpected("a whole number");
        }
        long value = 0;
        while (isDigit(current())) {
            value = 10 * value + (take() - '0');
            if (value > (long) Integer.MAX_VALUE + (negative ? 1 : 0)) {
                throw error("a whole number is beyond " + Integer.MAX_VALUE);
            }
        }
        return (int) (negative ? -value : value);
    }

    int count() throws GraphFormatException {
        int count = integer();
        if (count < 0) {
            throw error("a count is " + count);
        }
        return count;
    }

    /** Also the words that CppAD and Java write for numbers that are not finite, quoted or not. */
    double number() throws GraphFormatException {
        boolean quoted = accept('"');
        StringBuilder text = new StringBuilder();
        peek();
        while (text.length() < MAX_NUMBER && (Character.isLetterOrDigit(current()) || "+-.".indexOf(current()) >= 0)) {
            text.append((char) take());
        }
        if (text.isEmpty()) {
            throw unexpected("a number");
        }
        if (quoted) {
            expect('"');
        }
        String word = text.toString();
        return switch (word.toLowerCase(Locale.ROOT)) {
            case "nan", "-nan" -> Double.NaN;
            case "inf", "infinity" -> Double.POSITIVE_INFINITY;
            case "-inf", "-infinity" -> Double.NEGATIVE_INFINITY;
            default -> {
                if (!NUMBER.matcher(word).matches()) {
                    throw error("\"" + word + "\" is not a number");
                }
                yield Double.parseDouble(word);
            }
        };
    }

    /** Reads one element of a list. */
    interface Element {
        void read() throws GraphFormatException;
    }

    /** Reads {@code count, [elements]}. The count is checked, and never trusted for memory. */
    void counted(String what, Element element) throws GraphFormatException {
        int count = count();
        expect(',');
        expect('[');
        long found = 0;
        for (boolean more = peek() != ']'; more; more = accept(',')) {
            element.read();
            found++;
        }
        expect(']');
        if (found != count) {
            throw error(what + " has " + found + " entries, but its count is " + count);
        }
    }

    private static boolean isDigit(int c) {
        return c >= '0' && c <= '9';
    }

    private int current() throws GraphFormatException {
        if (position == limit) {
            try {
                limit = Math.max(0, in.read(buffer));
            } catch (IOException e) {
                throw error("the file cannot be read: " + e.getMessage());
            }
            position = 0;
        }
        return position < limit ? buffer[position] : -1;
    }

    private int take() throws GraphFormatException {
        int c = current();
        position++;
        line += c == '\n' ? 1 : 0;
        return c;
    }
}
