package io.tapeline.ad.compile;

/**
 * An array that a routine reads or writes. Call k uses {@code size} entries from index k · {@code stride}, which is how
 * one stage's code serves a whole horizon.
 */
public record Port(int size, int stride) {
    /** The same entries at every call. */
    public static Port fixed(int size) {
        return new Port(size, 0);
    }

    /** The next entries at each call. */
    public static Port packed(int size) {
        return new Port(size, size);
    }
}
