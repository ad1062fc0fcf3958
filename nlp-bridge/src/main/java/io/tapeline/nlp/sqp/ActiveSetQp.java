package io.tapeline.nlp.sqp;

import io.tapeline.nlp.core.Bounds;
import io.tapeline.nlp.core.Evaluation;
import io.tapeline.nlp.core.Point;
import io.tapeline.nlp.core.Vectors;
import io.tapeline.nlp.kkt.KktVector;
import io.tapeline.nlp.kkt.StageStructure;
import io.tapeline.nlp.model.SparseModel;
import org.jspecify.annotations.Nullable;

/**
 * Solves a control problem's quadratic program by the primal-dual active-set method. It holds a guess of the active
 * controls at their bounds, solves for the rest, and corrects the guess. From a warm start, one of the first guesses is
 * usually right.
 *
 * <p>Bounds on later states and inequalities take no part. The caller must check that the step respects them.
 */
final class ActiveSetQp {
    private static final int MAX_GUESSES = 25;

    /**
     * Correcting all wrong entries at once can cycle. After this many guesses without fewer of them, only one is
     * corrected at a time (Júdice and Pires 1994).
     */
    private static final int PATIENCE = 3;

    private enum Outcome {
        SOLVED,
        SINGULAR,
        CYCLING
    }

    /** The change of the variables and of the multipliers. */
    final KktVector step;

    private final Bounds bounds;
    private final WorkingSet set;
    private final EqualityQp riccati;
    private final double[] slopes;
    private final int[] wrong;
    private @Nullable EqualityQp condensed;

    /** Every program has its matrices in the given evaluation. */
    ActiveSetQp(SparseModel model, StageStructure stages, WorkingSet set, Evaluation matrices) {
        this.set = set;
        bounds = model.variableBounds();
        step = model.newKktVector();
        riccati = new RiccatiQp(model, set, matrices);
        condensed = stages.compiled() == null && CondensedQp.pays(set) ? new CondensedQp(model, set, matrices) : null;
        slopes = new double[model.variableCount()];
        wrong = new int[set.candidates.length];
    }

    /** After the matrices have changed, or another algorithm has used the model's KKT solver. */
    void forgetFactors() {
        riccati.forgetFactors();
        if (condensed != null) {
            condensed.forgetFactors();
        }
    }

    /** Does the work that needs only the matrices and the first guess. */
    void prepare() {
        method().prepare();
    }

    /**
     * Finds the step from x, with matrices that may stem from another point. Returns whether there is one.
     *
     * @param residuals ∇f + Jᵀy and the defects of the dynamics
     * @param negligible a multiplier of the wrong sign does not free its variable if it is smaller than this
     */
    boolean solve(double[] x, KktVector residuals, double negligible) {
        EqualityQp method = method();
        Outcome outcome = search(method, x, residuals, negligible);
        if (outcome == Outcome.SINGULAR && method != riccati) {
            outcome = search(riccati, x, residuals, negligible);
            condensed = outcome == Outcome.SOLVED ? null : condensed; // the dynamics are too unstable for it
        }
        return outcome == Outcome.SOLVED;
    }

    /** Adds the step. A held variable lands exactly on its bound. */
    void move(Point point) {
        Vectors.addScaled(point.x, 1, step.x, point.x, point.x.length);
        Vectors.addScaled(point.lambda, 1, step.y, point.lambda, point.lambda.length);
        for (int j : set.candidates) {
            point.x[j] = set.isHeld(j) ? set.held[j] : point.x[j];
        }
    }

    private EqualityQp method() {
        for (int j = 0; j < set.states; j++) {
            if (!bounds.isFixed(j)) {
                return riccati;
            }
        }
        return condensed == null ? riccati : condensed;
    }

    private Outcome search(EqualityQp method, double[] x, KktVector residuals, double negligible) {
        method.begin(x, residuals);
        int fewest = Integer.MAX_VALUE;
        int patience = PATIENCE;
        for (int guess = 0; guess < MAX_GUESSES; guess++) {
            if (!method.solve(step, slopes)) {
                return Outcome.SINGULAR;
            }
            int count = findWrong(x, negligible);
            if (count == 0) {
                method.finish(step);
                return Outcome.SOLVED;
            }
            patience = count < fewest ? PATIENCE : patience - 1;
            fewest = Math.min(fewest, count);
            for (int k = 0; k < (patience > 0 ? count : 1); k++) {
                int j = wrong[k];
                set.held[j] = set.isHeld(j) ? Double.NaN : bounds.clamp(j, x[j] + step.x[j]);
            }
        }
        return Outcome.CYCLING;
    }

    /** Lists the free variables that leave their bounds, and the held ones that pull away from theirs. */
    private int findWrong(double[] x, double negligible) {
        int count = 0;
        for (int j : set.candidates) {
            boolean isWrong = set.isHeld(j)
                    ? !bounds.isFixed(j) && (set.held[j] == bounds.lower[j] ? -slopes[j] : slopes[j]) > negligible
                    : x[j] + step.x[j] < bounds.lower[j] || x[j] + step.x[j] > bounds.upper[j];
            if (isWrong) {
                wrong[count++] = j;
            }
        }
        return count;
    }
}
