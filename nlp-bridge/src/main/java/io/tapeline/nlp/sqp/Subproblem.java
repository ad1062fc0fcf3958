package io.tapeline.nlp.sqp;

import io.tapeline.nlp.core.Bounds;
import io.tapeline.nlp.core.Evaluation;
import io.tapeline.nlp.core.Monitor;
import io.tapeline.nlp.core.Point;
import io.tapeline.nlp.core.Vectors;
import io.tapeline.nlp.kkt.KktVector;
import io.tapeline.nlp.kkt.StageStructure;
import io.tapeline.nlp.qp.Limits;
import io.tapeline.nlp.qp.QpSolver;
import io.tapeline.nlp.qp.StageQp;
import java.util.Arrays;

/**
 * The {@link StageQp} for the step from an iterate of a control problem. An iterate is an evaluation, with the
 * multipliers of the limits that this class keeps. The program's matrices may stem from an earlier iterate.
 */
final class Subproblem {
    /** A limit's allowance grows by this share of its bound, for the rounding in a large value. */
    private static final double ROUNDING = 1e-10;

    final StageQp qp;
    final Limits limits;
    final QpSolver solver;
    final Bounds variables;
    final Tolerances tolerances;

    // For each limit: its bounds on the value itself, and its multiplier at the iterate.
    final double[] lower;
    final double[] upper;
    final double[] multipliers;

    /** For each limit: where it lies among the variables, or among the constraints. */
    final int[] indices;

    private final Bounds constraints;
    private final RowPrices prices;
    private final PricedRow[] rows;
    private final KktVector origin;
    private final double[] originMultipliers;

    Subproblem(
            StageStructure structure,
            Evaluation matrices,
            Bounds variables,
            Bounds constraints,
            RowPrices prices,
            Tolerances tolerances,
            Monitor monitor) {
        this.variables = variables;
        this.constraints = constraints;
        this.prices = prices;
        this.tolerances = tolerances;
        int steps = (variables.size() - structure.terminal().variableCount())
                / structure.stage().variableCount();
        qp = new StageQp(structure, steps, matrices.jacobian, matrices.hessian);
        limits = qp.limits;
        solver = new QpSolver(qp, monitor::cutsShort);
        solver.accuracy.value = 0.1 * tolerances.feasibility();
        lower = new double[limits.values.length];
        upper = new double[lower.length];
        multipliers = new double[lower.length];
        indices = new int[lower.length];
        rows = new PricedRow[lower.length];
        origin = new KktVector(variables.size(), constraints.size());
        originMultipliers = new double[lower.length];
    }

    /** Lists the limits that the bounds now stand for. */
    void listLimits() {
        qp.startIsFixed = true;
        for (int j = 0; j < qp.states; j++) {
            qp.startIsFixed &= variables.isFixed(j);
        }
        for (int k = 0; k <= qp.steps; k++) {
            int first = k * qp.width;
            int end = k < qp.steps ? qp.width : qp.states;
            for (int j = k == 0 && qp.startIsFixed ? qp.states : 0; j < end; j++) {
                if (!variables.isFree(first + j)) {
                    Limits.Kind kind = j < qp.states ? Limits.Kind.STATE : Limits.Kind.CONTROL;
                    describe(limits.add(kind, k, j), variables, first + j, PricedRow.HARD);
                }
            }
            int firstRow = k < qp.steps ? qp.states : 0;
            for (int i = firstRow, count = qp.pattern(k).constraintCount(); i < count; i++) {
                if (!constraints.isFree(k * qp.height + i)) {
                    PricedRow row = prices.of(k == qp.steps, i - firstRow);
                    describe(limits.add(Limits.Kind.ROW, k, i), constraints, k * qp.height + i, row);
                }
            }
        }
        limits.endList();
    }

    /** Whether every row of the dynamics is an equality, as the program takes them to be. */
    boolean hasExactDynamics() {
        for (int k = 0; k < qp.steps; k++) {
            for (int i = k * qp.height; i < k * qp.height + qp.states; i++) {
                if (!constraints.isFixed(i)) {
                    return false;
                }
            }
        }
        return true;
    }

    /**
     * Guesses the active limits from a start's multipliers. An interior point has one for every limit, so a limit is
     * taken for active only if its multiplier exceeds its distance in the given evaluation. Likewise a soft one is
     * taken to be violated if its violation exceeds what its multiplier lacks of the price.
     */
    void guess(Point start, Evaluation at) {
        for (int i = 0; i < limits.count; i++) {
            int j = indices[i];
            double multiplier = isRow(i) ? start.lambda[j] : start.zUpper[j] - start.zLower[j];
            double value = isRow(i) ? at.constraints[j] : start.x[j];
            double distance = multiplier > 0 ? upper[i] - value : value - lower[i];
            double size = Math.abs(multiplier) > distance ? Math.abs(multiplier) : 0;
            double unpaid = limits.linearPrices[i] - size;
            multipliers[i] = Math.copySign(
                    size > 0 && unpaid > 0 && unpaid < -distance ? limits.linearPrices[i] : size, multiplier);
            limits.multipliers[i] = multipliers[i];
        }
    }

    /** Sets the multipliers of the general rows that have no bounds to 0. */
    void dropFreeRows(double[] lambda) {
        for (int k = 0; k <= qp.steps; k++) {
            int end = k < qp.steps ? (k + 1) * qp.height : lambda.length;
            for (int i = k * qp.height + (k < qp.steps ? qp.states : 0); i < end; i++) {
                lambda[i] = constraints.isFree(i) ? 0 : lambda[i];
            }
        }
    }

    /** Sets the price of violating the hard limits on states and rows, unless they are firm. It may be infinite. */
    void price(double price) {
        for (int i = 0; i < limits.count; i++) {
            if (mayYield(i)) {
                limits.linearPrices[i] = price;
            }
        }
    }

    /** Whether the program's solution keeps the limits that have only been given a price. */
    boolean keepsHardLimits() {
        for (int i = 0; i < limits.count; i++) {
            if (mayYield(i) && limits.violation(i, limits.values[i]) > limits.allowances[i]) {
                return false;
            }
        }
        return true;
    }

    /** Adds a multiple of each control's own curvature to the Hessian, in place of any earlier damping. */
    void damp(double factor) {
        Arrays.fill(qp.damping, 0);
        solver.forgetMatrices();
        if (factor > 0) {
            for (int j = 0; j < qp.steps * qp.width; j++) {
                qp.damping[j] = j % qp.width < qp.states ? 0 : factor * solver.curvature(j);
            }
            solver.forgetMatrices();
        }
    }

    /** Writes the program's vectors for an iterate, at which ∇f + Jᵀλ is given. */
    void pose(Evaluation at, double[] lagrangianGradient) {
        System.arraycopy(lagrangianGradient, 0, qp.gradient, 0, qp.gradient.length);
        for (int k = 0; k < qp.steps; k++) {
            for (int i = k * qp.height, end = i + qp.states; i < end; i++) {
                qp.offsets[i] = at.constraints[i] - constraints.lower[i];
            }
        }
        for (int j = 0; j < qp.states; j++) {
            qp.firstState[j] = qp.startIsFixed ? variables.lower[j] - at.x[j] : 0;
        }
        for (int i = 0; i < limits.count; i++) {
            double value = valueOf(i, at);
            limits.lower[i] = lower[i] - value;
            limits.upper[i] = upper[i] - value;
            if (isRow(i) && at.multipliers[indices[i]] != 0) { // the program finds the whole multiplier anew
                qp.addNormal(i, -at.multipliers[indices[i]], qp.gradient);
            }
        }
    }

    /** Notes an iterate as the one that the program's step starts from. */
    void leave(Evaluation at) {
        System.arraycopy(at.x, 0, origin.x, 0, at.x.length);
        System.arraycopy(at.multipliers, 0, origin.y, 0, at.multipliers.length);
        for (int i = 0; i < limits.count; i++) {
            originMultipliers[i] = isRow(i) ? at.multipliers[indices[i]] : multipliers[i];
        }
    }

    /** Writes the iterate after a share of that step. A control that is held lands exactly on its bound. */
    void move(double share, Evaluation to) {
        Vectors.addScaled(origin.x, share, solver.solution.x, to.x, to.x.length);
        Vectors.addScaled(origin.y, share, solver.solution.y, to.multipliers, to.multipliers.length);
        if (qp.startIsFixed) {
            System.arraycopy(variables.lower, 0, to.x, 0, qp.states);
        }
        for (int i = 0; i < limits.count; i++) {
            int j = indices[i];
            multipliers[i] = (1 - share) * originMultipliers[i] + share * limits.multipliers[i];
            if (isRow(i)) {
                to.multipliers[j] = multipliers[i];
            } else if (limits.kinds[i] == Limits.Kind.CONTROL) {
                double step = share * limits.values[i];
                boolean low = step <= limits.lower[i] || to.x[j] < lower[i];
                to.x[j] = low ? lower[i] : step >= limits.upper[i] || to.x[j] > upper[i] ? upper[i] : to.x[j];
            }
        }
        to.clear();
    }

    /** Writes an iterate as a point. The multipliers of a fixed first state balance ∇f + Jᵀλ. */
    void write(Evaluation at, double[] lagrangianGradient, Point point) {
        System.arraycopy(at.x, 0, point.x, 0, at.x.length);
        System.arraycopy(at.multipliers, 0, point.lambda, 0, at.multipliers.length);
        Arrays.fill(point.zLower, 0);
        Arrays.fill(point.zUpper, 0);
        for (int i = 0; i < limits.count; i++) {
            if (!isRow(i) && multipliers[i] != 0) {
                writeMultiplier(point, indices[i], boundMultiplier(i, at, lagrangianGradient));
            }
        }
        for (int j = 0; j < qp.states && qp.startIsFixed; j++) {
            writeMultiplier(point, j, -lagrangianGradient[j]);
        }
    }

    /** The best multiplier for a variable's limit: on a bound, whatever balances ∇f + Jᵀλ with the right sign. */
    double boundMultiplier(int i, Evaluation at, double[] lagrangianGradient) {
        int j = indices[i];
        double balance = -lagrangianGradient[j];
        double distance = Math.abs(at.x[j] - (balance > 0 ? upper[i] : lower[i]));
        return multipliers[i] * balance > 0 && distance <= tolerances.feasibility() ? balance : multipliers[i];
    }

    boolean isRow(int i) {
        return limits.kinds[i] == Limits.Kind.ROW;
    }

    /** Whether the user's problem has a limit as a soft one. */
    boolean isSoft(int i) {
        return rows[i].isSoft();
    }

    double valueOf(int i, Evaluation at) {
        return (isRow(i) ? at.constraints : at.x)[indices[i]];
    }

    double violation(int i, Evaluation at) {
        double value = valueOf(i, at);
        return value > upper[i] ? value - upper[i] : value >= lower[i] ? 0 : lower[i] - value;
    }

    /** The defect of a row of the dynamics. */
    double defect(int row, Evaluation at) {
        return at.constraints[row] - constraints.lower[row];
    }

    private boolean mayYield(int i) {
        return limits.kinds[i] != Limits.Kind.CONTROL && !rows[i].isSoft() && !rows[i].firm();
    }

    private void describe(int i, Bounds bounds, int index, PricedRow row) {
        indices[i] = index;
        rows[i] = row;
        lower[i] = bounds.lower[index];
        upper[i] = bounds.upper[index];
        limits.linearPrices[i] = row.linear();
        limits.quadraticPrices[i] = row.quadratic();
        double low = Math.abs(lower[i]);
        double high = Math.abs(upper[i]);
        double size = low < high ? low : high;
        limits.allowances[i] = tolerances.allowance() + ROUNDING * size;
    }

    private static void writeMultiplier(Point point, int variable, double multiplier) {
        (multiplier > 0 ? point.zUpper : point.zLower)[variable] = Math.abs(multiplier);
    }
}
