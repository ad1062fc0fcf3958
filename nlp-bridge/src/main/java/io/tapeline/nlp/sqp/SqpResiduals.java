package io.tapeline.nlp.sqp;

import io.tapeline.nlp.core.Evaluation;
import io.tapeline.nlp.core.Monitor;
import io.tapeline.nlp.core.Vectors;
import io.tapeline.nlp.kkt.KktVector;
import io.tapeline.nlp.qp.Limits;
import io.tapeline.nlp.qp.StageQp;

/**
 * How far an iterate is from the optimality conditions. The limits are those of the interior-point method's strict
 * test, without its allowances for large terms and for rounding. An iterate that needs those is left to that method.
 */
final class SqpResiduals {
    private static final double MAX_GRADIENT = 100;

    /** The largest residual, as a multiple of its limit. It is NaN if any value is not finite. */
    double error;

    // The largest entry of the Lagrangian's gradient, and the largest defect or violation of a hard limit.
    double dual;
    double primal;

    /** The objective, with the prices of the user's soft limits. */
    double objective;

    /** The largest slope of that objective. */
    double steepest;

    /** Whether the limits that the user has as hard ones are within their allowances. */
    boolean limitsHold;

    /** What the objective is measured in. Beside a high price of violation, its last digits do not matter. */
    double unit = 1;

    private final Subproblem subproblem;
    private final StageQp qp;
    private final Limits limits;
    private final double tolerance;
    private final double feasibility;

    /** ∇f + Jᵀλ with the multipliers of the bounds. */
    private final double[] stationarity;

    private double gainLimit;

    SqpResiduals(Subproblem subproblem) {
        this.subproblem = subproblem;
        qp = subproblem.qp;
        limits = qp.limits;
        tolerance = subproblem.tolerances.optimality();
        feasibility = subproblem.tolerances.feasibility();
        stationarity = new double[qp.gradient.length];
    }

    /** Also tells the program's solver which multipliers are too small to matter. */
    void measure(Evaluation at, double[] lagrangianGradient) {
        System.arraycopy(lagrangianGradient, 0, stationarity, 0, stationarity.length);
        double defect = 0;
        double gain = 0;
        for (int k = 0; k < qp.steps; k++) {
            for (int i = k * qp.height, end = i + qp.states; i < end; i++) {
                double size = Math.abs(subproblem.defect(i, at));
                defect = size > defect ? size : defect;
                gain += Math.abs(at.multipliers[i]) * size;
            }
        }
        primal = defect;
        double excess = measureLimits(at, lagrangianGradient);
        double total = objective;
        dual = 0;
        for (int j = qp.startIsFixed ? qp.states : 0; j < stationarity.length; j++) {
            double size = Math.abs(stationarity[j]);
            double slope = Math.abs(at.gradient[j]);
            dual = size > dual ? size : dual;
            steepest = slope > steepest ? slope : steepest;
            total += size;
        }
        double dualLimit = unit * tolerance * Math.min(100, Math.max(1, steepest / MAX_GRADIENT));
        gainLimit = unit * 100 * tolerance * Math.min(100, Math.max(1, Math.abs(objective)));
        error = Math.max(Math.max(dual / dualLimit, defect / feasibility), Math.max(gain / gainLimit, excess))
                + 0 * total;
        subproblem.solver.accuracy.force = 0.1 * dualLimit;
    }

    /** Shows the measured iterate to the monitor, and returns whether the solve should go on. */
    boolean report(Monitor monitor, int iteration, double share) {
        if (!monitor.isWatched()) {
            return monitor.count(iteration);
        }
        double[] step = subproblem.solver.solution.x;
        double length = share == 0 ? 0 : Vectors.maxNorm(step, step.length);
        return monitor.log(iteration, false, objective, primal, dual, 0, length, 0, share, share, share == 0 ? 0 : 1);
    }

    /** The Newton decrement of the program's step from the measured iterate, as a multiple of its limit. */
    double decrement(Evaluation at) {
        KktVector step = subproblem.solver.solution;
        double work = 0;
        for (int j = qp.startIsFixed ? qp.states : 0; j < stationarity.length; j++) {
            work += stationarity[j] * step.x[j];
        }
        double ofLimits = 0;
        for (int i = 0; i < limits.count; i++) {
            int j = subproblem.indices[i];
            double before = subproblem.isRow(i) ? at.multipliers[j] : subproblem.multipliers[i];
            ofLimits += Math.abs((limits.multipliers[i] - before) * limits.values[i]);
        }
        double sum = Math.abs(work) + ofLimits + Math.abs(Vectors.dot(qp.offsets, step.y, step.y.length));
        return sum / (unit * 100 * tolerance * 100 * tolerance);
    }

    /** Whether the program's step leaves the active limits where they are, and removes no violation of a hard one. */
    boolean limitsAreSettled() {
        double gain = 0;
        for (int i = 0; i < limits.count; i++) {
            double move = Math.abs(limits.values[i]);
            gain += Math.abs(limits.multipliers[i]) * move;
            if (limits.isHard(i) && move > feasibility && limits.violation(i, 0) > feasibility) {
                return false;
            }
        }
        return gain <= gainLimit;
    }

    /** Returns the largest violation of a limit that the program has as a hard one, as a multiple of its allowance. */
    private double measureLimits(Evaluation at, double[] lagrangianGradient) {
        objective = at.objective;
        steepest = 0;
        limitsHold = true;
        double excess = 0;
        for (int i = 0; i < limits.count; i++) {
            if (!subproblem.isRow(i) && subproblem.multipliers[i] != 0) {
                stationarity[subproblem.indices[i]] += subproblem.boundMultiplier(i, at, lagrangianGradient);
            }
            double violation = subproblem.violation(i, at);
            if (subproblem.isSoft(i)) {
                objective += limits.price(i, violation);
                steepest = Math.max(steepest, limits.linearPrices[i] + limits.quadraticPrices[i] * violation);
            } else if (violation != 0) {
                primal = Math.max(primal, violation);
                limitsHold &= violation <= limits.allowances[i];
                excess = Math.max(excess, (limits.isHard(i) ? 1 : 0) * violation / limits.allowances[i]);
            }
        }
        return excess;
    }
}
