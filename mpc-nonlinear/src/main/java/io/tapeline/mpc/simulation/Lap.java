package io.tapeline.mpc.simulation;

import io.tapeline.mpc.Command;
import io.tapeline.mpc.ControlStatus;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * What happened in a simulation. Immutable.
 *
 * @param <S> the vehicle's state
 * @param <C> the command
 */
public final class Lap<S, C extends Command<S>> {
    /** How a lap ended. */
    public enum Outcome {
        /** The vehicle went once round a closed path, or to the end of an open one. */
        COMPLETED,
        /** The vehicle went beyond the track's width, or strayed too far from a path without one. */
        LEFT_TRACK,
        /** The vehicle stopped making progress. */
        STALLED
    }

    private final Outcome outcome;
    private final List<Sample<S, C>> samples;

    Lap(Outcome outcome, List<Sample<S, C>> samples) {
        this.outcome = outcome;
        this.samples = List.copyOf(samples);
    }

    /** How the lap ended. */
    public Outcome outcome() {
        return outcome;
    }

    /** Every control step, in order. There is at least one. */
    public List<Sample<S, C>> samples() {
        return samples;
    }

    /** The root mean square of the distance from the path, over the control steps. */
    public double rmsError() {
        return Math.sqrt(errors().map(error -> error * error).average().orElseThrow());
    }

    /** The largest distance from the path at a control step. */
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

    /** One line with the outcome, the errors in metres and the failed solves. */
    @Override
    public String toString() {
        return outcome + " after " + samples.size() + " steps: rms error " + rmsError() + ", max error " + maxError()
                + ", " + failedSolves() + " failed solves";
    }

    private DoubleStream errors() {
        return samples.stream().mapToDouble(Sample::crossTrackError);
    }
}
