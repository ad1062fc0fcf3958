package io.tapeline.nlp.batch;

import java.util.SplittableRandom;
import org.apache.commons.math3.random.SobolSequenceGenerator;

/**
 * Sobol's sequence in the open unit cube, with a random digital shift: each coordinate's bits are flipped by a mask
 * that the seed chooses, which keeps the points as evenly spread as before. Any thread can ask for any point.
 */
public final class SobolPoints {
    /** Commons Math has direction numbers for this many coordinates. Further coordinates are pseudo-random. */
    private static final int MAX_DIMENSION = 1000;

    private static final double CELLS = 0x1p52;

    private final int dimension;
    private final SobolSequenceGenerator sequence;
    private final long[] masks;
    private final long tailSeed;

    public SobolPoints(int dimension, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        this.dimension = dimension;
        masks = random.longs(Math.min(dimension, MAX_DIMENSION), 0, (long) CELLS)
                .toArray();
        tailSeed = random.nextLong();
        sequence = new SobolSequenceGenerator(Math.max(1, masks.length));
    }

    public double[] point(int index) {
        double[] unshifted;
        synchronized (sequence) {
            unshifted = sequence.skipTo(index);
        }
        SplittableRandom tail = new SplittableRandom(tailSeed + index);
        double[] point = new double[dimension];
        for (int j = 0; j < dimension; j++) {
            long cell = j < masks.length ? (long) (unshifted[j] * CELLS) ^ masks[j] : tail.nextLong((long) CELLS);
            point[j] = (cell + 0.5) / CELLS;
        }
        return point;
    }
}
