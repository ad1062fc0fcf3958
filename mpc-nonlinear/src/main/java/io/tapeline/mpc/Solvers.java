package io.tapeline.mpc;

import io.tapeline.nlp.Instance;
import io.tapeline.nlp.LinearizedSolver;
import io.tapeline.nlp.Result;
import io.tapeline.nlp.Solver;
import io.tapeline.nlp.SolverKind;
import io.tapeline.nlp.SolverOptions;
import io.tapeline.nlp.StagedProblem;
import io.tapeline.nlp.Status;
import io.tapeline.nlp.access.ControllerAccess;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** The solver that the settings name, and Ipopt behind it if they ask for that. */
final class Solvers implements AutoCloseable {
    final Solver first;

    /** For real-time iteration, if the settings ask for it. */
    final @Nullable LinearizedSolver linearized;

    private final @Nullable Solver fallback;

    Solvers(StagedProblem problem, Settings settings) {
        SolverOptions options = SolverOptions.defaults()
                .withTolerance(settings.get(ControlSettings.TOLERANCE))
                .withMaxIterations(settings.get(ControlSettings.MAX_ITERATIONS));
        double limit = settings.get(ControlSettings.TIME_LIMIT);
        options = limit == 0 ? options : options.withTimeLimit(Duration.ofNanos(Math.round(limit * 1e9)));
        SolverKind kind = settings.get(ControlSettings.SOLVER);
        first = ControllerAccess.get().solver(problem, kind, options);
        linearized = settings.get(ControlSettings.REAL_TIME_ITERATION) ? problem.linearizedSolver(kind, options) : null;
        fallback = kind != SolverKind.IPOPT && settings.get(ControlSettings.IPOPT_FALLBACK)
                ? problem.solver(SolverKind.IPOPT, options)
                : null;
    }

    /** Returns whether Ipopt has overwritten the result. */
    boolean fallBack(Instance instance, Result result) {
        if (fallback == null || result.status().isSuccess() || result.status() == Status.STOPPED) {
            return false;
        }
        fallback.solve(instance, result);
        return true;
    }

    @Override
    public void close() {
        first.close();
        if (linearized != null) {
            linearized.close();
        }
        if (fallback != null) {
            fallback.close();
        }
    }
}
