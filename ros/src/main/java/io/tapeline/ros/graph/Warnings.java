package io.tapeline.ros.graph;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Passes each warning on once, since its cause may come back a hundred times a second. Any thread may use it. */
public final class Warnings implements Consumer<String> {
    private static final int MOST = 200;
    private static final int LONGEST = 400;

    private final Consumer<String> log;
    private final Set<String> given = ConcurrentHashMap.newKeySet();

    public Warnings(Consumer<String> log) {
        this.log = log;
    }

    /** Warnings that differ only in their numbers are the same. A peer's text cannot reach the terminal's controls. */
    @Override
    public void accept(String warning) {
        String plain = warning.substring(0, Math.min(LONGEST, warning.length())).replaceAll("\\p{Cc}", " ");
        if (given.size() < MOST && given.add(plain.replaceAll("(?<![\\w/])-?\\d[\\d.E-]*+", ""))) {
            log.accept(plain);
        }
    }

    public void dropped(String topic, @Nullable String cause) {
        accept("dropped a message on " + topic + ": " + cause);
    }
}
