package io.tapeline.nlp.kkt;

import io.tapeline.sparse.matrix.Csr;

/**
 * The sparsity of one stage of an optimal control problem.
 *
 * @param jacobian has columns for the stage's variables, and then for the next stage's states
 * @param hessian the lower triangle, by the stage's own variables
 * @param constants for each entry of the Jacobian, its value if that never changes, and otherwise NaN
 */
@SuppressWarnings("ArrayRecordComponent") // a carrier between internal steps
public record StagePattern(Csr jacobian, Csr hessian, double[] constants) {
    public int variableCount() {
        return hessian.rowCount;
    }

    public int constraintCount() {
        return jacobian.rowCount;
    }
}
