package io.tapeline.nlp.qp;

/**
 * The limits of a {@link StageQp}, in the order of their stages. Each keeps one value between two bounds: a control, a
 * state or a general row. A soft limit may be violated by t, at the cost z t + Z t² / 2. No slack is stored for it.
 */
public final class Limits {
    /** What a limit applies to. */
    public enum Kind {
        CONTROL,
        STATE,
        ROW
    }

    public final Kind[] kinds;
    public final int[] stages;

    /** Which of its stage's variables, or of its stage's rows, a limit applies to. */
    public final int[] entries;

    public final double[] lower;
    public final double[] upper;

    /** z, which is infinite for a hard limit. The limit of a control must be hard. */
    public final double[] linearPrices;

    /** Z. */
    public final double[] quadraticPrices;

    /** By how much a hard limit may be violated, if the controls cannot keep it exactly. */
    public final double[] allowances;

    /** A guess before a solve, and the solution after it. They are positive at an upper bound. */
    public final double[] multipliers;

    /** The solution's values. A control that is held has exactly that of its bound. */
    public final double[] values;

    public int count;

    /** Whether the list is another than when the solver last looked. */
    boolean changed = true;

    private int added;

    Limits(int capacity) {
        kinds = new Kind[capacity];
        stages = new int[capacity];
        entries = new int[capacity];
        lower = new double[capacity];
        upper = new double[capacity];
        linearPrices = new double[capacity];
        quadraticPrices = new double[capacity];
        allowances = new double[capacity];
        multipliers = new double[capacity];
        values = new double[capacity];
    }

    /** Returns the number of the limit in the list that is being written. */
    public int add(Kind kind, int stage, int entry) {
        int i = added++;
        if (kinds[i] != kind || stages[i] != stage || entries[i] != entry) {
            changed = true;
            kinds[i] = kind;
            stages[i] = stage;
            entries[i] = entry;
        }
        return i;
    }

    /** Makes the limits that were added since the last call the whole list. */
    public void endList() {
        changed |= added != count;
        count = added;
        added = 0;
    }

    public boolean isHard(int i) {
        return linearPrices[i] == Double.POSITIVE_INFINITY;
    }

    /** The distance of a value from the bounds. */
    public double violation(int i, double value) {
        return value > upper[i] ? value - upper[i] : value < lower[i] ? lower[i] - value : 0;
    }

    /** What a violation of a soft limit costs. */
    public double price(int i, double violation) {
        return violation * (linearPrices[i] + quadraticPrices[i] * violation / 2);
    }

    /** The upper bound for a positive side, and otherwise the lower one. */
    double bound(int i, int side) {
        return side > 0 ? upper[i] : lower[i];
    }
}
