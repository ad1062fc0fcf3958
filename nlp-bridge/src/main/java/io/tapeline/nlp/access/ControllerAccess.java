package io.tapeline.nlp.access;

import io.tapeline.nlp.Instance;
import io.tapeline.nlp.Solver;
import io.tapeline.nlp.SolverKind;
import io.tapeline.nlp.SolverOptions;
import io.tapeline.nlp.StagedProblem;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What the controllers need of this module, without public methods that users could come to depend on. The class
 * {@link StagedProblem} installs the one implementation when it is initialized.
 */
public abstract class ControllerAccess {
    private static volatile @Nullable ControllerAccess installed;

    protected ControllerAccess() {}

    public static void install(ControllerAccess access) {
        installed = access;
    }

    /** A staged problem must have been made before. */
    public static ControllerAccess get() {
        return Objects.requireNonNull(installed);
    }

    /** Lets a NaN through: a controller must answer one with its fallback, and not with an exception. */
    public abstract void setUncheckedParameters(Instance instance, double[] values);

    /** Takes time that is spent already from the limit of the solver's next solve. */
    public abstract void deduct(Solver solver, long nanos);

    /** A solver whose warm solves try sequential quadratic programming first. It gives no sensitivities. */
    public abstract Solver solver(StagedProblem problem, SolverKind kind, SolverOptions options);
}
