package io.tapeline.ad;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Describes the call that a rule of an {@link Atomic} is run for: its id, its sizes and the kinds of its arguments. It
 * also holds the rules' work space. The library creates these objects, and uses each on one thread at a time.
 */
public final class AtomicCall {
    private static final Kind[] KINDS = Kind.values();

    private final int id;
    private final int resultCount;
    private final byte[] kinds;
    private @Nullable Object workspace;

    AtomicCall(int id, int resultCount, byte[] kinds) {
        this.id = id;
        this.resultCount = resultCount;
        this.kinds = kinds;
    }

    /** The id given to {@link Atomic#apply(int, int, Ad...)}, or 0 if the call was recorded without one. */
    public int id() {
        return id;
    }

    /** The number of the call's arguments, which is the length of x. */
    public int argumentCount() {
        return kinds.length;
    }

    /** The number of the call's results, which is the length of y. */
    public int resultCount() {
        return resultCount;
    }

    /**
     * Returns what an argument depends on. Only the derivatives with respect to arguments of the kind
     * {@link Kind#VARIABLE} are used, so a rule may leave out the others.
     *
     * @throws IndexOutOfBoundsException if the index is not from 0 to {@code argumentCount() - 1}
     */
    public Kind argumentKind(int argument) {
        if (argument < 0 || argument >= kinds.length) {
            throw new IndexOutOfBoundsException(
                    "an atomic function with " + kinds.length + " arguments has no argument " + argument);
        }
        return KINDS[kinds[argument]];
    }

    /**
     * Returns an object in which the rules can keep buffers without locking. The maker creates it on first use. In one
     * evaluator or kernel, the calls of a function with equal id, sizes and argument kinds share it, so it may hold
     * what another call left there.
     *
     * @throws ClassCastException if the work space was created earlier with another type
     */
    public <T> T workspace(Class<T> type, Function<AtomicCall, T> maker) {
        if (workspace == null) {
            workspace = maker.apply(this);
        }
        return type.cast(workspace);
    }

    static Kind kind(byte code) {
        return KINDS[code];
    }
}
