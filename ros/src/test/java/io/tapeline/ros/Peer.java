package io.tapeline.ros;

import static org.assertj.core.api.Assertions.assertThat;

import io.tapeline.ros.graph.Threads;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.DoublePredicate;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A process in a {@link Network}, whose output and errors are kept as one text. */
final class Peer {
    private static final long PATIENCE_NANOS = TimeUnit.SECONDS.toNanos(Long.getLong("tapeline.patience", 90));

    final Process process;
    private final List<String> lines = Collections.synchronizedList(new ArrayList<>());
    private final Thread reader;

    Peer(Process process) {
        this.process = process;
        reader = Threads.start("peer", () -> {
            try (Stream<String> output =
                    process.inputReader(StandardCharsets.UTF_8).lines()) {
                output.forEach(lines::add);
            } catch (UncheckedIOException e) {
                lines.add("the output has ended: " + e.getMessage());
            }
        });
    }

    void tell(String order) throws IOException {
        process.getOutputStream().write((order + "\n").getBytes(StandardCharsets.UTF_8));
        process.getOutputStream().flush();
    }

    /** This leaves the process's output open, as {@link Process#destroy} does not. */
    void terminate() {
        process.toHandle().destroy();
    }

    String text() {
        return String.join("\n", List.copyOf(lines));
    }

    /** The whole text, once the process has ended. */
    String finalText() throws InterruptedException {
        assertThat(process.waitFor(PATIENCE_NANOS, TimeUnit.NANOSECONDS))
                .as("it ends: %s", text())
                .isTrue();
        reader.join();
        return text();
    }

    void awaitText(String wanted) {
        await(0, line -> line.contains(wanted), wanted);
    }

    /** Waits for a new line of key=value pairs in which one value meets a condition, and returns that line's pairs. */
    Map<String, String> await(String key, DoublePredicate condition) {
        return pairs(await(
                lines.size(),
                line -> pairs(line).containsKey(key)
                        && condition.test(Double.parseDouble(pairs(line).get(key))),
                key));
    }

    /** A value in the next such line. */
    double next(String key) {
        return Double.parseDouble(await(key, value -> true).get(key));
    }

    private String await(int from, Predicate<String> wanted, String what) {
        long deadline = System.nanoTime() + PATIENCE_NANOS;
        for (int next = from;
                System.nanoTime() < deadline && (reader.isAlive() || next < lines.size());
                Threads.pause(5)) {
            for (; next < lines.size(); next++) {
                if (wanted.test(lines.get(next))) {
                    return lines.get(next);
                }
            }
        }
        String text = text();
        throw new AssertionError(
                "waited in vain for " + what + ", after: " + text.substring(Math.max(0, text.length() - 1500)));
    }

    private static Map<String, String> pairs(String line) {
        return Stream.of(line.split(" "))
                .map(word -> word.split("=", 2))
                .filter(parts -> parts.length == 2)
                .collect(Collectors.toMap(parts -> parts[0], parts -> parts[1], (first, second) -> second));
    }
}
