package io.tapeline.nlp.sqp;

import io.tapeline.nlp.core.Evaluation;
import io.tapeline.nlp.core.Point;
import io.tapeline.nlp.model.QuadraticModel;
import io.tapeline.nlp.qp.QpStatus;
import java.util.Arrays;

/**
 * One step to the solution of a {@link QuadraticModel}, which is then checked on that model, and refined if need be.
 */
final class LinearizedStep {
    private static final int MAX_ROUNDS = 3;

    /** The quadratic model's values at the solution. */
    final Evaluation solution;

    /** Its ∇f + Jᵀλ. */
    final double[] gradient;

    /** The programs of the last step, and their interior-point iterations. */
    int iterations;

    private final QuadraticModel model;
    private final Subproblem subproblem;
    private final SqpResiduals residuals;

    LinearizedStep(QuadraticModel model, Subproblem subproblem, SqpResiduals residuals) {
        this.model = model;
        this.subproblem = subproblem;
        this.residuals = residuals;
        solution = model.newEvaluation();
        gradient = new double[solution.x.length];
    }

    /** After the model has new matrices, factors them for the limits that are active at the start. */
    void prepare(Point start) {
        subproblem.listLimits();
        subproblem.guess(start, model.base());
        subproblem.pose(model.base(), model.base().gradient);
        subproblem.solver.prepare();
    }

    /** A program that is damped has another solution than the model, so its step is taken as it is. */
    QpStatus take(Point start, boolean damped) {
        Evaluation at = model.base();
        Arrays.fill(at.multipliers, 0);
        subproblem.listLimits();
        subproblem.guess(start, at);
        subproblem.pose(at, at.gradient);
        subproblem.solver.accuracy.force = 0.1 * subproblem.tolerances.optimality();
        iterations = 1;
        for (int round = 0; round < MAX_ROUNDS; round++) {
            QpStatus status = subproblem.solver.solve(damped);
            iterations += subproblem.solver.iterations();
            if (status != QpStatus.SOLVED) {
                return status;
            }
            subproblem.leave(at);
            subproblem.move(1, solution);
            at = solution;
            model.evaluateLagrangian(at, gradient);
            residuals.measure(at, gradient);
            if (residuals.error <= 1 || (damped && Double.isFinite(residuals.error))) {
                return status;
            }
            subproblem.pose(at, gradient);
        }
        return QpStatus.UNDECIDED;
    }
}
