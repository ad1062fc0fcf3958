package io.tapeline.ad;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What the rules of an {@link Atomic} are told about the call that they serve. One object serves one thread. */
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

    /** The id given to {@link Atomic#apply(int, int, Ad...)}. */
    public int id() {
        return id;
    }

    /** The length of x. */
    public int argumentCount() {
        return kinds.length;
    }

    /** The length of y. */
    public int resultCount() {
        return resultCount;
    }

    /** What an argument can change with. Only derivatives by variables are used. */
    public Kind argumentKind(int argument) {
        if (argument < 0 || argument >= kinds.length) {
            throw new IndexOutOfBoundsException(
                    "an atomic function with " + kinds.length + " arguments has no argument " + argument);
        }
        return KINDS[kinds[argument]];
    }

    /** This thread's work space, which is made on first use. Calls with equal id, sizes and kinds share it. */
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
