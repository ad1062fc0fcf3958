package io.tapeline.nlp.ipopt;

import com.sun.jna.Pointer;
import io.tapeline.nlp.core.Bounds;
import io.tapeline.nlp.core.IterationLog;
import io.tapeline.nlp.core.Point;
import io.tapeline.nlp.core.Stopwatch;
import io.tapeline.sparse.matrix.Csr;
import java.lang.ref.Cleaner;
import java.lang.ref.Reference;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One native {@code IpoptProblem}. Its bounds are fixed when it is made; its options stay until set again. */
public final class IpoptHandle implements AutoCloseable {
    private static final Cleaner CLEANER = Cleaner.create();

    private final IpoptLibrary library;
    private final Callbacks callbacks;
    private final Stopwatch stopwatch;
    private final Pointer problem;
    private final Cleaner.Cleanable cleanable;

    /** There must be at least one variable. */
    public IpoptHandle(
            Bounds variables,
            Bounds constraints,
            Csr jacobian,
            Csr hessian,
            IpoptFunctions functions,
            IterationLog log,
            Stopwatch stopwatch) {
        this.stopwatch = stopwatch;
        library = IpoptLibrary.get();
        int n = variables.lower.length;
        int m = constraints.lower.length;
        callbacks = new Callbacks(functions, log, jacobian, hessian, stopwatch);
        Pointer created = call(
                Pointer.class,
                "CreateIpoptProblem",
                n,
                variables.lower,
                variables.upper,
                m,
                orNull(constraints.lower),
                orNull(constraints.upper),
                Callbacks.padded(jacobian).size(),
                Callbacks.padded(hessian).size(),
                0,
                Callbacks.OBJECTIVE,
                Callbacks.CONSTRAINTS,
                Callbacks.GRADIENT,
                Callbacks.JACOBIAN,
                Callbacks.HESSIAN);
        if (created == null) {
            throw new IllegalStateException("Ipopt refused a problem of " + n + " variables and " + m + " constraints");
        }
        problem = created;
        cleanable = CLEANER.register(this, freeing(library, created));
        call(Byte.class, "SetIntermediateCallback", problem, Callbacks.INTERMEDIATE);
    }

    /** A problem that is never solved. */
    public static IpoptHandle forCheckingOptions(IpoptFunctions unused, IterationLog unread) {
        Csr none = Csr.ofEntries(0, 1, new int[0], new int[0]);
        return new IpoptHandle(
                new Bounds("variable", 1, 0, 1),
                new Bounds("constraint", 0, 0, 0),
                none,
                none,
                unused,
                unread,
                new Stopwatch());
    }

    /** An array that is null leaves those unscaled. */
    public void setScaling(double objective, double @Nullable [] variables, double @Nullable [] constraints) {
        call(Byte.class, "SetIpoptProblemScaling", problem, objective, variables, constraints);
    }

    /** Calls a function of Ipopt 3.14 that describes the iterate, if it exists. The counts must be the problem's. */
    public boolean fillCurrent(
            String function,
            boolean scaled,
            int n,
            double[] @Nullable [] byVariable,
            int m,
            double[] @Nullable [] byConstraint) {
        List<@Nullable Object> arguments = new ArrayList<>(List.of(problem, scaled ? 1 : 0));
        addArrays(arguments, n, byVariable);
        addArrays(arguments, m, byConstraint);
        Byte filled = library.has(function) ? call(Byte.class, function, arguments.toArray()) : null;
        return filled != null && filled != 0;
    }

    private static void addArrays(List<@Nullable Object> arguments, int count, double[] @Nullable [] arrays) {
        arguments.add(count);
        for (double[] array : arrays) {
            if (array != null && array.length < count) {
                throw new IllegalArgumentException("an array has " + array.length + " entries, but must hold " + count);
            }
            arguments.add(array == null ? null : orNull(array));
        }
    }

    /** The value is an Integer, a Double or a String. Returns whether Ipopt accepted it. */
    public boolean setOption(String name, Object value) {
        String type = value instanceof Integer ? "Int" : value instanceof Double ? "Num" : "Str";
        Byte accepted = call(Byte.class, "AddIpopt" + type + "Option", problem, name, value);
        return accepted != null && accepted != 0;
    }

    /** Returns Ipopt's status code, and throws whatever a callback threw. */
    public int solve(Point point) {
        stopwatch.switchTo(Stopwatch.ALGORITHM);
        Integer status = call(
                Integer.class,
                "IpoptSolve",
                problem,
                point.x,
                null,
                null,
                nonEmpty(point.lambda),
                point.zLower,
                point.zUpper,
                null);
        stopwatch.switchTo(Stopwatch.OTHER);
        callbacks.rethrow();

        return Objects.requireNonNull(status);
    }

    @Override
    public void close() {
        cleanable.clean();
    }

    private static Runnable freeing(IpoptLibrary library, Pointer problem) {
        return () -> callLocked(library, Void.class, "FreeIpoptProblem", problem);
    }

    private <T> @Nullable T call(Class<T> result, String name, @Nullable Object... arguments) {
        try {
            return callbacks.answering(() -> callLocked(library, result, name, arguments));
        } finally {
            Reference.reachabilityFence(this); // the problem must outlive the call
        }
    }

    private static <T> @Nullable T callLocked(
            IpoptLibrary library, Class<T> result, String name, @Nullable Object... arguments) {
        IpoptLibrary.LOCK.lock();
        try {
            return result.cast(library.function(name).invoke(result, arguments));
        } finally {
            IpoptLibrary.LOCK.unlock();
        }
    }

    private static double @Nullable [] orNull(double[] values) {
        return values.length == 0 ? null : values;
    }

    /** A warm start fails on null multipliers, even when there are no constraints. */
    private static double[] nonEmpty(double[] values) {
        return values.length == 0 ? new double[1] : values;
    }
}
