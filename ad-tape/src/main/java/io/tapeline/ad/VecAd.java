package io.tapeline.ad;

import io.tapeline.ad.sweep.VectorMemory;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A vector whose index may be an {@link Ad}. Such loads and stores are recorded, and follow the index at every
 * evaluation. An index loses its fraction and has no derivative. One that is NaN or outside the vector throws an
 * {@link IndexOutOfBoundsException}, while recording or later, even in a branch not taken.
 *
 * <p>Like an {@code Ad}, a vector serves one recording, and one thread at a time.
 */
public final class VecAd {
    /** The contents at the point of recording. */
    private final Ad[] elements;
    /** For each element, how many stores at a changing index came before it was set. Later ones may replace it. */
    private final int[] setAfter;

    private int changingStores;
    /** Null until a changing index is used, so that a vector with fixed indices costs the tape nothing. */
    private @Nullable Recording recording;

    private int state;

    private VecAd(Ad[] elements) {
        this.elements = elements;
        setAfter = new int[elements.length];
    }

    /** A vector with these elements. */
    public static VecAd of(Ad... elements) {
        Recording.common(elements);
        return new VecAd(elements.clone());
    }

    /** A vector of constants, such as a table. */
    public static VecAd of(double... elements) {
        return new VecAd(Ad.constants(elements));
    }

    /** The number of elements. */
    public int size() {
        return elements.length;
    }

    /** The element at a fixed index. */
    public Ad get(int index) {
        return get(Ad.constant(index));
    }

    /** The element at an index that may change. */
    public Ad get(Ad index) {
        int at = checked(index);
        if (index.recording == null && setAfter[at] == changingStores) {
            return elements[at];
        }
        Recording on = recordingWith(index, index);
        return new Ad(on, on.builder().load(state, on.ref(index)), elements[at].value());
    }

    /** Replaces the element at a fixed index. */
    public void set(int index, Ad value) {
        set(Ad.constant(index), value);
    }

    /** Replaces the element at an index that may change. */
    public void set(Ad index, Ad value) {
        int at = checked(index);
        if (index.recording != null || recording != null) {
            Recording on = recordingWith(index, value);
            state = on.builder().store(state, on.ref(value), on.ref(index));
        }
        setAfter[at] = changingStores;
        changingStores += index.recording == null ? 0 : 1;
        elements[at] = value;
    }

    /** The elements at the point of recording. */
    @Override
    public String toString() {
        return Arrays.toString(elements);
    }

    private Recording recordingWith(Ad index, Ad value) {
        Recording on =
                Objects.requireNonNull(Recording.common(recording, Recording.common(index.recording, value.recording)));
        if (recording == null) {
            state = on.builder().vector(elements.length, on.refs(elements));
            recording = on;
        }
        return on;
    }

    private int checked(Ad index) {
        if (!VectorMemory.isIndex(index.value(), elements.length)) {
            throw VectorMemory.badIndex(index.value(), elements.length, "");
        }
        return (int) index.value();
    }
}
