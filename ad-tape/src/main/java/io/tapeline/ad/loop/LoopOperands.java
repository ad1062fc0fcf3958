package io.tapeline.ad.loop;

/** The arrays that all steps of one run of a loop use. */
final class LoopOperands {
    final Loop loop;

    /** The shared values, and in reverse then the weights of the sums. */
    final double[] shared;

    /** From {@link #keptStart}, the kept values to be written, or in reverse their weights. */
    double[] kept = {};

    final int keptStart;

    LoopOperands(Loop loop, boolean reverse) {
        this.loop = loop;
        LoopBody body = loop.body();
        shared = new double[loop.argumentCount() - body.stateCount + body.sumCount];
        keptStart = loop.firstKept() + (reverse ? loop.argumentCount() : 0);
    }

    /** Where a row's kept values or their weights begin. */
    int keptAt(int row) {
        return keptStart + row * loop.body().keptCount();
    }
}
