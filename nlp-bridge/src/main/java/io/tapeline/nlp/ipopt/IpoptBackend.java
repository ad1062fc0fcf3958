package io.tapeline.nlp.ipopt;

import io.tapeline.nlp.Status;
import io.tapeline.nlp.core.Backend;
import io.tapeline.nlp.core.Bounds;
import io.tapeline.nlp.core.Monitor;
import io.tapeline.nlp.core.Point;
import io.tapeline.nlp.core.Scaling;
import io.tapeline.nlp.model.SparseModel;
import io.tapeline.nlp.options.IpoptOptionNames;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Solves with Ipopt, keeping the native problem for as long as the bounds allow. */
public final class IpoptBackend implements Backend {
    private static final int INVALID_OPTION = -12;
    private static final double COLD_BARRIER = 0.1;
    private static final double WARM_BARRIER = 1e-6;
    private static final double WARM_PUSH = 1e-9;

    private final SparseModel model;
    private final Map<String, Object> options;
    /** The bounds of the native problem. */
    private final Bounds variables;

    private final Bounds constraints;
    private final ModelFunctions functions;
    private final Monitor monitor;
    private final StallDetector stalls;
    private @Nullable IpoptHandle handle;
    private @Nullable Boolean warmOptions;
    private boolean userScaled;

    /** Throws an UnsatisfiedLinkError if Ipopt is missing. */
    public IpoptBackend(SparseModel model, Map<String, Object> options, Monitor monitor) {
        this.monitor = monitor;
        stalls = new StallDetector(monitor);
        this.model = model;
        this.options = defaults(IpoptLibrary.get());
        this.options.putAll(options);
        variables = new Bounds("variable", model.variableCount(), 0, 0);
        constraints = new Bounds("constraint", model.constraintCount(), 0, 0);
        functions = new ModelFunctions(model);
    }

    @Override
    public Status solve(Point point, boolean warm, @Nullable Scaling scaling) {
        if (!takeTurn()) {
            point.fillMultipliers(Double.NaN);
            return monitor.reasonToStop();
        }
        try {
            IpoptHandle ipopt = handleFor(model.variableBounds(), model.constraintBounds());
            chooseStart(ipopt, warm);
            chooseScaling(ipopt, scaling);
            functions.forget();
            return status(ipopt.solve(point));
        } finally {
            IpoptLibrary.LOCK.unlock();
        }
    }

    @Override
    public void close() {
        if (handle != null) {
            handle.close();
            handle = null;
        }
    }

    private boolean takeTurn() {
        try {
            return IpoptLibrary.LOCK.tryLock(monitor.nanosLeft(), TimeUnit.NANOSECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return false;
        }
    }

    private static Map<String, Object> defaults(IpoptLibrary library) {
        Map<String, Object> options = new LinkedHashMap<>();
        options.put("option_file_name", ""); // or a stray ipopt.opt would overrule the program
        options.put("sb", "yes");
        options.put("print_level", 0);
        options.put("honor_original_bounds", "yes"); // the default changed in 3.14
        if (library.shouldAskForMumps()) {
            options.put("linear_solver", "mumps");
        }
        for (String name :
                List.of("bound_push", "bound_frac", "slack_bound_push", "slack_bound_frac", "mult_bound_push")) {
            options.put("warm_start_" + name, WARM_PUSH);
        }
        return options;
    }

    private Map<String, Object> speedOptions() {
        // Ipopt reserves ten times MUMPS's estimate at each factorization. It grows a short reserve by itself.
        Map<String, Object> speed = new LinkedHashMap<>(Map.of("mumps_mem_percent", 50));
        if (model.hasLinearConstraints()) {
            speed.put("jac_c_constant", "yes");
            speed.put("jac_d_constant", "yes");
        }
        if (model.hasStages()) {
            speed.put("mumps_pivot_order", 0); // plain minimum degree suits a banded matrix
            speed.put("min_refinement_steps", 0); // refine only when the residual asks for it
            speed.put("constr_mult_init_max", 0.0); // saves the factorization that estimates multipliers
        }
        return speed;
    }

    private IpoptHandle handleFor(Bounds newVariables, Bounds newConstraints) {
        if (!fits(newVariables, newConstraints)) {
            close();
        }
        variables.copyFrom(newVariables);
        constraints.copyFrom(newConstraints);
        if (handle == null) {
            IpoptHandle created = new IpoptHandle(
                    variables, constraints, model.jacobian, model.hessian, functions, stalls, monitor.stopwatch());
            speedOptions().forEach(created::setOption); // a build without MUMPS may refuse some
            options.forEach((name, value) -> set(created, name, value));
            handle = created;
            warmOptions = null;
            userScaled = false;
        }
        return handle;
    }

    private boolean fits(Bounds newVariables, Bounds newConstraints) {
        for (int j = 0; j < model.variableCount(); j++) {
            boolean same = variables.lower[j] == newVariables.lower[j] && variables.upper[j] == newVariables.upper[j];
            if (!same && !(variables.isFixed(j) && newVariables.isFixed(j))) {
                return false;
            }
        }
        return Arrays.equals(constraints.lower, newConstraints.lower)
                && Arrays.equals(constraints.upper, newConstraints.upper);
    }

    private void chooseStart(IpoptHandle ipopt, boolean warm) {
        if (warmOptions == null || warmOptions != warm) {
            set(ipopt, "warm_start_init_point", warm ? "yes" : "no");
            set(ipopt, "mu_init", options.getOrDefault("mu_init", warm ? WARM_BARRIER : COLD_BARRIER));
            warmOptions = warm;
        }
    }

    /** Given factors replace Ipopt's own scaling. That includes its equilibration, which may end the process. */
    private void chooseScaling(IpoptHandle ipopt, @Nullable Scaling given) {
        if (given != null) {
            ipopt.setScaling(given.objective, given.variables, given.constraints.length > 0 ? given.constraints : null);
        }
        if (userScaled != (given != null)) {
            userScaled = given != null;
            set(
                    ipopt,
                    "nlp_scaling_method",
                    userScaled ? "user-scaling" : options.getOrDefault("nlp_scaling_method", "gradient-based"));
        }
    }

    private static void set(IpoptHandle ipopt, String name, Object value) {
        // Ipopt prints a complaint for a value of the wrong type, so the likelier type goes first.
        Object real = value instanceof Integer whole ? (Object) whole.doubleValue() : value;
        Object likelier = IpoptOptionNames.isReal(name) ? real : value;
        boolean accepted = ipopt.setOption(name, likelier)
                || (!real.equals(value) && ipopt.setOption(name, likelier.equals(value) ? real : value));
        if (!accepted) {
            String type = value instanceof Integer ? "an int" : value instanceof Double ? "a double" : "a string";
            throw new IllegalArgumentException("Ipopt refused the option " + name + " = " + value + " (" + type
                    + "): check its name, type and range in Ipopt's manual");
        }
    }

    private Status status(int code) {
        return switch (code) {
            case 0, 6 -> Status.SOLVED; // 6: a square problem, which a feasible point solves
            case 1 -> Status.ACCEPTABLE;
            case 2 -> Status.INFEASIBLE;
            case 3, -2, -3 -> Status.STALLED;
            case 4 -> Status.DIVERGING;
            case 5 -> stalls.hasStalled() ? Status.STALLED : monitor.reasonToStop();
            case -1 -> Status.ITERATION_LIMIT;
            case -10 -> Status.OVERDETERMINED;
            case -13 -> Status.INVALID_NUMBER;
            case INVALID_OPTION ->
                throw new IllegalArgumentException("this build of Ipopt cannot work with its options, linear_solver = "
                        + options.getOrDefault("linear_solver", "its default") + " among them");
            default -> Status.ERROR;
        };
    }
}
