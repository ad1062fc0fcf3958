package io.tapeline.nlp.ipopt;

import com.sun.jna.Pointer;
import io.tapeline.nlp.core.Bounds;
import io.tapeline.nlp.core.Point;
import io.tapeline.nlp.core.Stopwatch;
import java.lang.ref.Cleaner;
import java.lang.ref.Reference;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One native {@code IpoptProblem}. Its bounds are fixed when it is made; its options stay until set again. */
final class IpoptHandle implements AutoCloseable {
    private static final Cleaner CLEANER = Cleaner.create();

    private final IpoptLibrary library;
    private final Callbacks callbacks;
    private final Stopwatch stopwatch;
    private final Pointer problem;
    private final Cleaner.Cleanable cleanable;

    /** There must be at least one variable. */
    IpoptHandle(
            Bounds variables,
            Bounds constraints,
            Triplets jacobian,
            Triplets hessian,
            IpoptFunctions functions,
            Stopwatch stopwatch) {
        this.stopwatch = stopwatch;
        library = IpoptLibrary.get();
        int n = variables.lower.length;
        int m = constraints.lower.length;
        callbacks = new Callbacks(functions, n, m, jacobian, hessian, stopwatch);
        Pointer created = call(
                Pointer.class,
                "CreateIpoptProblem",
                n,
                variables.lower,
                variables.upper,
                m,
                orNull(constraints.lower),
                orNull(constraints.upper),
                jacobian.rows.length,
                hessian.rows.length,
                0,
                callbacks.objective,
                callbacks.constraints,
                callbacks.gradient,
                callbacks.jacobian,
                callbacks.hessian);
        if (created == null) {
            throw new IllegalStateException("Ipopt refused a problem of " + n + " variables and " + m + " constraints");
        }
        problem = created;
        cleanable = CLEANER.register(this, freeing(library, created));
        call(Byte.class, "SetIntermediateCallback", problem, callbacks.intermediate);
    }

    /** The value is an Integer, a Double or a String. Returns whether Ipopt accepted it. */
    boolean setOption(String name, Object value) {
        String type = value instanceof Integer ? "Int" : value instanceof Double ? "Num" : "Str";
        Byte accepted = call(Byte.class, "AddIpopt" + type + "Option", problem, name, value);
        return accepted != null && accepted != 0;
    }

    /** Returns Ipopt's status code, and throws whatever a callback threw. */
    int solve(Point point) {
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
            return callLocked(library, result, name, arguments);
        } finally {
            Reference.reachabilityFence(this); // the problem and its callbacks must outlive the call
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
