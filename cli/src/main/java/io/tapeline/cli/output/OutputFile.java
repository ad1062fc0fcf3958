package io.tapeline.cli.output;

import io.tapeline.cli.input.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import org.jspecify.annotations.Nullable;

/** Writes a file whole or not at all. */
public final class OutputFile {
    private OutputFile() {}

    /** Fails now, before any long work, if the file cannot be written or is one of the others named. */
    public static void check(@Nullable Path file, @Nullable Path... others) {
        if (file == null) {
            return;
        }
        if (Files.isDirectory(file)) {
            throw new InputException("cannot write " + file + ": it is a folder");
        }
        try {
            for (Path other : others) {
                if (other != null && target(other).equals(target(file))) {
                    throw new InputException("cannot write " + file + ": it is also named by another option");
                }
            }
            if (!isStream(file)) {
                Files.delete(Files.createFile(draft(file)));
            }
        } catch (IOException e) {
            throw new InputException("write", file, e);
        }
    }

    public static void write(Path file, String text) {
        try {
            if (isStream(file)) {
                Files.writeString(file, text);
                return;
            }
            Path draft = draft(file);
            try {
                Files.move(Files.writeString(draft, text), target(file), StandardCopyOption.ATOMIC_MOVE);
            } finally {
                Files.deleteIfExists(draft);
            }
        } catch (IOException e) {
            throw new InputException("write", file, e);
        }
    }

    /** A pipe or a device, which must be written to and not replaced. */
    public static boolean isStream(Path file) {
        return Files.exists(file) && !Files.isRegularFile(file);
    }

    private static Path target(Path file) throws IOException {
        return Files.isRegularFile(file)
                ? file.toRealPath()
                : file.toAbsolutePath().normalize();
    }

    private static Path draft(Path file) throws IOException {
        return target(file)
                .resolveSibling(".tapeline-" + ProcessHandle.current().pid() + "-" + System.nanoTime());
    }
}
