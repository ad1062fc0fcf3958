package io.tapeline.ad.compile;

/** Generated code for every piece of a graph that has one shape. It works on the interpreter's values. */
interface Template {
    /** Computes the piece whose values begin at {@code first}. Its entries of the table begin at {@code at}. */
    void run(double[] values, int first, int[] table, int at);
}
