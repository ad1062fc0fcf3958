package io.tapeline.ad.access;

import io.tapeline.ad.Atomic;
import io.tapeline.ad.Tape;
import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.graph.Site;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;

/** Opens a {@link Tape} to the other modules, without a public method that users could come to depend on. */
public final class Tapes {
    private static final VarHandle GRAPH;
    private static final Constructor<Tape> TAPE;
    private static final Method SITE;

    static {
        try {
            GRAPH = MethodHandles.privateLookupIn(Tape.class, MethodHandles.lookup())
                    .findVarHandle(Tape.class, "graph", Graph.class);
            TAPE = Tape.class.getDeclaredConstructor(Graph.class, double[].class);
            TAPE.setAccessible(true);
            SITE = Class.forName("io.tapeline.ad.AtomicSite")
                    .getDeclaredMethod("of", Atomic.class, int.class, int.class, double[].class);
            SITE.setAccessible(true);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("the inside of Tape is not as expected", e);
        }
    }

    private Tapes() {}

    public static Graph graph(Tape tape) {
        return (Graph) GRAPH.get(tape);
    }

    public static Tape of(Graph graph, double[] parameters) {
        try {
            return TAPE.newInstance(graph, parameters.clone());
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("a Tape could not be made", e);
        }
    }

    /** A call whose arguments are all variables, with the given point as its sample. */
    public static Site site(Atomic atomic, int id, int resultCount, double[] sample) {
        try {
            return (Site) SITE.invoke(null, atomic, id, resultCount, sample);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("a Site could not be made", e);
        }
    }
}
