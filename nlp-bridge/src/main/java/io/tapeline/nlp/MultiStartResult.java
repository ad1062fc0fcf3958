package io.tapeline.nlp;

import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What a {@link MultiStart} found: the best solution, and the distinct local minima. For a problem that maximizes, read
 * maximum for minimum. None of them is known to be global.
 */
public final class MultiStartResult implements Serializable {
    private static final long serialVersionUID = 1;

    /** One local minimum, and how often it was reached. */
    public static final class Minimum implements Serializable {
        private static final long serialVersionUID = 1;

        private final Result result;
        private final int count;
        private final int firstStart;

        Minimum(Result result, int count, int firstStart) {
            this.result = result;
            this.count = count;
            this.firstStart = firstStart;
        }

        /** The best of the solves that ended at this minimum. */
        public Result result() {
            return result;
        }

        /** The number of starts that led to this minimum. */
        public int count() {
            return count;
        }

        /** The number of the first start that led to this minimum. Start 0 is the instance's own. */
        public int firstStart() {
            return firstStart;
        }

        @Override
        public String toString() {
            return "objective " + result.objective() + " from " + count + (count == 1 ? " start" : " starts");
        }
    }

    private final Result best;
    private final @Nullable Result betterPoint;
    private final Minimum[] minima;
    private final int starts;
    private final int successes;

    MultiStartResult(Result best, @Nullable Result betterPoint, List<Minimum> minima, int starts, int successes) {
        this.best = best;
        this.betterPoint = betterPoint;
        this.minima = minima.toArray(Minimum[]::new);
        this.starts = starts;
        this.successes = successes;
    }

    /**
     * The result of the best minimum. If no start succeeded, this is the best feasible point that a solve ended at, or
     * else the point with the least violation, so check its {@link Result#status()}.
     */
    public Result best() {
        return best;
    }

    /**
     * A feasible point with a better objective than the best minimum, at which a solve ended without converging. It
     * shows that the best minimum is not global. If its status is {@link Status#DIVERGING}, the problem is probably
     * unbounded.
     */
    public Optional<Result> betterUnconvergedPoint() {
        return Optional.ofNullable(betterPoint);
    }

    /** The distinct minima, the best first. If there were more than 1,000, these are the best 1,000. */
    public List<Minimum> minima() {
        return List.of(minima);
    }

    /** The number of starts that were tried. It is less than was asked for if the run was cancelled. */
    public int starts() {
        return starts;
    }

    /** The number of starts that led to a minimum. The solves from the other starts failed. */
    public int successes() {
        return successes;
    }

    /** A one-line summary. */
    @Override
    public String toString() {
        return successes + " of " + starts + " starts succeeded, with " + minima.length
                + (minima.length == 1 ? " distinct local solution" : " distinct local solutions") + "; best: " + best;
    }
}
