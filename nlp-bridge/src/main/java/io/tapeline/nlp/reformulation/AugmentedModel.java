package io.tapeline.nlp.reformulation;

import io.tapeline.nlp.core.Evaluation;
import io.tapeline.nlp.core.TermSizes;
import io.tapeline.nlp.kkt.Inertia;
import io.tapeline.nlp.kkt.KktVector;
import io.tapeline.nlp.model.NlpModel;

/**
 * A model with variables added after those of the inner one. Each added variable v enters one constraint as ±v, and has
 * no curvature. So it is eliminated from the KKT system, which leaves 1 / D_v on the diagonal of its constraint.
 */
abstract class AugmentedModel extends ModelWrapper {
    /** For each added variable, its constraint and its coefficient there. */
    final int[] rows;

    final double[] signs;
    int innerCount;
    int addedCount;
    private final double[] inverseDiagonal;

    AugmentedModel(NlpModel inner, int addedPerRow) {
        super(inner, addedPerRow * inner.constraintCount());
        rows = new int[addedPerRow * inner.constraintCount()];
        signs = new double[rows.length];
        inverseDiagonal = new double[rows.length];
    }

    /** Starts again, with the inner model's variables alone. */
    final void clearVariables() {
        innerCount = inner.variableCount();
        addedCount = 0;
        System.arraycopy(inner.variableBounds().lower, 0, variables.lower, 0, innerCount);
        System.arraycopy(inner.variableBounds().upper, 0, variables.upper, 0, innerCount);
    }

    final void addVariable(int row, double sign, double lower, double upper) {
        variables.lower[variableCount()] = lower;
        variables.upper[variableCount()] = upper;
        rows[addedCount] = row;
        signs[addedCount++] = sign;
    }

    /** Adds the added variables' terms to the constraints. */
    final void addToConstraints(Evaluation at) {
        for (int v = 0; v < addedCount; v++) {
            at.constraints[rows[v]] += signs[v] * at.x[innerCount + v];
        }
    }

    /** A subclass's last word on the inner system's diagonal. */
    abstract void adjustDiagonal(KktVector diagonal);

    @Override
    public final int variableCount() {
        return innerCount + addedCount;
    }

    @Override
    void mapPoint(Evaluation at, Evaluation innerAt) {
        System.arraycopy(at.x, 0, innerAt.x, 0, innerCount);
        System.arraycopy(at.multipliers, 0, innerAt.multipliers, 0, at.multipliers.length);
        innerAt.objectiveWeight = at.objectiveWeight;
    }

    @Override
    public void multiplyTransposed(Evaluation at, double[] y, double[] product) {
        inner.multiplyTransposed(at.inner(), y, product);
        for (int v = 0; v < addedCount; v++) {
            product[innerCount + v] = signs[v] * y[rows[v]];
        }
    }

    @Override
    public final void measureTerms(Evaluation at, TermSizes sizes) {
        inner.measureTerms(at.inner(), sizes);
        for (int v = 0; v < addedCount; v++) {
            sizes.constraints[rows[v]] += Math.abs(at.x[innerCount + v]);
            sizes.transposedProduct[innerCount + v] = Math.abs(at.multipliers[rows[v]]);
        }
    }

    @Override
    public final Inertia factor(Evaluation at, boolean withHessian, KktVector diagonal) {
        copy(diagonal, innerDiagonal);
        for (int v = 0; v < addedCount; v++) {
            inverseDiagonal[v] = 1 / diagonal.x[innerCount + v];
            innerDiagonal.y[rows[v]] += inverseDiagonal[v];
        }
        adjustDiagonal(innerDiagonal);
        return inner.kktSolver().factor(at.inner(), withHessian, innerDiagonal);
    }

    @Override
    public final boolean solve(KktVector rhs, KktVector solution) {
        copy(rhs, innerRhs);
        for (int v = 0; v < addedCount; v++) {
            innerRhs.y[rows[v]] -= signs[v] * inverseDiagonal[v] * rhs.x[innerCount + v];
        }
        boolean trusted = inner.kktSolver().solve(innerRhs, innerSolution);
        copy(innerSolution, solution);
        for (int v = 0; v < addedCount; v++) {
            solution.x[innerCount + v] = inverseDiagonal[v] * (rhs.x[innerCount + v] - signs[v] * solution.y[rows[v]]);
        }
        return trusted;
    }

    private void copy(KktVector from, KktVector to) {
        System.arraycopy(from.x, 0, to.x, 0, innerCount);
        System.arraycopy(from.y, 0, to.y, 0, to.y.length);
    }
}
