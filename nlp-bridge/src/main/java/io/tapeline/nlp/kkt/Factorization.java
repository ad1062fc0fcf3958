package io.tapeline.nlp.kkt;

/** A way to solve with one {@link KktMatrix}, whose values change. */
interface Factorization {
    Inertia factor();

    /** After a factorization with the right inertia. The solution may need refinement. */
    void solve(KktVector rhs, KktVector solution);
}
