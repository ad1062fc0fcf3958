package io.tapeline.nlp.sqp;

import java.io.Serializable;

/**
 * How a controller treats a path constraint or a terminal constraint.
 *
 * @param name says in words what the row is, or is empty
 * @param linear the z in the cost z t + Z t² / 2 of a violation t. It is infinite for a hard row
 * @param quadratic that Z
 * @param firm whether a hard row holds even in a plan of least violation, as the controls' bounds do
 * @param slack which of a stage's controls is the slack of a soft row, in the problem that has slacks
 * @param carrier which of a stage's states carries that slack to the row, or −1 if the row reads the control
 */
public record PricedRow(String name, double linear, double quadratic, boolean firm, int slack, int carrier)
        implements Serializable {
    public static final PricedRow HARD = new PricedRow("", Double.POSITIVE_INFINITY, 0, false, -1, -1);

    public boolean isSoft() {
        return linear < Double.POSITIVE_INFINITY;
    }
}
