package io.tapeline.ad.access;

import io.tapeline.ad.Atomic;
import io.tapeline.ad.Tape;
import io.tapeline.ad.graph.CallSite;
import io.tapeline.ad.graph.Graph;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Opens a {@link Tape} to the other modules, without a public method that users could come to depend on. The class
 * {@code Tape} installs its side of this bridge when it is initialized.
 */
public final class Tapes {
    /** What only the package of {@link Tape} can do. */
    public interface Bridge {
        Graph graph(Tape tape);

        Tape tape(Graph graph, double[] parameters);

        CallSite site(Atomic atomic, int id, int resultCount, double[] sample);
    }

    private static volatile @Nullable Bridge installed;

    private Tapes() {}

    public static void install(Bridge bridge) {
        installed = bridge;
    }

    public static Graph graph(Tape tape) {
        return bridge().graph(tape);
    }

    public static Tape of(Graph graph, double[] parameters) {
        return bridge().tape(graph, parameters.clone());
    }

    /** A call whose arguments are all variables, with the given point as its sample. */
    public static CallSite site(Atomic atomic, int id, int resultCount, double[] sample) {
        return bridge().site(atomic, id, resultCount, sample);
    }

    /** A file reader makes a graph before any tape exists, and recording an empty one initializes the class. */
    private static Bridge bridge() {
        if (installed == null) {
            Tape.record(new double[0], x -> x);
        }
        return Objects.requireNonNull(installed);
    }
}
