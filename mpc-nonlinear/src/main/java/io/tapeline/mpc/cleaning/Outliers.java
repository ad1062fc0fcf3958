package io.tapeline.mpc.cleaning;

import java.util.ArrayList;
import java.util.List;

/** Drops the few points at a time that a receiver puts far off a densely logged path. */
public final class Outliers {
    private static final int LONGEST_RUN = 10;

    /** A direction is taken over so many points. */
    private static final int BASELINE = 5;

    /** A jump whose cosine with the path is above this is a stretch without points, and no error. */
    private static final double ALONG = 0.95;

    private final List<Fix> path;
    private final double gap;

    private Outliers(List<Fix> path, double gap) {
        this.path = path;
        this.gap = gap;
    }

    public static List<Fix> without(List<Fix> path, double gap) {
        return Noise.isDense(path, gap) ? new Outliers(path, gap).filter() : path;
    }

    private List<Fix> filter() {
        int last = path.size() - 1;
        int from = strayAtEnd(0, 1);
        int to = last - strayAtEnd(last, -1);
        List<Fix> kept = new ArrayList<>();
        for (int i = from; i <= to; i += 1 + (i > from ? runAfter(i, from, to) : 0)) {
            kept.add(path.get(i));
        }
        return kept;
    }

    /** The number of points at one end that lie before a long jump from aside. */
    private int strayAtEnd(int end, int inwards) {
        for (int count = BASELINE; count > 0; count--) {
            Fix outer = path.get(end + (count - 1) * inwards);
            Fix inner = path.get(end + count * inwards);
            double jump = outer.distanceTo(inner);
            if (jump > Math.max(3, 10 * gap)
                    && outer.ahead(inner, inner.headingTo(path.get(end + (count + BASELINE) * inwards)))
                            < ALONG * jump) {
                return count;
            }
        }
        return 0;
    }

    /** The number of points after one that lie between a jump aside and a jump back, while the path goes on. */
    private int runAfter(int i, int from, int to) {
        Fix before = path.get(i);
        double out = i < to ? before.distanceTo(path.get(i + 1)) : 0;
        double least = Math.max(0.5, 1.5 * gap);
        double heading = path.get(Math.max(from, i - BASELINE)).headingTo(before);
        for (int count = 1; out > least && count <= LONGEST_RUN && i + count + 1 < to; count++) {
            Fix after = path.get(i + count + 1);
            double back = path.get(i + count).distanceTo(after);
            boolean goesOn = before.distanceTo(after) < Math.min(2 * (count + 1) * gap + 0.3, out + back)
                    && Math.cos(after.headingTo(path.get(Math.min(to, i + count + 1 + BASELINE))) - heading) > 0.5;
            if (back > Math.max(least, out / 2) && goesOn) {
                return before.ahead(path.get(i + 1), heading) < ALONG * out || out > 100 * gap ? count : 0;
            }
        }
        return 0;
    }
}
