package io.tapeline.nlp.core;

import io.tapeline.ad.graph.Sizes;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The names of a problem's variables, constraints or parameters. Without a list they are like {@code x[3]}. */
public final class Names implements Serializable {
    private static final long serialVersionUID = 1;
    private static final int MAX_LISTED = 8;

    private final String subject;
    private final String letter;
    private final int count;
    private final String @Nullable [] given;
    private transient volatile @Nullable Map<String, Integer> indices;

    public Names(String subject, String letter, int count, @Nullable List<String> given) {
        if (given != null) {
            Sizes.require("the list of " + subject + " names", given.size(), count, "problem", subject + "s");
        }
        this.subject = subject;
        this.letter = letter;
        this.count = count;
        this.given = given == null ? null : given.toArray(String[]::new);
    }

    public String of(int index) {
        Objects.checkIndex(index, count);
        return given == null ? letter + "[" + index + "]" : given[index];
    }

    public int indexOf(String name) {
        Integer index = indices().get(name);
        if (index == null) {
            throw new IllegalArgumentException(
                    "there is no " + subject + " \"" + name + "\"; the problem has " + list(this::of));
        }
        return index;
    }

    /** Those of name[0], name[1] and so on. */
    public IntStream indicesOfArray(String name) {
        indexOf(name + "[0]");
        return IntStream.iterate(0, i -> indices().containsKey(name + "[" + i + "]"), i -> i + 1)
                .map(i -> indexOf(name + "[" + i + "]"));
    }

    /** The first few names with their values, such as "x = 1.0, y = 2.0". */
    public String describe(double[] values) {
        return list(i -> of(i) + " = " + values[i]);
    }

    private String list(IntFunction<String> item) {
        String some =
                IntStream.range(0, Math.min(count, MAX_LISTED)).mapToObj(item).collect(Collectors.joining(", "));
        return count == 0 ? "none" : some + (count > MAX_LISTED ? " and " + (count - MAX_LISTED) + " more" : "");
    }

    /** Without a lock, since the threads of a batch all look names up. A race only makes the map twice. */
    private Map<String, Integer> indices() {
        Map<String, Integer> known = indices;
        if (known == null) {
            known = new HashMap<>();
            for (int i = 0; i < count; i++) {
                known.putIfAbsent(of(i), i);
            }
            indices = known;
        }
        return known;
    }
}
