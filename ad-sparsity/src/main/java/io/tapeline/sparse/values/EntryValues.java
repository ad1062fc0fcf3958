package io.tapeline.sparse.values;

/** Computes chosen entries of a graph's Jacobian, for one thread. */
public interface EntryValues {
    /** The values must not be the array x. */
    void evaluate(double[] x, double[] parameters, double[] values);

    /** Another, with its own work space. */
    EntryValues copy();

    /** The directions that an evaluation sweeps, or 0 without a colouring. */
    default int colourCount() {
        return 0;
    }

    default void warmUp() {}
}
