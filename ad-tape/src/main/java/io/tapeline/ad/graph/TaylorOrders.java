package io.tapeline.ad.graph;

/** The limits on Taylor orders. */
public final class TaylorOrders {
    /** The highest order. The work grows with its square. */
    public static final int MAX = 10_000;

    /**
     * The highest order where each order needs a new slope, as for the gamma function. The work grows with its cube.
     */
    public static final int MAX_WITH_NEW_SLOPES = 1000;

    private TaylorOrders() {}

    /** Fails unless coefficients up to this order, which the named call asks for, are within the limit. */
    public static void requireWithinLimit(String call, int highest) {
        if (highest > MAX) {
            throw new IllegalArgumentException(
                    call + " asks for Taylor coefficients of order " + highest + ", but the highest order is " + MAX);
        }
    }

    /** Fails before the work begins if what this many orders need could never fit in the heap. */
    public static void requireRoom(int orders, long bytes) {
        long heap = Runtime.getRuntime().maxMemory();
        if (bytes > heap) {
            throw new IllegalArgumentException(orders + " Taylor orders of this tape need over " + (bytes >> 20)
                    + " MB, but the JVM's heap has " + (heap >> 20) + " MB; ask for fewer orders, or raise -Xmx");
        }
    }
}
