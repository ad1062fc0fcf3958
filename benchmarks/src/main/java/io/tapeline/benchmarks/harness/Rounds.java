package io.tapeline.benchmarks.harness;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;

/**
 * Measures rivals in turns, and keeps the lowest figure of each. On a shared machine, speed drifts by more than the
 * differences of interest, and only ever downward from its best.
 */
public final class Rounds {
    private static final int COUNT = Integer.getInteger("tapeline.rounds", 3);

    private final Map<String, Double> lowest = new HashMap<>();

    /** Each rival gives figures by name. */
    public Rounds(String title, List<Supplier<Map<String, Double>>> rivals) {
        for (int round = 1; round <= COUNT; round++) {
            System.err.println(title + ", round " + round + " of " + COUNT);
            rivals.forEach(rival -> rival.get().forEach((name, value) -> lowest.merge(name, value, Math::min)));
        }
    }

    public double get(String name) {
        return Objects.requireNonNull(lowest.get(name), name);
    }
}
