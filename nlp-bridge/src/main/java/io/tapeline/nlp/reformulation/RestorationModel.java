package io.tapeline.nlp.reformulation;

import io.tapeline.nlp.core.Evaluation;
import io.tapeline.nlp.core.Vectors;
import io.tapeline.nlp.kkt.KktVector;
import io.tapeline.nlp.model.NlpModel;
import java.util.Arrays;

/**
 * The problem of the restoration phase (Wächter and Biegler 2006, eq. 31). Each constraint c = 0 of the inner model
 * gains two elastic variables p, n ≥ 0, so that c − p + n = 0 can always be met. The objective is their sum, which is
 * the violation, plus a small proximal term that keeps the point near to where restoration began.
 */
public final class RestorationModel extends AugmentedModel {
    /** The cost of one unit of violation. */
    public static final double PENALTY = 1000;

    private final double[] centre;
    private final double[] weights;
    private double proximalWeight;

    /** The inner model must be in the standard form of {@link SlackModel}. */
    public RestorationModel(NlpModel inner) {
        super(inner, 2);
        centre = new double[inner.variableBounds().size()];
        weights = new double[centre.length];
    }

    /** Sets the problem up around a point of the inner model. The proximal term covers its first variables. */
    public void centreAt(double[] x, int proximalCount) {
        clearVariables();
        for (int i = 0; i < constraintCount(); i++) {
            if (!inner.constraintBounds().isFree(i)) {
                addVariable(i, -1, 0, Double.POSITIVE_INFINITY);
                addVariable(i, 1, 0, Double.POSITIVE_INFINITY);
            }
        }
        for (int j = 0; j < innerCount; j++) {
            centre[j] = x[j];
            weights[j] = j < proximalCount ? 1 / Math.max(1, x[j] * x[j]) : 0;
        }
    }

    /** The proximal term fades with the barrier parameter. Evaluations made before this must be cleared. */
    public void setBarrierParameter(double mu) {
        proximalWeight = Math.sqrt(mu);
    }

    /** Writes into x the p and n that minimize the barrier problem, given the inner model's constraints (eq. 33). */
    public void setElasticVariables(double[] x, double[] c, double mu) {
        double half = mu / (2 * PENALTY);
        for (int v = 0; v < addedCount; v++) {
            double needed = -signs[v] * c[rows[v]] / 2;
            double root = Math.hypot(half, needed);
            x[innerCount + v] = half + (needed > 0 ? root + needed : half * half / (root - needed));
        }
    }

    @Override
    void mapPoint(Evaluation at, Evaluation innerAt) {
        super.mapPoint(at, innerAt);
        innerAt.objectiveWeight = 0;
    }

    @Override
    void mapValues(Evaluation innerAt, Evaluation at) {
        double sum = 0;
        for (int j = 0; j < innerCount; j++) {
            sum += 0.5 * proximalWeight * weights[j] * (at.x[j] - centre[j]) * (at.x[j] - centre[j]);
        }
        for (int j = innerCount; j < variableCount(); j++) {
            sum += PENALTY * at.x[j];
        }
        at.objective = sum;
        System.arraycopy(innerAt.constraints, 0, at.constraints, 0, at.constraints.length);
        addToConstraints(at);
    }

    @Override
    void mapGradient(Evaluation innerAt, Evaluation at) {
        for (int j = 0; j < innerCount; j++) {
            at.gradient[j] = proximalWeight * weights[j] * (at.x[j] - centre[j]);
        }
        Arrays.fill(at.gradient, innerCount, variableCount(), PENALTY);
    }

    @Override
    void adjustDiagonal(KktVector diagonal) {
        Vectors.addScaled(diagonal.x, proximalWeight, weights, diagonal.x, innerCount);
    }
}
