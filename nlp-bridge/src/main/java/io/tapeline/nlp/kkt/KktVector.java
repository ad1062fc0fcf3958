package io.tapeline.nlp.kkt;

import io.tapeline.nlp.core.Vectors;
import java.util.Arrays;

/** A vector of the KKT system: an entry for each variable, and one for each constraint. */
public final class KktVector {
    public final double[] x;
    public final double[] y;

    public KktVector(int variableCount, int constraintCount) {
        this(new double[variableCount], new double[constraintCount]);
    }

    /** A view of the caller's arrays. */
    public KktVector(double[] x, double[] y) {
        this.x = x;
        this.y = y;
    }

    public KktVector fill(double value) {
        Arrays.fill(x, value);
        Arrays.fill(y, value);
        return this;
    }

    public void add(double factor, KktVector other) {
        Vectors.addScaled(x, factor, other.x, x, x.length);
        Vectors.addScaled(y, factor, other.y, y, y.length);
    }
}
