package io.tapeline.nlp.newton;

/** A way to solve with one {@link NewtonMatrix}, whose values change. */
interface Factorization {
    Inertia factor();

    /** After a factorization with the right inertia. The solution may need refinement. */
    void solve(Pair rhs, Pair solution);
}
