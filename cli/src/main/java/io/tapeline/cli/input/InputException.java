package io.tapeline.cli.input;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A mistake in what the user gave. Its message is all that they see. */
public final class InputException extends RuntimeException {
    private static final long serialVersionUID = 1;
    private static final int LONGEST_QUOTE = 60;

    private final String status;

    public InputException(String message) {
        this(message, "bad_input");
    }

    /** With a word for the cause, as a JSON line gives it. */
    public InputException(String message, String status) {
        super(message);
        this.status = status;
    }

    public InputException(String file, long line, @Nullable String problem) {
        this(file + ", line " + line + ": " + problem);
    }

    public InputException(String action, Path file, IOException cause) {
        super("cannot " + action + " " + file + ": " + reason(cause), cause);
        status = action.equals("read") ? "unreadable" : "unwritable";
    }

    public String status() {
        return status;
    }

    /** Runs library code on the user's values, whose refusal is then the user's mistake. */
    public static <T> T refusing(String prefix, Supplier<T> work) {
        try {
            return work.get();
        } catch (IllegalArgumentException e) {
            throw new InputException(prefix + e.getMessage());
        }
    }

    /** The user's text, short enough for a message. */
    public static String quote(String text) {
        return "\"" + (text.length() > LONGEST_QUOTE ? text.substring(0, LONGEST_QUOTE) + "..." : text) + "\"";
    }

    private static String reason(IOException cause) {
        if (cause instanceof NoSuchFileException) {
            return "no such file or folder";
        }
        if (cause instanceof AccessDeniedException) {
            return "permission denied";
        }
        return String.valueOf(
                cause instanceof java.nio.file.FileSystemException system ? system.getReason() : cause.getMessage());
    }
}
