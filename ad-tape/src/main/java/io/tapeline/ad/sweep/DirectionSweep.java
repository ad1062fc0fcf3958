package io.tapeline.ad.sweep;

import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.op.Op;
import org.jspecify.annotations.Nullable;

/**
 * First derivatives along many directions, each of which is a sum of unit vectors: of inputs, or in reverse of outputs.
 *
 * <p>The directions go together through a {@link VectorSweep} where that pays. If it yields a NaN or leaves the range
 * of doubles, they go one by one, through the sweeps that know which terms take no part.
 */
public final class DirectionSweep {
    private static final int MIN_VECTOR_DIRECTIONS = 3;
    /** With this many, the first run already pays for the plan. */
    private static final int MIN_DIRECTIONS_AT_ONCE = 24;

    /** Receives the derivatives of one output, or in reverse by one input. */
    public interface Sink {
        /** Takes the first `count` entries, for the directions from `from`, and returns whether it met a NaN. */
        boolean accept(int target, int from, int count, double[] vector);
    }

    private final Sweeps sweeps;
    private final Graph graph;
    private final boolean reverse;
    private final int[] directionOfSeed;
    private final int directionCount;
    private final double[] seeds;
    private final double[] targets;
    private final double[] single = new double[1];

    private @Nullable VectorSweep vectors;

    /** A seed of direction -1 takes no part. */
    public DirectionSweep(Sweeps sweeps, boolean reverse, int[] directionOfSeed, int directionCount) {
        this.sweeps = sweeps;
        this.reverse = reverse;
        this.directionOfSeed = directionOfSeed;
        this.directionCount = directionCount;
        graph = sweeps.point().graph;
        seeds = new double[directionOfSeed.length];
        targets = new double[reverse ? graph.inputCount() : graph.outputCount()];
    }

    /** Prepares for many runs. */
    public void plan() {
        if (vectors == null
                && directionCount >= MIN_VECTOR_DIRECTIONS
                && !graph.has(Op.CALL)
                && !graph.has(Op.VECTOR)) {
            vectors = new VectorSweep(sweeps.point(), new LinearPlan(graph, reverse, directionOfSeed), directionCount);
        }
    }

    /** At the point of the last value sweep. */
    public void run(Sink sink) {
        if (directionCount >= MIN_DIRECTIONS_AT_ONCE) {
            plan();
        }
        VectorSweep fast = vectors;
        if (fast == null || !fast.linearize()) {
            oneByOne(0, directionCount, sink);
            return;
        }
        for (int from = 0; from < directionCount; from += fast.width) {
            int count = Math.min(fast.width, directionCount - from);
            if (fast.run(from, count, sink)) {
                oneByOne(from, from + count, sink);
            }
        }
    }

    private void oneByOne(int from, int to, Sink sink) {
        for (int direction = from; direction < to; direction++) {
            for (int seed = 0; seed < seeds.length; seed++) {
                seeds[seed] = directionOfSeed[seed] == direction ? 1 : 0;
            }
            if (reverse) {
                sweeps.gradient(seeds, targets);
            } else {
                sweeps.forward(0, 1, seeds, targets);
            }
            for (int target = 0; target < targets.length; target++) {
                single[0] = targets[target];
                sink.accept(target, direction, 1, single);
            }
        }
    }
}
