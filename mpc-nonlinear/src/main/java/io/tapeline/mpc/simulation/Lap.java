package io.tapeline.mpc.simulation;

import io.tapeline.mpc.ControlStatus;
import java.util.List;
import java.util.stream.DoubleStream;

/** What happened in a simulation. Immutable. */
public final class Lap {
    /** How a lap ended. */
    public enum Outcome {
        /** The car went once round a closed route, or to the end of an open one. */
        COMPLETED,
        /** The car strayed too far from the route. */
        LEFT_TRACK,
        /** The car stopped making progress. */
        STALLED
    }

    private final Outcome outcome;
    private final List<Sample> samples;

    Lap(Outcome outcome, List<Sample> samples) {
        this.outcome = outcome;
        this.samples = List.copyOf(samples);
    }

    /** How the lap ended. */
    public Outcome outcome() {
        return outcome;
    }

    /** Every control step, in order. There is at least one. */
    public List<Sample> samples() {
        return samples;
    }

    /** The root mean square of the distance from the route, over the control steps. */
    public double rmsError() {
        return Math.sqrt(errors().map(error -> error * error).average().orElseThrow());
    }

    /** The largest distance from the route at a control step. */
    public double maxError() {
        return errors().map(Math::abs).max().orElseThrow();
    }

    /** The number of steps whose command was a fallback. */
    public int failedSolves() {
        return (int) samples.stream()
                .filter(sample -> sample.command().status() != ControlStatus.SOLVED)
                .count();
    }

    /** The time, in seconds, that this share of the controller's steps stayed within: 0.5 gives the median. */
    public double solveSeconds(double share) {
        if (!(share >= 0 && share <= 1)) {
            throw new IllegalArgumentException("the share is " + share + ", but must be from 0 to 1");
        }
        double[] times =
                samples.stream().mapToDouble(Sample::solveSeconds).sorted().toArray();
        return times[Math.max(0, (int) Math.ceil(share * times.length) - 1)];
    }

    private DoubleStream errors() {
        return samples.stream().mapToDouble(Sample::crossTrackError);
    }
}
