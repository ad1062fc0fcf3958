package io.tapeline.nlp;

import io.tapeline.nlp.ipopt.IpoptLibrary;
import java.util.Locale;

/** The algorithm behind a {@link Solver}. */
public enum SolverKind {
    /** Tapeline's own interior-point method, in pure Java. Any number of threads can solve at once. */
    BUILTIN,
    /** The system's Ipopt library. A process runs one Ipopt solve at a time; other threads wait their turn. */
    IPOPT;

    /** Returns whether a solver of this kind can be created: always for the built-in one, and for Ipopt if it loads. */
    public boolean isAvailable() {
        try {
            return this == BUILTIN || IpoptLibrary.get() != null;
        } catch (UnsatisfiedLinkError e) {
            return false;
        }
    }

    /**
     * Returns {@link #IPOPT} if Ipopt's native library loads, and otherwise {@link #BUILTIN}. The system property
     * {@code tapeline.ipopt} can name the library's file, and its value {@code none} turns Ipopt off.
     *
     * @throws SolverUnavailableException if that property names a library that does not load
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
