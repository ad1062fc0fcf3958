package io.tapeline.cli.output;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.tapeline.mpc.CarCommand;
import io.tapeline.mpc.CarState;
import io.tapeline.mpc.ControlStatus;
import io.tapeline.mpc.Route;
import io.tapeline.mpc.Settings;
import io.tapeline.mpc.simulation.Lap;
import io.tapeline.mpc.simulation.Sample;
import io.tapeline.nlp.SolverKind;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Objects;

/** A lap as one HTML page that needs no other file. */
public final class Report {
    private static final int TRACK_POINTS = 4000;
    private static final int HORIZON_POINTS = 16;

    private Report() {}

    public static String html(String title, Lap lap, Route route, SolverKind solver, Settings settings) {
        ObjectNode data = LapFormats.json(lap, solver);
        data.put("title", title).put("headline", LapFormats.headline(lap, route));
        ObjectNode values = data.putObject("settings");
        settings.all().forEach(setting -> values.put(setting.key(), String.valueOf(settings.get(setting))));
        ArrayNode track = data.putArray("track");
        for (int i = 0; i <= TRACK_POINTS; i++) {
            double s = route.length() * i / TRACK_POINTS;
            track.addArray().add(rounded(route.x(s))).add(rounded(route.y(s)));
        }
        ArrayNode samples = data.putArray("samples");
        lap.samples().forEach(sample -> describe(sample, samples.addObject()));
        // With every < escaped, no text of the user's can end the script element.
        String json = data.toString().replace("<", "\\u003c");
        return resource("report.html")
                .replace("/*SCRIPT*/", resource("report.js"))
                .replace("/*DATA*/", json);
    }

    private static void describe(Sample sample, ObjectNode node) {
        CarCommand command = sample.command();
        node.put("t", rounded(sample.time()))
                .put("x", rounded(sample.car().x()))
                .put("y", rounded(sample.car().y()))
                .put("psi", rounded(sample.car().heading()))
                .put("v", rounded(sample.car().speed()))
                .put("cte", rounded(sample.crossTrackError()))
                .put("steer", rounded(Math.toDegrees(command.steer())))
                .put("ms", rounded(sample.solveSeconds() * 1000));
        if (command.status() != ControlStatus.SOLVED) {
            node.put("failure", command.reason() + ", " + command.status());
        }
        ArrayNode plan = node.putArray("plan");
        int count = command.predicted().size();
        int shown = Math.min(count, HORIZON_POINTS);
        for (int i = 0; i < shown; i++) {
            CarState state = command.predicted().get(i * (count - 1) / Math.max(1, shown - 1));
            plan.addArray().add(rounded(state.x())).add(rounded(state.y()));
        }
    }

    private static double rounded(double value) {
        return Math.rint(value * 1e4) / 1e4;
    }

    private static String resource(String name) {
        try (InputStream in = Objects.requireNonNull(Report.class.getResourceAsStream(name))) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
