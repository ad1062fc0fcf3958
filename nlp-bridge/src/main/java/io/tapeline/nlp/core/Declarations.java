package io.tapeline.nlp.core;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a problem says about itself beyond its functions: its sense, names, bounds and start. Never changed. */
@SuppressWarnings("ArrayRecordComponent") // a carrier between internal steps
public record Declarations(
        boolean maximizes,
        Names variables,
        Names constraints,
        Names parameters,
        Bounds variableBounds,
        Bounds constraintBounds,
        double[] start)
        implements Serializable {
    /** Free variables that start at 0, and every constraint equal to 0. */
    public static Declarations plain(int n, int m, int parameterCount, boolean maximizes) {
        return new Declarations(
                maximizes,
                new Names("variable", "x", n, null),
                new Names("constraint", "g", m, null),
                new Names("parameter", "p", parameterCount, null),
                new Bounds("variable", n, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY),
                new Bounds("constraint", m, 0, 0),
                new double[n]);
    }

    public Declarations named(@Nullable List<String> variableNames, @Nullable List<String> constraintNames) {
        return new Declarations(
                maximizes,
                new Names("variable", "x", start.length, variableNames),
                new Names("constraint", "g", constraintBounds.lower.length, constraintNames),
                parameters,
                variableBounds,
                constraintBounds,
                start);
    }

    /** What turns the objective into one to minimize, and back. */
    public double sign() {
        return maximizes ? -1 : 1;
    }
}
