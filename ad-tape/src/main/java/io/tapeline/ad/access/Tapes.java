package io.tapeline.ad.access;

import io.tapeline.ad.Tape;
import io.tapeline.ad.graph.Graph;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/** Opens a {@link Tape} to the other modules, without a public method that users could come to depend on. */
public final class Tapes {
    private static final VarHandle GRAPH;

    static {
        try {
            GRAPH = MethodHandles.privateLookupIn(Tape.class, MethodHandles.lookup())
                    .findVarHandle(Tape.class, "graph", Graph.class);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("Tape has no graph", e);
        }
    }

    private Tapes() {}

    public static Graph graph(Tape tape) {
        return (Graph) GRAPH.get(tape);
    }
}
