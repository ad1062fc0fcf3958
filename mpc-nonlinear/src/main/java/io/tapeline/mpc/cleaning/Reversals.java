package io.tapeline.mpc.cleaning;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;

/** Drops the points at which a path steps back, and finds where it truly turns back. */
public final class Reversals {
    // The cosines of the turn that counts as a step back, of one in a very short step, and of one that is a cusp.
    private static final double BACK = -0.2;
    private static final double ASIDE = 0.85;
    private static final double CUSP = -0.866;

    private final List<Fix> path;
    private final IntFunction<RuntimeException> cusp;
    private final List<Fix> kept = new ArrayList<>();

    // In metres: the usual gap, the length over which a direction is taken, and the longest step back.
    private final double gap;
    private final double baseline;
    private final double longest;

    private Reversals(List<Fix> path, IntFunction<RuntimeException> cusp) {
        this.path = path;
        this.cusp = cusp;
        gap = Fix.usualGap(path);
        double extent = Fix.extent(path);
        baseline = Math.min(extent / 40, Math.min(2, Math.max(0.5, gap / 2)));
        longest = Math.min(extent / 4, Math.min(5, Math.max(2, 2 * gap)));
    }

    /** The function makes the exception for a cusp at a recorded point. */
    public static List<Fix> without(List<Fix> path, IntFunction<RuntimeException> cusp) {
        return path.size() < 3 ? path : new Reversals(path, cusp).filter();
    }

    private List<Fix> filter() {
        Fix first = path.get(0);
        Optional<Fix> away =
                path.stream().filter(fix -> first.distanceTo(fix) > longest).findFirst();
        if (away.isEmpty()) {
            return path;
        }
        kept.add(first);
        for (int i = 1; i < path.size(); ) {
            Fix last = kept.get(kept.size() - 1);
            double heading = heading(last, first.headingTo(away.get()));
            double step = last.distanceTo(path.get(i));
            boolean wrong =
                    last.ahead(path.get(i), heading) < (step < Math.min(baseline, gap) / 4 ? ASIDE : BACK) * step;
            int resumed = wrong ? resume(last, heading, i) : i;
            if (resumed == i) {
                kept.add(path.get(i++));
            } else {
                while (kept.size() > 1 && kept.get(kept.size() - 2).distanceTo(last) < baseline / 2) {
                    kept.remove(kept.size() - 1); // it belongs to the same wait
                }
                i = resumed;
            }
        }
        return kept;
    }

    private double heading(Fix last, double atStart) {
        for (int k = kept.size() - 2; k >= 0; k--) {
            if (kept.get(k).distanceTo(last) >= baseline) {
                return kept.get(k).headingTo(last);
            }
        }
        return atStart;
    }

    /** The first point that is well ahead again. If the path has only turned a sharp corner, that is the given one. */
    private int resume(Fix last, double heading, int from) {
        for (int i = from; i < path.size(); i++) {
            double ahead = last.ahead(path.get(i), heading);
            double distance = last.distanceTo(path.get(i));
            if (ahead > baseline / 2 && (ahead > ASIDE * distance || distance <= longest)) {
                return i;
            }
            if (distance > longest) {
                if (ahead < CUSP * distance) {
                    throw cusp.apply(last.source());
                }
                return from;
            }
        }
        return path.size();
    }
}
