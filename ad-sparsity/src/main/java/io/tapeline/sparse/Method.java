package io.tapeline.sparse;

/**
 * How a {@link SparseJacobian} or a {@link SparseHessian} computes its entries. All methods give the same numbers, up
 * to rounding.
 */
public enum Method {
    /**
     * Chooses from the tape's size and shape, and is the default. It takes {@link #COMPILED} unless the derivative tape
     * would be too large, and then {@link #COLOURED}, or {@link #ROWS} for a tape with atomic functions and no loops.
     */
    AUTOMATIC,
    /** Records a derivative tape, and compiles it once it is in use. This is the fastest unless that tape is huge. */
    COMPILED,
    /** Runs a reverse sweep for each row, over only the operations that the row depends on. It needs little set-up. */
    SUBGRAPH,
    /**
     * Runs one sweep for each colour of a graph colouring. A Jacobian may use both forward and reverse sweeps, and a
     * Hessian uses a star colouring, which exploits its symmetry.
     */
    COLOURED,
    /**
     * Runs one forward sweep for each colour of a column colouring, without using symmetry. A dense row costs a sweep
     * for each input.
     */
    COLUMNS,
    /**
     * Runs one reverse sweep for each colour of a row colouring, without using symmetry. A dense column costs a sweep
     * for each output.
     */
    ROWS
}
