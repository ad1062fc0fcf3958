package io.tapeline.nlp;

import io.tapeline.nlp.ipopt.IpoptLibrary;
import java.util.Locale;

/** The algorithm behind a {@link Solver}. */
public enum SolverKind {
    /** Tapeline's own interior-point method, in pure Java. Any number of threads can solve at once. */
    BUILTIN,
    /** The system's Ipopt library. A process runs one Ipopt solve at a time; other threads wait their turn. */
    IPOPT;

    /** Whether a solver of this kind can be made: for Ipopt, whether its library loads. */
    public boolean isAvailable() {
        try {
            return this == BUILTIN || IpoptLibrary.get() != null;
        } catch (UnsatisfiedLinkError e) {
            return false;
        }
    }

    /**
     * Ipopt where it is installed, and otherwise the built-in solver.
     *
     * @throws SolverUnavailableException if the system property {@code tapeline.ipopt} names a library that does not
     *     load
     */
    public static SolverKind ipoptIfInstalled() {
        try {
            IpoptLibrary.get();
            return IPOPT;
        } catch (UnsatisfiedLinkError e) {
            if (IpoptLibrary.isNamed()) {
                throw new SolverUnavailableException(e);
            }
            return BUILTIN;
        }
    }

    /** The name in lower case, as the command line takes it. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
