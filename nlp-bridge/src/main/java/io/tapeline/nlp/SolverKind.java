package io.tapeline.nlp;

import java.util.Locale;

/** The algorithm behind a {@link Solver}. */
public enum SolverKind {
    /** The system's Ipopt library. A process runs one Ipopt solve at a time; other threads wait their turn. */
    IPOPT;

    /** The name in lower case, as the command line takes it. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
