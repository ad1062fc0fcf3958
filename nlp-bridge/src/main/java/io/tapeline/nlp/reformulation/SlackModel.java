package io.tapeline.nlp.reformulation;

import io.tapeline.nlp.core.Bounds;
import io.tapeline.nlp.core.Evaluation;
import io.tapeline.nlp.core.Vectors;
import io.tapeline.nlp.kkt.KktVector;
import io.tapeline.nlp.model.NlpModel;
import java.util.Arrays;

/**
 * The standard form, in which every constraint is c = 0. An inequality l ≤ g ≤ u becomes g − s = 0, with the bounds on
 * a new slack variable s. Fixed variables, and constraints without bounds, keep their places but take no part.
 */
public final class SlackModel extends AugmentedModel {
    /** What an equality's function must equal, and 0 for the other constraints. */
    private final double[] targets;

    private final int[] fixedVariables;
    private final int[] freeRows;
    private int fixedCount;
    private int freeCount;

    public SlackModel(NlpModel inner) {
        super(inner, 1);
        targets = new double[inner.constraintCount()];
        fixedVariables = new int[inner.variableCount()];
        freeRows = new int[inner.constraintCount()];
    }

    /** Takes the inner model's present bounds. */
    public void update() {
        clearVariables();
        fixedCount = 0;
        for (int j = 0; j < innerCount; j++) {
            if (variables.isFixed(j)) {
                fixedVariables[fixedCount++] = j;
            }
        }
        Bounds given = inner.constraintBounds();
        freeCount = 0;
        for (int i = 0; i < targets.length; i++) {
            boolean free = given.isFree(i);
            targets[i] = given.isFixed(i) ? given.lower[i] : 0;
            constraints.lower[i] = free ? Double.NEGATIVE_INFINITY : 0;
            constraints.upper[i] = -constraints.lower[i];
            if (free) {
                freeRows[freeCount++] = i;
            } else if (!given.isFixed(i)) {
                addVariable(i, -1, given.lower[i], given.upper[i]);
            }
        }
    }

    /** The constraint whose slack a variable is, or -1 for a variable of the inner model. */
    public int rowOf(int variable) {
        return variable < innerCount ? -1 : rows[variable - innerCount];
    }

    @Override
    void mapValues(Evaluation innerAt, Evaluation at) {
        at.objective = innerAt.objective;
        Vectors.addScaled(innerAt.constraints, -1, targets, at.constraints, targets.length);
        for (int k = 0; k < freeCount; k++) {
            at.constraints[freeRows[k]] *= 0; // a NaN still shows
        }
        addToConstraints(at);
    }

    @Override
    void mapGradient(Evaluation innerAt, Evaluation at) {
        System.arraycopy(innerAt.gradient, 0, at.gradient, 0, innerCount);
        Arrays.fill(at.gradient, innerCount, variableCount(), 0);
        setFixed(at.gradient, 0);
    }

    @Override
    public void multiplyTransposed(Evaluation at, double[] y, double[] product) {
        super.multiplyTransposed(at, y, product);
        setFixed(product, 0);
    }

    @Override
    void adjustDiagonal(KktVector diagonal) {
        setFixed(diagonal.x, LEFT_OUT);
        for (int k = 0; k < freeCount; k++) {
            diagonal.y[freeRows[k]] = LEFT_OUT;
        }
    }

    private void setFixed(double[] values, double value) {
        for (int k = 0; k < fixedCount; k++) {
            values[fixedVariables[k]] = value;
        }
    }
}
