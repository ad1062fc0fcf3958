package io.tapeline.nlp.sqp;

import io.tapeline.nlp.Status;
import io.tapeline.nlp.core.Backend;
import io.tapeline.nlp.core.Monitor;
import io.tapeline.nlp.core.Point;
import io.tapeline.nlp.core.Scaling;
import io.tapeline.nlp.core.Stopwatch;
import io.tapeline.nlp.kkt.StageStructure;
import io.tapeline.nlp.model.QuadraticModel;
import io.tapeline.nlp.qp.QpStatus;
import org.jspecify.annotations.Nullable;

/**
 * Solves the quadratic model of a control problem by the stagewise solver. A program that this does not solve goes to a
 * general back end, which also copes with one that is not convex, and has the last word on one that is infeasible.
 */
public final class QpBackend implements Backend {
    private final Backend general;
    private final Monitor monitor;
    private final int maxIterations;
    private final Subproblem subproblem;
    private final SqpResiduals residuals;
    private final LinearizedStep step;
    private boolean solved;

    public QpBackend(
            QuadraticModel model,
            StageStructure stages,
            Backend general,
            Monitor monitor,
            Tolerances tolerances,
            int maxIterations) {
        this.general = general;
        this.monitor = monitor;
        this.maxIterations = maxIterations;
        subproblem = new Subproblem(
                stages,
                model.base(),
                model.variableBounds(),
                model.constraintBounds(),
                RowPrices.ALL_HARD,
                tolerances,
                monitor);
        residuals = new SqpResiduals(subproblem);
        step = new LinearizedStep(model, subproblem, residuals);
    }

    @Override
    public void prepare(Point start) {
        subproblem.solver.forgetMatrices();
        step.prepare(start);
    }

    @Override
    public Status solve(Point point, boolean warm, @Nullable Scaling scaling) {
        solved = false;
        if (maxIterations > 0 && subproblem.hasExactDynamics()) {
            monitor.stopwatch().switchTo(Stopwatch.ALGORITHM);
            solved = step.take(point, false) == QpStatus.SOLVED;
            monitor.stopwatch().switchTo(Stopwatch.OTHER);
            if (!solved) {
                monitor.carry(step.iterations);
            }
        }
        if (!solved) {
            return general.solve(point, warm, scaling);
        }
        subproblem.write(step.solution, step.gradient, point);
        boolean goesOn = residuals.report(monitor, step.iterations, 1);
        return goesOn || monitor.reasonToStop() != Status.STOPPED ? Status.SOLVED : Status.STOPPED;
    }

    @Override
    public double @Nullable [] lagrangianGradient() {
        return solved ? step.gradient : null;
    }

    @Override
    public void close() {
        general.close();
    }
}
