package io.tapeline.cli.output;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.tapeline.cli.vehicle.Drive;
import io.tapeline.mpc.simulation.Lap;
import io.tapeline.mpc.simulation.Sample;
import io.tapeline.nlp.SolverKind;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** A lap as text for people, as JSON, and as a CSV trace. */
public final class LapFormats {
    private LapFormats() {}

    public static ObjectNode json(Lap<?, ?> lap, SolverKind solver) {
        return new ObjectMapper()
                .createObjectNode()
                .put("completed", lap.outcome() == Lap.Outcome.COMPLETED)
                .put("steps", lap.samples().size())
                .put("rms_cte", lap.rmsError())
                .put("max_cte", lap.maxError())
                .put("failed_solves", lap.failedSolves())
                .put("solver", solver.toString())
                .put("solve_us_median", micros(lap, 0.5))
                .put("solve_us_p99", micros(lap, 0.99))
                .put("solve_us_max", micros(lap, 1));
    }

    public static String summary(Drive<?, ?> drive, SolverKind solver) {
        Lap<?, ?> lap = drive.lap();
        var speeds = drive.speeds().summaryStatistics();
        return String.format(
                Locale.ROOT,
                """
                %s
                error   rms %.3f m, max %.3f m
                speed   %.1f to %.1f m/s
                solves  %d by %s, %d failed; median %.3f ms, p99 %.3f ms, max %.3f ms
                """,
                headline(drive),
                lap.rmsError(),
                lap.maxError(),
                Math.max(0, speeds.getMin()),
                speeds.getMax(),
                lap.samples().size(),
                solver,
                lap.failedSolves(),
                micros(lap, 0.5) / 1000,
                micros(lap, 0.99) / 1000,
                micros(lap, 1) / 1000);
    }

    public static String trace(Drive<?, ?> drive) {
        List<String> columns = drive.vehicleType().traceColumns();
        StringBuilder csv = new StringBuilder("t," + String.join(",", columns) + ",cte\n");
        for (int step = 0; step < drive.lap().samples().size(); step++) {
            Sample<?, ?> sample = drive.lap().samples().get(step);
            Map<String, Double> values = drive.frame(step).values();
            csv.append(sample.time());
            columns.forEach(column -> csv.append(',').append(values.get(column)));
            csv.append(',').append(sample.crossTrackError()).append('\n');
        }
        return csv.toString();
    }

    static String headline(Drive<?, ?> drive) {
        Lap<?, ?> lap = drive.lap();
        Sample<?, ?> last = lap.samples().get(lap.samples().size() - 1);
        String track = String.format(
                Locale.ROOT,
                "%.0f m %s",
                drive.outline().length(),
                drive.outline().closed() ? "lap" : "open path");
        if (lap.outcome() == Lap.Outcome.COMPLETED) {
            return String.format(Locale.ROOT, "Completed the %s in %.1f s.", track, last.time());
        }
        String how = lap.outcome() == Lap.Outcome.STALLED ? "Stalled" : "Left the track";
        return String.format(
                Locale.ROOT, "%s %.0f m into the %s, after %.1f s.", how, last.distance(), track, last.time());
    }

    public static double micros(Lap<?, ?> lap, double share) {
        return Math.round(lap.solveSeconds(share) * 1e9) / 1e3;
    }
}
