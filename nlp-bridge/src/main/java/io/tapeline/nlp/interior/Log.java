package io.tapeline.nlp.interior;

import io.tapeline.nlp.core.Monitor;
import io.tapeline.nlp.core.Progress;
import io.tapeline.nlp.core.Stop;
import org.jspecify.annotations.Nullable;

/** Counts the iterations of one solve, over all its loops, and tells the monitor of each. */
final class Log {
    private final Monitor monitor;
    private final int maxIterations;
    private final Progress progress = new Progress();
    private int iteration;

    Log(Monitor monitor, int maxIterations) {
        this.monitor = monitor;
        this.maxIterations = maxIterations;
    }

    void start() {
        iteration = 0;
    }

    /** Returns why the solve must end here, unless the iterate is a solution; or null. */
    @Nullable
    Stop report(InteriorPoint loop, boolean restoration) {
        progress.iteration = iteration;
        if (monitor.isWatched()) {
            describe(loop, restoration);
        }
        if (!monitor.proceed(progress)) {
            return Stop.INTERRUPTED;
        }
        return iteration++ >= maxIterations ? Stop.ITERATION_LIMIT : null;
    }

    private void describe(InteriorPoint loop, boolean restoration) {
        Functions functions = loop.form.functions;
        boolean stepped = iteration > 0;
        progress.restoration = restoration;
        progress.objective = functions.evaluation.objective();
        progress.primalInfeasibility = functions.constraints.violation(functions.evaluation.constraints);
        progress.dualInfeasibility = loop.errors.dual;
        progress.barrier = loop.rule.mu;
        progress.stepNorm = stepped ? Errors.largest(loop.direction.w, loop.form.size()) : 0;
        progress.regularization = loop.inertia.shift;
        progress.dualStep = stepped ? loop.lineSearch.dualStep : 0;
        progress.primalStep = stepped ? loop.lineSearch.primalStep : 0;
        progress.lineSearchTrials = stepped ? loop.lineSearch.trials : 0;
    }
}
