package io.tapeline.nlp.sqp;

import io.tapeline.nlp.core.Evaluation;
import io.tapeline.nlp.qp.Limits;
import io.tapeline.nlp.qp.StageQp;
import java.util.Arrays;

/**
 * The ℓ1 merit function: the objective with the soft limits' prices, plus a weight times each defect and each violation
 * of a hard limit. The weights stay above the multipliers, so that a convex program's step leads downhill (Powell
 * 1978).
 */
final class Merit {
    private static final double MARGIN = 1.5;

    private final Subproblem subproblem;
    private final StageQp qp;
    private final Limits limits;
    private final double[] ofDynamics;
    private final double[] ofLimits;

    Merit(Subproblem subproblem) {
        this.subproblem = subproblem;
        qp = subproblem.qp;
        limits = qp.limits;
        ofDynamics = new double[qp.offsets.length];
        ofLimits = new double[limits.values.length];
    }

    void reset() {
        Arrays.fill(ofDynamics, 0);
        Arrays.fill(ofLimits, 0);
    }

    /** Takes the multipliers that the program's step from an iterate leads to. */
    void weigh(Evaluation at) {
        for (int i = 0; i < ofDynamics.length; i++) {
            ofDynamics[i] = updated(ofDynamics[i], at.multipliers[i] + subproblem.solver.solution.y[i]);
        }
        for (int i = 0; i < limits.count; i++) {
            ofLimits[i] = updated(ofLimits[i], limits.multipliers[i]);
        }
    }

    double at(Evaluation at) {
        double sum = at.objective;
        for (int k = 0; k < qp.steps; k++) {
            for (int i = k * qp.height, end = i + qp.states; i < end; i++) {
                sum += ofDynamics[i] * Math.abs(subproblem.defect(i, at));
            }
        }
        for (int i = 0; i < limits.count; i++) {
            sum += cost(i, subproblem.violation(i, at));
        }
        return sum;
    }

    /** The merit after the program's whole step from an iterate, to first order. */
    double predicted(Evaluation at) {
        double sum = at.objective;
        for (int j = qp.startIsFixed ? qp.states : 0; j < at.x.length; j++) {
            sum += at.gradient[j] * subproblem.solver.solution.x[j];
        }
        for (int i = 0; i < limits.count; i++) {
            sum += cost(i, limits.violation(i, limits.values[i]));
        }
        return sum;
    }

    private double cost(int limit, double violation) {
        return limits.isHard(limit) ? ofLimits[limit] * violation : limits.price(limit, violation);
    }

    private static double updated(double weight, double multiplier) {
        double least = MARGIN * Math.abs(multiplier);
        return Math.max(least, (weight + least) / 2);
    }
}
