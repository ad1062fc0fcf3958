package io.tapeline.nlp.core;

/** A problem's sizes and sparsity, and the way to its functions. Threads share it. */
public abstract class Structure {
    public final int variableCount;
    public final int constraintCount;
    /** Both lists of entries are sorted by row and then by column. */
    public final int[] jacobianRows;

    public final int[] jacobianColumns;
    /** The lower triangle. */
    public final int[] hessianRows;

    public final int[] hessianColumns;

    Structure(int variableCount, int constraintCount, Places jacobian, Places hessian) {
        this.variableCount = variableCount;
        this.constraintCount = constraintCount;
        jacobianRows = jacobian.rows;
        jacobianColumns = jacobian.columns;
        hessianRows = hessian.rows;
        hessianColumns = hessian.columns;
    }

    @SuppressWarnings("ArrayRecordComponent") // a carrier between internal steps
    record Places(int[] rows, int[] columns) {
        static final Places NONE = new Places(new int[0], new int[0]);
    }

    abstract Computation open(Evaluation evaluation);

    public void warmUp() {}

    /** Whether the Jacobian is the same at every point. */
    public boolean hasLinearConstraints() {
        return false;
    }
}
