package io.tapeline.nlp.access;

import io.tapeline.nlp.Instance;
import io.tapeline.nlp.Result;
import io.tapeline.nlp.Sensitivity;
import io.tapeline.nlp.SolverKind;
import io.tapeline.nlp.SolverOptions;
import io.tapeline.nlp.StagedProblem;
import io.tapeline.nlp.sqp.RowPrices;
import java.util.Objects;
import java.util.function.Supplier;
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

    /** The same problem, whose explanations call the rows by their names. */
    public abstract StagedProblem withNames(StagedProblem problem, RowPrices rows);

    /**
     * For one thread.
     *
     * @param full the problem that instances and results belong to, in which slacks are variables
     * @param compact the same without slacks, which may be the same object if there are none
     * @param withIpopt whether Ipopt is to stand behind the general solver
     */
    public abstract HorizonSolver solver(
            StagedProblem full,
            StagedProblem compact,
            RowPrices rows,
            SolverKind kind,
            SolverOptions options,
            boolean withIpopt);

    /** For one thread. Each call gives the derivatives of the solution that the result then holds. */
    public abstract Supplier<Sensitivity> sensitivities(Result result);
}
