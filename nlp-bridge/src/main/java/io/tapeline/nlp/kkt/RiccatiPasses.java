package io.tapeline.nlp.kkt;

/**
 * The three passes of the Riccati recursion over the stages; docs/solver.md derives them. One object serves one thread.
 */
interface RiccatiPasses {
    /** Sets the last stage's P to 0. */
    void clearLastCost();

    /** Adds to an entry of the last stage's P, with i ≥ j. */
    void addToLastCost(int i, int j, double value);

    /** From a stage back to the first. Returns 0, or else the reciprocal of the first pivot that is not positive. */
    double factor(int from);

    /** An entry of the first stage's P, with i ≥ j. */
    double firstCost(int i, int j);

    /** From the last stage's p in the shared linear terms, fills in p and the controls' offsets of the others. */
    void backward(KktVector rhs);

    /** From the first state in the solution, fills in the rest, but for the last stage's multipliers. */
    void forward(KktVector rhs, KktVector solution);
}
