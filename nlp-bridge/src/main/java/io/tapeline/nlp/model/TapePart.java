package io.tapeline.nlp.model;

import io.tapeline.ad.Tape;
import java.util.List;

/**
 * A tape that makes up part of a problem: its first output is a term of the objective, and the others are consecutive
 * constraints on consecutive variables.
 *
 * @param sharedParameters how many of the tape's parameters are the problem's first ones
 * @param firstParameter where the rest of them lie among the problem's
 */
public record TapePart(Tape tape, int firstVariable, int firstConstraint, int sharedParameters, int firstParameter) {
    public static List<TapePart> whole(Tape tape) {
        return List.of(new TapePart(tape, 0, 0, 0, 0));
    }

    /** Writes the tape's inputs and then its parameters. */
    public void gather(double[] x, double[] p, double[] leaves) {
        int inputs = tape.inputCount();
        System.arraycopy(x, firstVariable, leaves, 0, inputs);
        System.arraycopy(p, 0, leaves, inputs, sharedParameters);
        System.arraycopy(
                p, firstParameter, leaves, inputs + sharedParameters, tape.parameterCount() - sharedParameters);
    }
}
