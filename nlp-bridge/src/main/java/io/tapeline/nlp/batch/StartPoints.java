package io.tapeline.nlp.batch;

import io.tapeline.nlp.core.Bounds;
import io.tapeline.nlp.core.Scaling;
import java.io.Serializable;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The start points of a multi-start: the model's own, and then points that fill a box. */
public final class StartPoints implements Serializable {
    private static final long serialVersionUID = 1;

    /** How far the box reaches where a bound is missing, in multiples of the variable's size. */
    private static final double REACH = 10;

    private final double[] own;
    private final double[] lower;
    private final double[] upper;
    private final long seed;
    private transient @Nullable SobolPoints sequence;

    private StartPoints(double[] own, double[] lower, double[] upper, long seed) {
        this.own = own;
        this.lower = lower;
        this.upper = upper;
        this.seed = seed;
    }

    /** A variable's size is that of its own start, but at least its unit: 1, or 1 over its scaling factor. */
    public static StartPoints of(double[] start, Bounds bounds, @Nullable Scaling scaling, long seed) {
        double[] own = new double[start.length];
        double[] lower = bounds.lower.clone();
        double[] upper = bounds.upper.clone();
        for (int j = 0; j < own.length; j++) {
            own[j] = bounds.clamp(j, start[j]);
            double reach = REACH * Math.max(Math.abs(own[j]), scaling == null ? 1 : 1 / scaling.variables[j]);
            lower[j] = Double.isFinite(lower[j]) ? lower[j] : own[j] - reach;
            upper[j] = Double.isFinite(upper[j]) ? upper[j] : own[j] + reach;
        }
        return new StartPoints(own, lower, upper, seed);
    }

    public StartPoints withSeed(long other) {
        return new StartPoints(own, lower, upper, other);
    }

    public StartPoints withRange(int variable, double low, double high) {
        StartPoints copy = new StartPoints(own, lower.clone(), upper.clone(), seed);
        copy.lower[variable] = low;
        copy.upper[variable] = high;
        return copy;
    }

    public double width(int variable) {
        return upper[variable] - lower[variable];
    }

    /** Start 0 is the model's own. A fixed variable uses up no coordinate of the sequence. */
    public double[] point(int start) {
        if (start == 0) {
            return own.clone();
        }
        double[] unit = sequence().point(start - 1);
        double[] point = lower.clone();
        int next = 0;
        for (int j = 0; j < point.length; j++) {
            if (width(j) > 0) {
                point[j] += width(j) * unit[next++];
            }
        }
        return point;
    }

    private synchronized SobolPoints sequence() {
        if (sequence == null) {
            sequence = new SobolPoints(
                    (int) IntStream.range(0, own.length)
                            .filter(j -> width(j) > 0)
                            .count(),
                    seed);
        }
        return sequence;
    }
}
