package io.tapeline.nlp.sqp;

import io.tapeline.nlp.core.Bounds;
import io.tapeline.nlp.core.Evaluation;
import io.tapeline.nlp.core.Point;
import io.tapeline.nlp.core.Vectors;
import io.tapeline.nlp.kkt.StageStructure;
import io.tapeline.nlp.model.SparseModel;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The variables of a control problem that are held at a bound, and the rows that are its dynamics. */
final class WorkingSet {
    /** A warm start's inequality is taken for active if its multiplier is above this. */
    private static final double ACTIVE_MULTIPLIER = 1e-3;

    final int states;
    final int width;
    final int height;
    final int steps;

    /** The variables that may be held: the first state, and then the controls. */
    final int[] candidates;

    /** The rows that are not the dynamics. They take no part in a quadratic program. */
    final int[] otherRows;

    /** For each variable, the value at which it is held, or NaN. */
    final double[] held;

    private final Bounds variables;
    private final Bounds rows;

    WorkingSet(SparseModel model, StageStructure stages) {
        variables = model.variableBounds();
        rows = model.constraintBounds();
        states = stages.terminal().variableCount();
        width = stages.stage().variableCount();
        height = stages.stage().constraintCount();
        steps = (variables.size() - states) / width;
        candidates = IntStream.range(0, variables.size())
                .filter(j -> j < states || j % width >= states)
                .toArray();
        otherRows = IntStream.range(0, rows.size())
                .filter(i -> i >= steps * height || i % height >= states)
                .toArray();
        held = new double[variables.size()];
        Arrays.fill(held, Double.NaN);
    }

    boolean isHeld(int j) {
        return !Double.isNaN(held[j]);
    }

    /**
     * Guesses from a start. Returns false if the problem has, or seems to have, an active constraint of another kind
     * than can be held.
     */
    boolean guess(Point start) {
        for (int i : otherRows) {
            if (rows.isFixed(i) || Math.abs(start.lambda[i]) > ACTIVE_MULTIPLIER) {
                return false;
            }
        }
        if (rows.fixedCount() != steps * states) {
            return false;
        }
        for (int k = 1; k <= steps; k++) {
            for (int j = k * width; j < k * width + states; j++) {
                if (!Double.isNaN(activeBound(start, j))) {
                    return false;
                }
            }
        }
        for (int j : candidates) {
            held[j] = activeBound(start, j);
        }
        return true;
    }

    /** Writes each row of the dynamics less its target, and 0 for the other rows. */
    void defects(Evaluation at, double[] defects) {
        Vectors.addScaled(at.constraints, -1, rows.lower, defects, defects.length);
        for (int i : otherRows) {
            defects[i] = 0;
        }
    }

    boolean otherRowsHold(Evaluation at) {
        for (int i : otherRows) {
            if (!(at.constraints[i] >= rows.lower[i] && at.constraints[i] <= rows.upper[i])) {
                return false;
            }
        }
        return true;
    }

    /** A bound is taken for active if its multiplier exceeds its distance. */
    private double activeBound(Point start, int j) {
        if (variables.isFixed(j) || start.zLower[j] > start.x[j] - variables.lower[j]) {
            return variables.lower[j];
        }
        return start.zUpper[j] > variables.upper[j] - start.x[j] ? variables.upper[j] : Double.NaN;
    }
}
