package io.tapeline.ad.loop;

/** Runs a step that carries nothing on a range of rows, for one thread. */
interface RowRunner {
    /** Adds the rows' terms to the sums, and writes their kept values. */
    void run(LoopOperands operands, int from, int to, double[] sums);
}
