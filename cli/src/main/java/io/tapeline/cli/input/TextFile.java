package io.tapeline.cli.input;

import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.Normalizer;

/** A text file, however it was encoded, with every line ending turned into \n and look-alike characters made plain. */
public record TextFile(String name, String text) implements Serializable {
    static final int MAX_MEGABYTES = 32;

    public static TextFile read(Path file) {
        return read(file, MAX_MEGABYTES);
    }

    public static TextFile read(Path file, int maxMegabytes) {
        try (InputStream in = Files.newInputStream(file)) {
            return read(file.toString(), in, maxMegabytes);
        } catch (IOException e) {
            throw new InputException("read", file, e);
        }
    }

    static TextFile read(String name, InputStream in) throws IOException {
        return read(name, in, MAX_MEGABYTES);
    }

    private static TextFile read(String name, InputStream in, int maxMegabytes) throws IOException {
        byte[] bytes = in.readNBytes((maxMegabytes << 20) + 1);
        if (bytes.length > maxMegabytes << 20) {
            throw new InputException(name + " is larger than the limit of " + maxMegabytes + " MB");
        }
        String text = decode(bytes);
        if (text.indexOf('\0') >= 0) {
            throw new InputException(name + " is not a text file; save a spreadsheet as CSV, and unpack an archive");
        }
        // A byte-order mark, and the end-of-file mark of old programs, are not text.
        String lines = text.replaceAll("\uFEFF|\\x1A\\z", "").replaceAll("\r++\n|\r", "\n");
        // Pasted text brings code fences, no-break spaces, full-width digits, minus signs and curled quotes.
        String plain = Normalizer.normalize(lines, Normalizer.Form.NFKC).replace('\u2212', '-');
        return new TextFile(name, plain.replaceAll("[\u201C\u201D]", "\"").replaceAll("(?m)^```\\w*+ *+$", ""));
    }

    private static String decode(byte[] bytes) {
        String start = new String(bytes, 0, Math.min(4, bytes.length), StandardCharsets.ISO_8859_1);
        if (start.equals("\u00FF\u00FE\0\0") || start.equals("\0\0\u00FE\u00FF")) {
            return new String(bytes, Charset.forName("UTF-32"));
        }
        if (start.startsWith("\u00FF\u00FE") || start.matches("(?s)[^\0]\0[^\0]\0")) {
            return new String(bytes, StandardCharsets.UTF_16LE);
        }
        if (start.startsWith("\u00FE\u00FF") || start.matches("(?s)\0[^\0]\0[^\0]")) {
            return new String(bytes, StandardCharsets.UTF_16BE);
        }
        try {
            return StandardCharsets.UTF_8
                    .newDecoder()
                    .decode(ByteBuffer.wrap(bytes))
                    .toString();
        } catch (CharacterCodingException notUtf8) {
            // Numbers and names are ASCII in every legacy code page, so which one it is does not matter.
            return new String(bytes, Charset.forName("windows-1252"));
        }
    }
}
