package io.tapeline.ad.compile;

/** A generated piece of a routine, small enough for HotSpot to compile. */
interface Segment {
    /** Makes call k. Values that cross from one segment to another pass through {@code work}. */
    void run(double[][] ports, int k, double[] work);
}
