package io.tapeline.cli.input;

import io.tapeline.mpc.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Every combination of the values that options such as {@code N=8,10} give. */
public final class Grid {
    private static final String SIMULATION = "simulation.";
    private static final int MAX_LAPS = 1_000_000;

    /** One combination, with a value for each key. */
    public record Point(int index, List<String> keys, List<Object> values) {
        public List<String> texts() {
            return values.stream()
                    .map(value -> value instanceof String word ? word : SettingValues.text(value))
                    .toList();
        }

        public Settings controller(Settings base) {
            return apply(base, false);
        }

        public Settings simulation(Settings base) {
            return apply(base, true);
        }

        private Settings apply(Settings base, boolean simulation) {
            return InputException.refusing("--set: ", () -> {
                Settings settings = base;
                for (int i = 0; i < keys.size(); i++) {
                    if (keys.get(i).toLowerCase(Locale.ROOT).startsWith(SIMULATION) == simulation) {
                        settings = settings.with(
                                keys.get(i).substring(simulation ? SIMULATION.length() : 0), values.get(i));
                    }
                }
                return settings;
            });
        }
    }

    private final List<String> keys = new ArrayList<>();
    private final List<Point> points;

    public Grid(List<String> axes, long lapsForEach) {
        List<List<Object>> combinations = List.of(List.of());
        for (String axis : axes) {
            String[] parts = axis.split("=", 2);
            List<?> values = parts.length < 2
                    ? List.of()
                    : InputException.refusing("--set: ", () -> SettingValues.list(parts[1]));
            String key = parts[0].strip();
            if (values.isEmpty()) {
                throw new InputException("--set is " + InputException.quote(axis) + ", but must be like N=8,10,15");
            }
            if (keys.stream().anyMatch(key::equalsIgnoreCase)) {
                throw new InputException("--set gives " + key + " twice");
            }
            if (lapsForEach * combinations.size() * values.size() > MAX_LAPS) {
                throw new InputException("the grid has more than " + MAX_LAPS + " laps");
            }
            keys.add(key);
            combinations = combinations.stream()
                    .flatMap(before -> values.stream()
                            .map(value -> Stream.concat(before.stream(), Stream.of(value))
                                    .toList()))
                    .toList();
        }
        List<List<Object>> all = combinations;
        points = IntStream.range(0, all.size())
                .mapToObj(i -> new Point(i, keys, all.get(i)))
                .toList();
    }

    public List<String> keys() {
        return keys;
    }

    public List<Point> points() {
        return points;
    }
}
