package io.tapeline.nlp.interior;

import io.tapeline.nlp.kkt.KktVector;

/** A search direction, with the longest steps along it that keep s and z well above 0. */
final class Direction extends PrimalDual {
    /** The same arrays as w and y. */
    final KktVector vector = new KktVector(w, y);

    double primalLimit;
    double dualLimit;

    Direction(Barrier barrier) {
        super(barrier);
    }

    void copyWithLimits(Direction other) {
        copyFrom(other);
        primalLimit = other.primalLimit;
        dualLimit = other.dualLimit;
    }
}
