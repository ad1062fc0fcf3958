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
 * Reads and writes tapes in CppAD's JSON AD graph format, which its {@code from_json} and {@code to_json} use. The
 * class has no state, so any thread may call it.
 *
 * <pre>{@code
 * Tape f = Tape.recordScalar(new double[2], x -> AdMath.log10(x[0].times(x[1])));
 * GraphFile.write(f, Path.of("f.json"), GraphFile.Dialect.EXACT);
 * Tape copy = GraphFile.read(Path.of("f.json"));
 * }</pre>
 *
 * <p>A file holds atomic and discrete functions by name only, so a reader must be given them. That is not necessary for
 * checkpoints, lookup tables, implicit functions, loops with their data, and the functions of
 * {@link io.tapeline.ad.atomic.AdArrays}. Source lines and conditional skips are not stored; optimize the tape after
 * reading to get the skips back.
 */
public final class GraphFile {
    /** The variant of the format to write, which decides whether CppAD can read the file. */
    public enum Dialect {
        /**
         * Keeps every operation, and the values of the dynamic parameters. What CppAD's format lacks is written in a
         * versioned extension, and CppAD refuses a file that uses it.
         */
        EXACT,
        /**
         * Uses only what CppAD can read. Other operations are rewritten in terms of CppAD's, so results may differ at
         * singular points and near overflow. The values of the dynamic parameters are lost, a loop is unrolled, and an
         * implicit function is refused.
         */
        CPPAD
    }

    private GraphFile() {}

    /**
     * Reads a tape from a file in UTF-8 or UTF-16. Dynamic parameters whose values the file does not hold are NaN until
     * they are set.
     *
     * @param atomics the atomic and discrete functions that the file calls, matched by {@link Atomic#name()}
     * @throws GraphFormatException if the content is malformed or too large, or calls a function that was not given
     * @throws IOException if the file cannot be read
     * @throws IllegalArgumentException if two different functions have the same name
     */
    public static Tape read(Path file, Atomic... atomics) throws IOException {
        try (InputStream in = new BufferedInputStream(Files.newInputStream(file))) {
            return new GraphReader(new Tokenizer(decoded(in), file.toString()), atomics).read();
        }
    }

    /**
     * Reads a tape from the text of a graph file. Dynamic parameters whose values the text does not hold are NaN until
     * they are set.
     *
     * @param atomics the atomic and discrete functions that the graph calls, matched by {@link Atomic#name()}
     * @throws GraphFormatException if the text is malformed or too large, or calls a function that was not given
     * @throws IllegalArgumentException if two different functions have the same name
     */
    public static Tape parse(String json, Atomic... atomics) throws GraphFormatException {
        return new GraphReader(new Tokenizer(new StringReader(json), "graph"), atomics).read();
    }

    /**
     * Writes a tape to a file in UTF-8. An existing file is replaced atomically, once the new one is complete.
     *
     * @throws NoSuchFileException if the path is a directory, or its parent directory does not exist
     * @throws IOException if the file cannot be written
     * @throws IllegalArgumentException if the tape calls two different atomic functions of the same name, or if the
     *     dialect is {@link Dialect#CPPAD} and the tape has an implicit function, or a loop or lookups that would take
     *     more than 10 million operations
     * @throws UnsupportedOperationException if the dialect is {@code CPPAD} and the tape holds the derivative of an
     *     atomic function that lacks {@link Atomic#recordReverse}
     */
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

    /**
     * Returns a tape as the JSON text of a graph file, which {@link #parse} reads.
     *
     * @throws IllegalArgumentException if the tape calls two different atomic functions of the same name, or if the
     *     dialect is {@link Dialect#CPPAD} and the tape has an implicit function, or a loop or lookups that would take
     *     more than 10 million operations
     * @throws UnsupportedOperationException if the dialect is {@code CPPAD} and the tape holds the derivative of an
     *     atomic function that lacks {@link Atomic#recordReverse}
     */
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
