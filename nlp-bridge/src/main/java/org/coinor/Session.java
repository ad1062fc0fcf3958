package org.coinor;

import io.tapeline.nlp.core.Bounds;
import io.tapeline.nlp.core.Point;
import io.tapeline.nlp.core.Stopwatch;
import io.tapeline.nlp.core.Vectors;
import io.tapeline.nlp.ipopt.IpoptHandle;
import io.tapeline.nlp.ipopt.IpoptLibrary;
import io.tapeline.nlp.options.OptionFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One problem from {@link Ipopt#create} on. Ipopt's C interface fixes the bounds when a native problem is made, so each
 * solve makes its own and is given the options again. A spare one checks options as they are set.
 */
final class Session implements AutoCloseable {

    final UserFunctions functions;
    private final Solution solution;
    private final Map<String, Object> options = new LinkedHashMap<>(Map.of("option_file_name", ""));
    private final IpoptHandle spare;
    private @Nullable IpoptHandle solving;

    Session(UserFunctions functions, Solution solution) {
        this.functions = functions;
        this.solution = solution;
        spare = IpoptHandle.forCheckingOptions(functions, functions);
        if (IpoptLibrary.get().shouldAskForMumps()) {
            options.put("linear_solver", "mumps");
        }
    }

    boolean setOption(String name, Object value) {
        boolean accepted = spare.setOption(Objects.requireNonNull(name), Objects.requireNonNull(value, name));
        if (accepted) {
            options.put(name.toLowerCase(Locale.ROOT), value);
        }
        return accepted;
    }

    void solve() {
        Point point = solution.point;
        int n = functions.n;
        int m = functions.m;
        solution.objective = Double.NaN;
        Arrays.fill(solution.constraints, Double.NaN);
        Bounds variables = new Bounds("variable", n, 0, 0);
        Bounds constraints = new Bounds("constraint", m, 0, 0);
        Map<String, String> effective = effectiveOptions();
        boolean warm = is(effective, "warm_start_init_point", "yes");
        boolean defined = functions.user.get_bounds_info(
                        n, variables.lower, variables.upper, m, constraints.lower, constraints.upper)
                && variables.areOrdered()
                && constraints.areOrdered()
                && functions.user.get_starting_point(
                        n, true, point.x, warm, point.zLower, point.zUpper, m, warm, point.lambda);
        if (!defined || !functions.askForJacobianPattern()) {
            return;
        }
        boolean hasHessian = functions.askForHessianPattern(needsHessian(effective));
        if (!hasHessian || Vectors.firstNotFinite(point.x) >= 0) {
            solution.status = hasHessian ? Ipopt.INVALID_NUMBER_DETECTED : Ipopt.INVALID_OPTION;
            return;
        }
        try (IpoptHandle handle = new IpoptHandle(
                variables,
                constraints,
                functions.jacobian.pattern,
                functions.hessian.pattern,
                functions,
                functions,
                new Stopwatch())) {
            options.forEach(handle::setOption);
            if (is(effective, "nlp_scaling_method", "user-scaling")) {
                scale(handle);
            }
            solving = handle;
            solution.status = Ipopt.NON_IPOPT_EXCEPTION; // as it stays if a callback throws
            solution.status = handle.solve(point);
        } finally {
            solving = null;
        }
        if (solution.status > Ipopt.NOT_ENOUGH_DEGREES_OF_FRE) {
            evaluateAtEnd();
        }
    }

    /** Calls one of Ipopt's functions that fill arrays for the variables and then for the constraints. */
    boolean current(
            String function,
            boolean scaled,
            int n,
            double[] @Nullable [] byVariable,
            int m,
            double[] @Nullable [] byConstraint) {
        return solving != null
                && functions.inIntermediate
                && n == functions.n
                && m == functions.m
                && solving.fillCurrent(function, scaled, n, byVariable, m, byConstraint);
    }

    @Override
    public void close() {
        spare.close();
    }

    /** Ipopt 3.11 returns zeros for these after some stops. */
    private void evaluateAtEnd() {
        solution.objective = functions.objective(solution.point.x.clone(), true);
        double[] constraints = functions.m == 0 ? null : functions.constraints(solution.point.x.clone(), false);
        if (constraints != null) {
            System.arraycopy(constraints, 0, solution.constraints, 0, constraints.length);
        }
    }

    private void scale(IpoptHandle handle) {
        double[] objective = {1};
        double[] variables = new double[functions.n];
        double[] constraints = new double[functions.m];
        boolean[] used = new boolean[2];
        functions.user.get_scaling_parameters(
                objective, variables.length, variables, constraints.length, constraints, used);
        handle.setScaling(objective[0], used[0] ? variables : null, used[1] && functions.m > 0 ? constraints : null);
    }

    /** Ipopt reads a named option file itself, and lets it overrule the program. A missing file is no error there. */
    Map<String, String> effectiveOptions() {
        Map<String, String> effective = new HashMap<>();
        options.forEach((name, value) -> effective.put(name, value.toString()));
        Path file = Path.of(effective.getOrDefault("option_file_name", ""));
        if (Files.isRegularFile(file)) {
            try {
                OptionFile.read(file, effective::put);
            } catch (IllegalArgumentException leftToIpopt) {
                return effective; // Ipopt reports the fault, with its own status
            }
        }
        return effective;
    }

    static boolean needsHessian(Map<String, String> effective) {
        return !is(effective, "hessian_approximation", "limited-memory");
    }

    private static boolean is(Map<String, String> effective, String option, String value) {
        return value.equalsIgnoreCase(effective.get(option));
    }
}
