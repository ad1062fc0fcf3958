package io.tapeline.nlp.ipopt;

import com.sun.jna.CallbackProxy;
import com.sun.jna.Pointer;
import io.tapeline.nlp.core.IterationLog;
import io.tapeline.nlp.core.Stopwatch;
import io.tapeline.nlp.core.Vectors;
import io.tapeline.sparse.matrix.Csr;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiPredicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Answers Ipopt's calls for one problem. The C function pointers are shared by all problems, because JNA never frees
 * those of a proxy. Nothing unsafe crosses them: a number that is not finite is reported as a failed evaluation, since
 * it would crash MUMPS, and an exception, which JNA would swallow, stops the solve and is kept.
 *
 * <p>Booleans arrive as bytes and return as ints, which suits both the int of 3.11 and the bool of 3.14.
 */
final class Callbacks {
    private static final double[] PADDING = {0};

    // Each letter is a C parameter: int, double, bool or pointer.
    static final CallbackProxy OBJECTIVE = new Proxy("ipbpp", Callbacks::objective);
    static final CallbackProxy GRADIENT = new Proxy("ipbpp", Callbacks::gradient);
    static final CallbackProxy CONSTRAINTS = new Proxy("ipbipp", Callbacks::constraints);
    static final CallbackProxy JACOBIAN = new Proxy("ipbiipppp", Callbacks::jacobian);
    static final CallbackProxy HESSIAN = new Proxy("ipbdipbipppp", Callbacks::hessian);
    static final CallbackProxy INTERMEDIATE = new Proxy("iiddddddddip", Callbacks::intermediate);

    /** Of the innermost native call. Guarded by the library's lock. */
    private static @Nullable Callbacks current;

    private final IpoptFunctions functions;
    private final IterationLog log;
    private final Csr jacobian;
    private final Csr hessian;
    private final Stopwatch stopwatch;
    private final double[] x;
    private final double[] lambda;

    private @Nullable Throwable failure;

    Callbacks(IpoptFunctions functions, IterationLog log, Csr jacobian, Csr hessian, Stopwatch stopwatch) {
        this.functions = functions;
        this.log = log;
        this.jacobian = jacobian;
        this.hessian = hessian;
        this.stopwatch = stopwatch;
        x = new double[jacobian.columnCount];
        lambda = new double[jacobian.rowCount];
    }

    /** Ipopt refuses constraints without any entry, so an empty matrix gets one explicit zero. */
    static Csr padded(Csr pattern) {
        return pattern.size() > 0 || pattern.rowCount == 0
                ? pattern
                : Csr.ofEntries(pattern.rowCount, pattern.columnCount, new int[1], new int[1]);
    }

    /** Makes a native call, during which Ipopt's calls come here. */
    <T> @Nullable T answering(Supplier<@Nullable T> call) {
        IpoptLibrary.LOCK.lock();
        Callbacks outer = current;
        try {
            current = this;
            return call.get();
        } finally {
            current = outer;
            IpoptLibrary.LOCK.unlock();
        }
    }

    /** Throws what a callback threw during the last solve, if anything. */
    void rethrow() {
        Throwable thrown = failure;
        failure = null;
        if (thrown instanceof RuntimeException exception) {
            throw exception;
        }
        if (thrown instanceof Error error) {
            throw error;
        }
        if (thrown != null) {
            throw new IllegalStateException("a callback failed", thrown);
        }
    }

    private boolean objective(Object[] arguments) {
        double value = functions.objective(point(arguments), flag(arguments[2]));
        ((Pointer) arguments[3]).setDouble(0, value);
        return Double.isFinite(value);
    }

    private boolean gradient(Object[] arguments) {
        return hand(functions.gradient(point(arguments), flag(arguments[2])), arguments[3]);
    }

    private boolean constraints(Object[] arguments) {
        return hand(functions.constraints(point(arguments), flag(arguments[2])), arguments[4]);
    }

    private boolean jacobian(Object[] arguments) {
        if (arguments[7] == null) {
            return hand(padded(jacobian), arguments[5], arguments[6]);
        }
        double[] values = functions.jacobian(point(arguments), flag(arguments[2]));
        return hand(jacobian.size() == 0 && jacobian.rowCount > 0 ? PADDING : values, arguments[7]);
    }

    private boolean hessian(Object[] arguments) {
        if (arguments[10] == null) {
            return hand(padded(hessian), arguments[8], arguments[9]);
        }
        if (lambda.length > 0) {
            ((Pointer) arguments[5]).read(0, lambda, 0, lambda.length);
        }
        double[] values = functions.hessian(
                point(arguments), flag(arguments[2]), (Double) arguments[3], lambda, flag(arguments[6]));
        return hand(hessian.size() == 0 ? PADDING : values, arguments[10]);
    }

    private boolean intermediate(Object[] arguments) {
        return log.log(
                (Integer) arguments[1],
                (Integer) arguments[0] != 0,
                (Double) arguments[2],
                (Double) arguments[3],
                (Double) arguments[4],
                (Double) arguments[5],
                (Double) arguments[6],
                (Double) arguments[7],
                (Double) arguments[8],
                (Double) arguments[9],
                (Integer) arguments[10]);
    }

    private double[] point(Object[] arguments) {
        ((Pointer) arguments[1]).read(0, x, 0, x.length);
        return x;
    }

    private static boolean flag(Object argument) {
        return (Byte) argument != 0;
    }

    private static boolean hand(double @Nullable [] values, Object target) {
        if (values == null || Vectors.firstNotFinite(values) >= 0) {
            return false;
        }
        if (values.length > 0) {
            ((Pointer) target).write(0, values, 0, values.length);
        }
        return true;
    }

    private static boolean hand(Csr pattern, Object rows, Object columns) {
        if (pattern.size() > 0) {
            ((Pointer) rows).write(0, pattern.rows(), 0, pattern.size());
            ((Pointer) columns).write(0, pattern.columns, 0, pattern.size());
        }
        return true;
    }

    /** JNA calls a proxy directly, without the reflection and conversions of an ordinary callback. */
    private static final class Proxy implements CallbackProxy {
        private final String signature;
        private final BiPredicate<Callbacks, Object[]> body;

        Proxy(String signature, BiPredicate<Callbacks, Object[]> body) {
            this.signature = signature;
            this.body = body;
        }

        @Override
        public Object callback(Object[] arguments) {
            Callbacks target = Objects.requireNonNull(current);
            target.stopwatch.switchTo(Stopwatch.EVALUATION);
            try {
                return target.failure == null && body.test(target, arguments) ? 1 : 0;
            } catch (Throwable thrown) {
                target.failure = thrown;
                return 0;
            } finally {
                target.stopwatch.switchTo(Stopwatch.ALGORITHM);
            }
        }

        @Override
        public Class<?>[] getParameterTypes() {
            Map<Character, Class<?>> types =
                    Map.of('i', int.class, 'd', double.class, 'b', byte.class, 'p', Pointer.class);
            return signature
                    .chars()
                    .mapToObj(letter -> types.get((char) letter))
                    .toArray(Class<?>[]::new);
        }

        @Override
        public Class<?> getReturnType() {
            return int.class;
        }
    }
}
