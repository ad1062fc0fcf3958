package io.tapeline.nlp.kkt;

import io.tapeline.ad.compile.Routine;
import io.tapeline.ad.compile.Runner;
import io.tapeline.sparse.matrix.Csr;
import java.util.Arrays;

/**
 * Eliminates the stages from the last to the first, in time linear in their number. Only the dynamics are exact
 * equalities here. Any other, and a fixed state after the first, becomes a stiff penalty, whose error refinement
 * removes.
 */
final class RiccatiFactorization implements Factorization {
    private static final double STIFF = 1e8;
    /** Up to this, a state's diagonal costs the recursion too few digits to be worth a check. */
    private static final double HARMLESS = 1e4;

    private final KktMatrix matrix;
    private final RiccatiStep step;
    private final StagePattern terminal;
    private final int steps;
    private final Runner factor;
    private final Runner backward;
    private final Runner forward;

    private final double[] diagonal;
    private final double[] weights;
    /** P of every stage. */
    private final double[] costs;

    private final double[] factors;
    /** p and t of every stage. */
    private final double[] linear;
    /** The first P, factored as the controls' part of a stage is. */
    private final double[][] first;

    private boolean startIsFixed;
    private boolean exact;

    RiccatiFactorization(KktMatrix matrix, RiccatiStep step) {
        this.matrix = matrix;
        this.step = step;
        terminal = step.terminal;
        diagonal = new double[matrix.jacobianPattern.columnCount];
        weights = new double[matrix.jacobianPattern.rowCount];
        steps = (diagonal.length - step.states) / step.width;
        costs = new double[(steps + 1) * step.costCount];
        factors = new double[steps * step.factorCount];
        linear = new double[diagonal.length];
        first = new double[step.states][step.states];
        double[] later = {};
        factor = runner(step.factor, later, diagonal, costs, factors);
        backward = runner(step.backward, factors, later, later, linear, linear);
        forward = runner(step.forward, factors, later, linear, later, later, later);
    }

    private Runner runner(Routine routine, double[]... more) {
        Runner runner = new Runner(routine);

        runner.bind(RiccatiStep.WEIGHTS, weights);
        runner.bind(RiccatiStep.NEXT_COST, costs);
        for (int i = 0; i < more.length; i++) {
            runner.bind(RiccatiStep.NEXT_COST + 1 + i, more[i]);
        }
        return runner;
    }

    /** Whether every row of the dynamics is an exact equality. */
    boolean applies() {
        double total = 0;
        for (int start = 0; start < steps * step.height; start += step.height) {
            for (int i = start; i < start + step.states; i++) {
                total += matrix.rowDiagonal[i];
            }
        }
        return total == 0;
    }

    /** Whether the last factorization needs no refinement. */
    boolean isExact() {
        return exact;
    }

    @Override
    public Inertia factor() {
        weigh();
        lastCost();
        factor.bind(RiccatiStep.NEXT_COST + 1, matrix.hessian);
        factor.bind(RiccatiStep.JACOBIAN, matrix.jacobian);
        backward.bind(RiccatiStep.JACOBIAN, matrix.jacobian);
        forward.bind(RiccatiStep.JACOBIAN, matrix.jacobian);
        for (int k = steps - 1; k >= 0; k--) {
            factor.run(k, k + 1);
            for (int i = 0; i < step.width - step.states; i++) {
                double reciprocal = factors[k * step.factorCount + i];
                if (!isPivot(reciprocal)) {
                    return failure(reciprocal);
                }
            }
        }
        return startIsFixed ? Inertia.RIGHT : factorFirst();
    }

    @Override
    public void solve(KktVector rhs, KktVector solution) {
        int lastState = steps * step.width;
        int lastRow = steps * step.height;
        int lastEntry = matrix.jacobian.length - terminal.jacobian().size();
        int[] rows = terminal.jacobian().rows();
        int[] columns = terminal.jacobian().columns;
        System.arraycopy(rhs.x, lastState, linear, lastState, step.states);
        for (int e = 0; e < rows.length; e++) {
            int i = lastRow + rows[e];
            linear[lastState + columns[e]] += matrix.jacobian[lastEntry + e] * weights[i] * rhs.y[i];
        }
        backward.bind(RiccatiStep.NEXT_COST + 2, rhs.y);
        backward.bind(RiccatiStep.NEXT_COST + 3, rhs.x);
        for (int k = steps - 1; k >= 0; k--) {
            backward.run(k, k + 1);
        }
        solveFirst(solution.x);
        forward.bind(RiccatiStep.NEXT_COST + 2, rhs.y);
        forward.bind(RiccatiStep.NEXT_COST + 4, solution.x);
        forward.bind(RiccatiStep.NEXT_COST + 5, solution.x);
        forward.bind(RiccatiStep.NEXT_COST + 6, solution.y);
        forward.run(0, steps);
        for (int i = lastRow; i < weights.length; i++) {
            solution.y[i] = -weights[i] * rhs.y[i];
        }
        for (int e = 0; e < rows.length; e++) {
            int i = lastRow + rows[e];
            solution.y[i] += weights[i] * matrix.jacobian[lastEntry + e] * solution.x[lastState + columns[e]];
        }
        if (!exact) {
            matrix.clearLeftOut(solution);
        }
    }

    /** The reciprocal is 0 for a fixed variable. */
    private static boolean isPivot(double reciprocal) {
        return reciprocal >= 0 && reciprocal < Double.POSITIVE_INFINITY;
    }

    private static Inertia failure(double reciprocal) {
        return Double.isNaN(reciprocal) ? Inertia.NOT_FINITE : Inertia.INDEFINITE;
    }

    private void weigh() {
        System.arraycopy(matrix.variableDiagonal, 0, diagonal, 0, diagonal.length);
        startIsFixed = true;
        for (int j = 0; j < step.states; j++) {
            startIsFixed &= diagonal[j] == KktSolver.LEFT_OUT;
        }
        exact = true;
        for (int k = 1; k <= steps; k++) {
            for (int j = k * step.width; j < k * step.width + step.states; j++) {
                double unit = matrix.scales.x[j] * matrix.scales.x[j];
                if (diagonal[j] > HARMLESS * unit) {
                    exact = false;
                    diagonal[j] = diagonal[j] == KktSolver.LEFT_OUT ? STIFF * unit : diagonal[j];
                }
            }
            weighRows((k - 1) * step.height + step.states, k * step.height);
        }
        weighRows(steps * step.height, weights.length);
    }

    private void weighRows(int from, int to) {
        for (int i = from; i < to; i++) {
            double unit = matrix.scales.y[i] * matrix.scales.y[i];
            weights[i] = 1 / matrix.rowDiagonal[i];
            if (weights[i] > HARMLESS * unit) {
                exact = false;
                weights[i] = Math.min(weights[i], STIFF * unit);
            }
        }
    }

    /** P = H + D + Gᵀ W G. */
    private void lastCost() {
        int start = steps * step.costCount;
        int[][] places = step.costPlaces;
        Arrays.fill(costs, start, costs.length, 0);
        for (int i = 0; i < step.states; i++) {
            costs[start + places[i][i]] = diagonal[steps * step.width + i];
        }
        Csr curvature = terminal.hessian();
        int offset = matrix.hessian.length - curvature.size();
        for (int e = 0; e < curvature.size(); e++) {
            costs[start + places[curvature.rows()[e]][curvature.columns[e]]] += matrix.hessian[offset + e];
        }
        int[] rows = terminal.jacobian().rows();
        int[] columns = terminal.jacobian().columns;
        offset = matrix.jacobian.length - rows.length;
        for (int e = 0; e < rows.length; e++) {
            double weighted = weights[steps * step.height + rows[e]] * matrix.jacobian[offset + e];
            for (int f = e; f >= 0 && rows[f] == rows[e]; f--) {
                costs[start + places[columns[e]][columns[f]]] += weighted * matrix.jacobian[offset + f];
            }
        }
    }

    private Inertia factorFirst() {
        for (int i = 0; i < step.states; i++) {
            for (int j = 0; j <= i; j++) {
                first[i][j] = step.costPlaces[i][j] < 0 ? 0 : costs[step.costPlaces[i][j]];
            }
        }
        for (int p = step.states - 1; p >= 0; p--) {
            double[] row = first[p];
            row[p] = 1 / row[p];
            if (!isPivot(row[p])) {
                return failure(row[p]);
            }
            for (int i = p - 1; i >= 0; i--) {
                double multiplier = row[i] * row[p];
                for (int j = 0; j <= i; j++) {
                    first[i][j] -= multiplier * row[j];
                }
                row[i] = multiplier;
            }
        }
        return Inertia.RIGHT;
    }

    private void solveFirst(double[] x) {
        if (startIsFixed) {
            Arrays.fill(x, 0, step.states, 0);
            return;
        }
        for (int p = step.states - 1; p >= 0; p--) {
            for (int j = 0; j < p; j++) {
                linear[j] -= first[p][j] * linear[p];
            }
        }
        for (int p = 0; p < step.states; p++) {
            x[p] = first[p][p] * linear[p];
            for (int j = 0; j < p; j++) {
                x[p] -= first[p][j] * x[j];
            }
        }
    }
}
