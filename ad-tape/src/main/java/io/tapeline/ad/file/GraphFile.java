package io.tapeline.ad.file;

import io.tapeline.ad.Atomic;
import io.tapeline.ad.Tape;
import io.tapeline.ad.access.Tapes;
import io.tapeline.ad.graph.Graph;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.StringReader;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.UUID;

/**
 * Reads and writes CppAD's JSON AD graph, as its {@code from_json} and {@code to_json} do.
 *
 * <p>A file holds atomic and discrete functions by name only, so a reader must be given them. Checkpoints, lookup
 * tables, implicit functions, loops with their data, and the functions of {@link io.tapeline.ad.atomic.AdArrays} need
 * no such help. Source lines and skips are not stored.
 */
public final class GraphFile {
    /** Who must be able to read a file. */
    public enum Dialect {
        /** Nothing is lost. What CppAD's format lacks is written as a versioned extension, which CppAD refuses. */
        EXACT,
        /**
         * CppAD can read it. Other operations are lowered to its own, and the dynamic parameters' values are lost. An
         * implicit function is refused, and a loop is unrolled.
         */
        CPPAD
    }

    private GraphFile() {}

    /**
     * Reads a file. Dynamic parameters whose values it does not hold are NaN until they are set.
     *
     * @throws GraphFormatException if the content is at fault
     */
    public static Tape read(Path file, Atomic... atomics) throws IOException {
        try (InputStream in = new BufferedInputStream(Files.newInputStream(file))) {
            return new GraphReader(new Tokenizer(decoded(in), file.toString()), atomics).read();
        }
    }

    /** Reads a graph from text, as {@link #read} does. */
    public static Tape parse(String json, Atomic... atomics) throws GraphFormatException {
        return new GraphReader(new Tokenizer(new StringReader(json), "graph"), atomics).read();
    }

    /** Writes a file in UTF-8. It replaces an old one only once it is complete. */
    public static void write(Tape tape, Path file, Dialect dialect) throws IOException {
        GraphWriter writer = writer(tape, dialect);
        Path target = Files.exists(file) ? file.toRealPath() : file.toAbsolutePath();
        Path folder = target.getParent();
        if (folder == null || !Files.isDirectory(folder) || Files.isDirectory(target)) {
            throw new NoSuchFileException(file.toString(), null, "it is a folder, or its folder does not exist");
        }
        Path partial = folder.resolve(UUID.randomUUID() + ".part");
        try {
            try (Writer out = Files.newBufferedWriter(partial)) {
                writer.write(out);
            }
            Files.move(partial, target, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(partial);
        }
    }

    /** The text that {@link #write} puts in a file. */
    public static String format(Tape tape, Dialect dialect) {
        StringWriter out = new StringWriter();
        try {
            writer(tape, dialect).write(out);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return out.toString();
    }

    private static GraphWriter writer(Tape tape, Dialect dialect) {
        Graph graph = Tapes.graph(tape);
        return dialect == Dialect.EXACT
                ? new GraphWriter(graph, tape.parameters(), true)
                : new GraphWriter(Lowering.of(graph), new double[0], false);
    }

    /** PowerShell's redirection writes UTF-16, which the first two bytes show. */
    private static Reader decoded(InputStream in) throws IOException {
        in.mark(2);
        int first = in.read();
        int second = in.read();
        in.reset();
        boolean little = first == 0xFF || (first > 0 && second == 0);
        boolean big = first == 0xFE || first == 0;
        return new InputStreamReader(
                in, little ? StandardCharsets.UTF_16LE : big ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_8);
    }
}
