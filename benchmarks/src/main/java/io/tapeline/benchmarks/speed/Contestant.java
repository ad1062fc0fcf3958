package io.tapeline.benchmarks.speed;

/** A package in this JVM, ready for one case. */
interface Contestant {
    /** What the test asks for at x. The array may be reused. */
    double[] run(double[] x);

    /** 0 without a colouring. */
    default int colourCount() {
        return 0;
    }
}
