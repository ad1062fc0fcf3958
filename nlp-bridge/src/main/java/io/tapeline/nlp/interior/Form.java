package io.tapeline.nlp.interior;

import io.tapeline.nlp.core.Bounds;
import java.util.Arrays;

/**
 * The problem that the loop sees: minimize f(w) subject to equalities c(w) = 0 and bounds on w. After the user's
 * variables, w holds extras, each of which enters one row with a sign. Here they are the slacks of the inequalities.
 */
class Form {
    /** Inequalities are this much wider, so that two that leave no room between them still have an interior. */
    private static final double ROW_RELAXATION = 1e-8;
    /** The same for the bounds on variables, as a share of their size. A solution never uses this margin. */
    private static final double VARIABLE_RELAXATION = 1e-12;

    final Functions functions;
    final int n;
    final int m;
    final int[] extraRows;
    final double[] extraSigns;
    final Barrier barrier;
    /** What an equality's function must be. */
    final double[] targets;

    int extraCount;

    Form(Functions functions, int extrasPerRow) {
        this.functions = functions;
        n = functions.n;
        m = functions.m;
        extraRows = new int[extrasPerRow * m];
        extraSigns = new double[extraRows.length];
        barrier = new Barrier(2 * n + m + extraRows.length);
        targets = new double[m];
    }

    final int capacity() {
        return n + extraRows.length;
    }

    final int size() {
        return n + extraCount;
    }

    /** Takes the bounds and scales of a new solve. */
    final void takeBounds() {
        Bounds variables = functions.variables;
        Bounds constraints = functions.constraints;
        barrier.clear();
        extraCount = 0;
        for (int j = 0; j < n; j++) {
            if (!variables.isFixed(j)) {
                barrier.add(j, variables.lower[j], variables.upper[j], VARIABLE_RELAXATION);
            }
        }
        for (int i = 0; i < m; i++) {
            double scale = functions.rowScales[i];
            targets[i] = constraints.isFixed(i) ? constraints.lower[i] : 0;
            if (scale != 0 && !constraints.isFixed(i)) {
                addExtra(
                        i,
                        -1,
                        scale * (constraints.lower[i] - ROW_RELAXATION),
                        scale * (constraints.upper[i] + ROW_RELAXATION));
            }
        }
    }

    final void addExtra(int row, double sign, double lower, double upper) {
        barrier.add(size(), lower, upper, 0);
        extraRows[extraCount] = row;
        extraSigns[extraCount++] = sign;
    }

    /** Fills in the values at an iterate's w and slacks. Returns whether they are finite. */
    final boolean evaluate(Iterate at, boolean likelyKept) {
        functions.evaluate(at, objectiveWeight(), likelyKept);
        return readValues(at);
    }

    /** The same, where the functions were last evaluated at this x. */
    final boolean readValues(Iterate at) {
        double[] values = functions.evaluation.constraints;
        double[] scales = functions.rowScales;
        double[] residual = at.residual;
        for (int i = 0; i < m; i++) {
            residual[i] = scales[i] * (values[i] - targets[i]);
        }
        for (int e = 0; e < extraCount; e++) {
            residual[extraRows[e]] += extraSigns[e] * at.w[n + e];
        }
        double sum = 0;
        for (int i = 0; i < m; i++) {
            sum += Math.abs(residual[i]);
        }
        at.infeasibility = sum;
        at.objective = objective(at.w);
        at.barrierTerm = barrier.term(at.slack);
        return Double.isFinite(sum + at.objective + at.barrierTerm);
    }

    /** Fills in the gradient and the slope of the iterate that was evaluated last. */
    final void differentiate(Iterate at) {
        functions.computeSlopes();
        gradient(at.w, at.gradient);
        functions.clearFixed(at.gradient);
        System.arraycopy(at.gradient, 0, at.slope, 0, size());
        functions.addConstraintSlopes(at, objectiveWeight());
        functions.clearFixed(at.slope);
        for (int e = 0; e < extraCount; e++) {
            at.slope[n + e] += extraSigns[e] * at.y[extraRows[e]];
        }
    }

    /** The factor of the user's objective in this one. */
    double objectiveWeight() {
        return functions.objectiveScale;
    }

    double objective(double[] w) {
        return functions.objectiveScale * functions.evaluation.objective();
    }

    void gradient(double[] w, double[] gradient) {
        double scale = functions.objectiveScale;
        double[] unscaled = functions.evaluation.gradient;
        for (int j = 0; j < n; j++) {
            gradient[j] = scale * unscaled[j];
        }
        Arrays.fill(gradient, n, size(), 0);
    }

    /** Writes the diagonal Hessian of the objective's terms that are not the user's. */
    void ownCurvature(double[] diagonal) {
        Arrays.fill(diagonal, 0, size(), 0);
    }

    /** Brings a differentiated iterate up to date, if the objective depends on the barrier parameter. */
    void barrierChanged(double mu, Iterate at) {}
}
