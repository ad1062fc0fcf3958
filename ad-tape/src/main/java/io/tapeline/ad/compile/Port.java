package io.tapeline.ad.compile;

import java.util.Arrays;
import java.util.List;

/**
 * An array that a routine reads or writes. Call k uses {@code size} entries from index k · {@code stride} +
 * {@code offset}, which is how one stage's code serves a whole horizon.
 */
public record Port(int size, int stride, int offset) {
    public Port(int size, int stride) {
        this(size, stride, 0);
    }

    /** Several ports that do not move. */
    public static List<Port> fixed(int... sizes) {
        return Arrays.stream(sizes).mapToObj(size -> new Port(size, 0)).toList();
    }
}
