package io.tapeline.ad.compile;

import java.util.function.IntConsumer;

/** A generated piece of a routine, small enough for HotSpot to compile. */
interface Segment {
    /**
     * Makes call k. Values that cross from one segment to another pass through {@code work}. Impure nodes are left to
     * {@code interpreter}, whose values are the last port.
     *
     * @return how many segments further to go on
     */
    int run(double[][] ports, int k, double[] work, IntConsumer interpreter);
}
