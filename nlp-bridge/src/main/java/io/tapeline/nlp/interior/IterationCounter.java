package io.tapeline.nlp.interior;

import io.tapeline.nlp.Status;
import io.tapeline.nlp.core.Bounds;
import io.tapeline.nlp.core.Evaluation;
import io.tapeline.nlp.core.Monitor;
import io.tapeline.nlp.core.Vectors;
import org.jspecify.annotations.Nullable;

/** Counts the iterations of one solve, over all its loops, and tells the monitor of each. */
final class IterationCounter {
    private final Monitor monitor;
    private final Bounds constraints;

    int iteration;
    /** The number of the last iteration that is allowed. */
    int limit;

    /** The bounds are those of the user's constraints, whose violation the log shows. */
    IterationCounter(Monitor monitor, Bounds constraints) {
        this.monitor = monitor;
        this.constraints = constraints;
    }

    /** Whether a solve ended for a reason that also forbids another attempt. */
    static boolean isLimit(Status status) {
        return status == Status.ITERATION_LIMIT || status == Status.TIME_LIMIT || status == Status.STOPPED;
    }

    /** Returns why the solve must end here, unless the iterate is a solution; or null. */
    @Nullable
    Status report(InteriorPoint loop, boolean restoration) {
        if (!(monitor.isWatched() ? log(loop, restoration) : monitor.count(iteration))) {
            return monitor.reasonToStop();
        }
        return iteration++ >= limit ? Status.ITERATION_LIMIT : null;
    }

    private boolean log(InteriorPoint loop, boolean restoration) {
        Evaluation original = loop.current().evaluation.original();
        boolean stepped = iteration > 0;
        return monitor.log(
                iteration,
                restoration,
                original.objective,
                constraints.violation(original.constraints),
                loop.residuals.dual,
                loop.rule.mu,
                stepped ? Vectors.maxNorm(loop.direction.w, loop.model.variableCount()) : 0,
                loop.inertia.shift,
                stepped ? loop.lineSearch.dualStep : 0,
                stepped ? loop.lineSearch.primalStep : 0,
                stepped ? loop.lineSearch.trials : 0);
    }
}
