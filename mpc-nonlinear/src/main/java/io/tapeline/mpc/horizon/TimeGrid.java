package io.tapeline.mpc.horizon;

import java.util.Arrays;

/** The times of a horizon's stages, in units of its first step. Immutable. */
public final class TimeGrid {
    /** A time that rounding has left this far before a stage has reached it. */
    private static final double ROUNDING = 1e-9;

    private final double[] lengths;
    private final double[] times;
    private final boolean uniform;

    private TimeGrid(double[] lengths) {
        this.lengths = lengths;
        times = new double[lengths.length + 1];
        for (int k = 0; k < lengths.length; k++) {
            times[k + 1] = times[k] + lengths[k];
        }
        uniform = Arrays.stream(lengths).allMatch(length -> length == 1);
    }

    public static TimeGrid uniform(int steps) {
        double[] lengths = new double[steps];
        Arrays.fill(lengths, 1);
        return new TimeGrid(lengths);
    }

    /** From the steps' lengths in any unit. */
    public static TimeGrid of(double[] lengths) {
        return new TimeGrid(
                Arrays.stream(lengths).map(length -> length / lengths[0]).toArray());
    }

    public double time(int stage) {
        return times[stage];
    }

    /** The last stage is given the length of the step before it. */
    public double length(int stage) {
        return lengths[Math.min(stage, lengths.length - 1)];
    }

    /** The last stage that a time has reached. */
    public int stageAt(double time) {
        if (uniform) {
            return (int) Math.min(lengths.length, time + ROUNDING);
        }
        int found = Arrays.binarySearch(times, time + ROUNDING);
        return found >= 0 ? found : -found - 2;
    }

    int nearestStage(double time) {
        int before = stageAt(time);
        return before < lengths.length && time - times[before] > lengths[before] / 2 ? before + 1 : before;
    }

    boolean isUniform() {
        return uniform;
    }
}
