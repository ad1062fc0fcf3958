package io.tapeline.nlp.newton;

import io.tapeline.nlp.core.Structure;

/** A right-hand side or a solution of a {@link NewtonMatrix}: an entry for each variable, and one for each row. */
public final class Pair {
    public final double[] x;
    public final double[] y;

    public Pair(Structure structure) {
        x = new double[structure.variableCount];
        y = new double[structure.constraintCount];
    }

    public void add(double factor, Pair other) {
        for (int j = 0; j < x.length; j++) {
            x[j] += factor * other.x[j];
        }
        for (int i = 0; i < y.length; i++) {
            y[i] += factor * other.y[i];
        }
    }
}
