package io.tapeline.cli.sweep;

import io.tapeline.cli.output.LapFormats;
import io.tapeline.mpc.simulation.Lap;
import java.io.Serializable;
import java.util.List;

/** What a sweep keeps of one lap. Only the times of the controller's steps differ from run to run. */
public record LapFigures(
        boolean completed,
        double rmsError,
        double maxError,
        int failedSolves,
        double seconds,
        double medianMicros,
        double p99Micros)
        implements Serializable {
    static final List<String> COLUMNS = List.of(
            "completed", "rms_cte", "max_cte", "failed_solves", "lap_seconds", "solve_us_median", "solve_us_p99");

    static LapFigures of(Lap<?, ?> lap) {
        return new LapFigures(
                lap.outcome() == Lap.Outcome.COMPLETED,
                lap.rmsError(),
                lap.maxError(),
                lap.failedSolves(),
                lap.samples().get(lap.samples().size() - 1).time(),
                LapFormats.micros(lap, 0.5),
                LapFormats.micros(lap, 0.99));
    }

    /** In the order of {@link #COLUMNS}. */
    List<Object> cells() {
        return List.of(completed, rmsError, maxError, failedSolves, seconds, medianMicros, p99Micros);
    }
}
