package io.tapeline.nlp.ipopt;

import com.sun.jna.Function;
import com.sun.jna.NativeLibrary;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/** Finds and loads the native library, once for the process. */
public final class IpoptLibrary {
    static final String PROPERTY = "tapeline.ipopt";

    /** The property's value that asks for no Ipopt at all. */
    private static final String NONE = "none";

    /**
     * Held for every native call. MUMPS keeps global state, and two solves at once kill the process. The lock is
     * re-entrant because a solve inside a callback is safe, and fair so that no waiting thread starves.
     */
    static final ReentrantLock LOCK = new ReentrantLock(true);

    private static final String LINEAR_SOLVERS = "IpoptGetAvailableLinearSolvers";
    private static final int MA27_BIT = 0x001;
    private static final int MUMPS_BIT = 0x400;

    private static @Nullable IpoptLibrary loaded;

    private final NativeLibrary library;

    private IpoptLibrary(NativeLibrary library) {
        this.library = library;
    }

    /** Throws an UnsatisfiedLinkError that says how to install Ipopt, if it is missing. */
    public static synchronized IpoptLibrary get() {
        if (loaded == null) {
            loaded = find(System.getProperty(PROPERTY, ""), System.getProperty("os.name", ""));
        }
        return loaded;
    }

    /** Whether the user has named a library, and so expects it to load. */
    public static boolean isNamed() {
        return !List.of("", NONE).contains(System.getProperty(PROPERTY, ""));
    }

    static IpoptLibrary find(String chosen, String system) {
        String setting = "the system property " + PROPERTY + " (for the launcher, TAPELINE_IPOPT)";
        if (chosen.equals(NONE)) {
            throw new UnsatisfiedLinkError("Ipopt is turned off, since " + setting + " is " + NONE);
        }
        String problem = "";
        for (String name : chosen.isEmpty() ? candidates(system) : List.of(chosen)) {
            try {
                NativeLibrary library = NativeLibrary.getInstance(name);
                library.getFunction("IpoptSolve");
                return new IpoptLibrary(library);
            } catch (UnsatisfiedLinkError e) {
                problem = reason(e);
            }
        }
        throw new UnsatisfiedLinkError(
                chosen.isEmpty()
                        ? "Ipopt is not installed, or not on the library path. Install it with "
                                + installCommand(system) + ", or set " + setting + " to the library's file."
                        : "Ipopt could not be loaded from " + chosen + " (" + problem + "). Correct " + setting
                                + ", or leave it out to use the Ipopt that " + installCommand(system) + " installs.");
    }

    /** Names for the system's own search, then the folders of package managers that it does not search. */
    static List<String> candidates(String system) {
        boolean windows = system.startsWith("Windows");
        List<String> files = windows
                ? List.of("ipopt-3.dll", "libipopt-3.dll", "ipopt.dll")
                : system.startsWith("Mac")
                        ? List.of("libipopt.3.dylib", "libipopt.dylib")
                        : List.of("libipopt.so.3", "libipopt.so.1", "libipopt.so");
        List<String> folders =
                new ArrayList<>(windows ? List.of() : List.of("/opt/homebrew/lib", "/usr/local/lib", "/opt/local/lib"));
        String conda = System.getenv("CONDA_PREFIX");
        if (conda != null) {
            folders.add(conda + (windows ? "/Library/bin" : "/lib"));
        }
        List<String> candidates = new ArrayList<>(files);
        folders.forEach(folder -> files.forEach(file -> candidates.add(folder + "/" + file)));
        return candidates;
    }

    static String installCommand(String system) {
        if (system.startsWith("Windows")) {
            return "`conda install -c conda-forge ipopt`";
        }
        return system.startsWith("Mac")
                ? "`brew install ipopt`"
                : "`sudo apt install coinor-libipopt-dev` (Fedora: `sudo dnf install coin-or-Ipopt`)";
    }

    Function function(String name) {
        return library.getFunction(name);
    }

    boolean has(String name) {
        try {
            function(name);
            return true;
        } catch (UnsatisfiedLinkError missing) {
            return false;
        }
    }

    /** Whether MUMPS is the best linear solver built in. Some builds of 3.14 default to the slower SPRAL instead. */
    public boolean shouldAskForMumps() {
        int builtIn = has(LINEAR_SOLVERS) ? function(LINEAR_SOLVERS).invokeInt(new Object[] {1}) : 0;
        return (builtIn & MUMPS_BIT) != 0 && (builtIn & MA27_BIT) == 0;
    }

    private static String reason(UnsatisfiedLinkError error) {
        List<String> lines = String.valueOf(error.getMessage()).lines().toList();
        return lines.get(Math.min(1, lines.size() - 1));
    }
}
