package io.tapeline.nlp.options;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads Ipopt's option files: a name and then a value, which may be in double quotes, with comments from # to the end
 * of the line. An equals sign between the two is allowed too. As in Ipopt, the first value of a name holds.
 */
public final class OptionFile {
    private static final int MAX_BYTES = 1 << 20;
    private static final Pattern PAIR =
            Pattern.compile("\\G\\s*+([^\\s=#\"]++)(?:\\s*+=\\s*+|\\s++)(?:\"([^\"]*+)\"|([^\\s=#\"]++))");
    private static final Pattern REST = Pattern.compile("\\s*+(#.*+)?");

    private OptionFile() {}

    /**
     * Gives each option to a consumer, with its name in lower case.
     *
     * @throws IllegalArgumentException if the file cannot be read, a line is not an option, or the consumer refuses one
     */
    public static void read(Path file, BiConsumer<String, String> options) {
        List<String> lines = text(file).lines().toList();
        Set<String> seen = new HashSet<>();
        for (int i = 0; i < lines.size(); i++) {
            try {
                readLine(lines.get(i), seen, options);
            } catch (IllegalArgumentException e) {
                throw new IllegalArgumentException(file + ", line " + (i + 1) + ": " + e.getMessage(), e);
            }
        }
    }

    private static void readLine(String line, Set<String> seen, BiConsumer<String, String> options) {
        Matcher pair = PAIR.matcher(line);
        int end = 0;
        for (; pair.find(); end = pair.end()) {
            String name = pair.group(1).toLowerCase(Locale.ROOT);
            if (name.equals("option_file_name")) {
                throw new IllegalArgumentException("an option file cannot name another");
            }
            if (seen.add(name)) {
                options.accept(name, pair.group(2) != null ? pair.group(2) : pair.group(3));
            }
        }
        if (!REST.matcher(line.substring(end)).matches()) {
            throw new IllegalArgumentException("expected an option's name and its value, as in: tol 1e-6");
        }
    }

    /** Windows' editors and shells also write UTF-16, with a byte-order mark, and pasted text has look-alikes. */
    private static String text(Path file) {
        try (InputStream in = Files.newInputStream(file)) {
            byte[] bytes = in.readNBytes(MAX_BYTES + 1);
            if (bytes.length > MAX_BYTES) {
                throw new IllegalArgumentException("the option file " + file + " is larger than the limit of 1 MB");
            }
            boolean wide = bytes.length > 1 && bytes[0] + bytes[1] == (byte) 0xFE + (byte) 0xFF;
            String text = new String(bytes, wide ? StandardCharsets.UTF_16 : StandardCharsets.UTF_8);
            return Normalizer.normalize(text, Normalizer.Form.NFKC)
                    .replace('\u2212', '-')
                    .replaceAll("\uFEFF|\\x1A\\z", "");
        } catch (IOException e) {
            String reason = e instanceof NoSuchFileException
                    ? "no such file"
                    : e instanceof AccessDeniedException ? "permission denied" : e.getMessage();
            throw new IllegalArgumentException("cannot read the option file " + file + ": " + reason, e);
        }
    }
}
