package io.tapeline.nlp.kkt;

/** What a factorization found. */
public enum Inertia {
    /** As many negative eigenvalues as rows: the step's quadratic model has a minimum. */
    RIGHT,
    /** More than that: the Hessian curves downward along the constraints. */
    INDEFINITE,
    /** Fewer, or a zero eigenvalue: the rows are probably dependent. */
    SINGULAR,
    /** An entry is NaN or infinite, or the solve was told to stop in the middle of the factorization. */
    NOT_FINITE
}
