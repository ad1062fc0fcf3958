package io.tapeline.ad;

import io.tapeline.ad.sweep.VectorMemory;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A vector of {@link Ad} values whose index may itself be an {@code Ad}. Reads and writes at such an index are
 * recorded, and follow the index at every evaluation.
 *
 * <pre>{@code
 * Tape chosen = Tape.recordScalar(new double[3], x -> VecAd.of(x[1], x[2]).get(x[0]));
 * double[] gradient = chosen.evaluator().gradient(new double[] {1, 5, 7}); // [0.0, 0.0, 1.0]
 * }</pre>
 *
 * <p>Indices count from 0. An index is truncated to a whole number, and has no derivative. One that is NaN or outside
 * the vector throws an {@link IndexOutOfBoundsException}, while recording or at a later evaluation, even in a branch
 * not taken.
 *
 * <p>A vector is mutable and not thread-safe, and belongs to one recording.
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

    /**
     * Creates a vector with these elements. The array is copied.
     *
     * @throws IllegalStateException if the elements belong to different recordings
     */
    public static VecAd of(Ad... elements) {
        Recording.common(elements);
        return new VecAd(elements.clone());
    }

    /** Creates a vector of constants, such as a table. The array is copied. */
    public static VecAd of(double... elements) {
        return new VecAd(Ad.constants(elements));
    }

    /** The number of elements. */
    public int size() {
        return elements.length;
    }

    /**
     * Returns the element at a fixed index.
     *
     * @throws IndexOutOfBoundsException if the index is not from 0 to {@code size() - 1}
     */
    public Ad get(int index) {
        return get(Ad.constant(index));
    }

    /**
     * Records a read at an index that is computed again at every evaluation, and truncated to a whole number.
     *
     * @throws IndexOutOfBoundsException if the index is NaN or outside the vector; evaluations of the tape throw it too
     */
    public Ad get(Ad index) {
        int at = checked(index);
        if (index.recording == null && setAfter[at] == changingStores) {
            return elements[at];
        }
        Recording on = recordingWith(index, index);
        return new Ad(on, on.builder().load(state, on.ref(index)), elements[at].value());
    }

    /**
     * Replaces the element at a fixed index.
     *
     * @throws IndexOutOfBoundsException if the index is not from 0 to {@code size() - 1}
     */
    public void set(int index, Ad value) {
        set(Ad.constant(index), value);
    }

    /**
     * Records a write at an index that is computed again at every evaluation, and truncated to a whole number.
     *
     * @throws IndexOutOfBoundsException if the index is NaN or outside the vector; evaluations of the tape throw it too
     */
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

    /** Returns the values of the elements at the point of recording, as text. */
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
