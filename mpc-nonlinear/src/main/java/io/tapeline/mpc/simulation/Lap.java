package io.tapeline.mpc.simulation;

import io.tapeline.mpc.Command;
import io.tapeline.mpc.ControlStatus;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * The result of a {@link Simulation}: how it ended, every control step, and statistics of the tracking error and the
 * solve times. A lap is immutable, but a state that is an array is not copied for each caller.
 *
 * @param <S> the vehicle's state
 * @param <C> the command
 */
public final class Lap<S, C extends Command<S>> {
    /** How a lap ended. */
    public enum Outcome {
        /**
         * The vehicle went once round a closed path, or reached the end of an open one. Coming to rest within 0.5 m of
         * the end counts too, or within a tenth of the length on a path shorter than 5 m.
         */
        COMPLETED,
        /**
         * The vehicle went beyond the track's width or, on a path without widths, further from it than
         * {@link SimulationSettings#MAX_ERROR}.
         */
        LEFT_TRACK,
        /** The vehicle advanced by no more than 1 cm along the path in 30 s of simulated time. */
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

    /** Every control step in order, as an unmodifiable list. There is at least one. */
    public List<Sample<S, C>> samples() {
        return samples;
    }

    /** The root mean square of the distance from the path over the control steps, in metres. */
    public double rmsError() {
        return Math.sqrt(errors().map(error -> error * error).average().orElseThrow());
    }

    /** The largest distance from the path at any control step, in metres. */
    public double maxError() {
        return errors().map(Math::abs).max().orElseThrow();
    }

    /** The number of control steps whose status was not {@link ControlStatus#SOLVED}. */
    public int failedSolves() {
        return (int) samples.stream()
                .filter(sample -> sample.command().status() != ControlStatus.SOLVED)
                .count();
    }

    /**
     * A quantile of the wall-clock time of the controller's steps, in seconds, by the nearest-rank method.
     *
     * @param share the share of steps that took at most the returned time: 0.5 gives the median, and 1 the maximum
     * @throws IllegalArgumentException if the share is not from 0 to 1
     */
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
