package io.tapeline.sparse;

/** How the entries of a sparse derivative are computed. All give the same numbers, up to rounding. */
public enum Method {
    /** One of the others, picked from the tape's size and shape. */
    AUTOMATIC,
    /** A derivative tape, compiled once it is in use. It is the fastest, unless that tape is huge. */
    COMPILED,
    /** For each row, a reverse sweep over just the operations that it depends on. It has little set-up. */
    SUBGRAPH,
    /** Sweeps in the fewest colours found: both ways for a Jacobian, and by star colouring for a Hessian. */
    COLOURED,
    /** Forward sweeps only, by coloured columns, without using symmetry. A dense row costs a sweep for each input. */
    COLUMNS,
    /** Reverse sweeps only, by coloured rows, without using symmetry. A dense column costs a sweep for each output. */
    ROWS
}
