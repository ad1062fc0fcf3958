package io.tapeline.cli.output;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.tapeline.cli.vehicle.Drive;
import io.tapeline.cli.vehicle.Frame;
import io.tapeline.cli.vehicle.VehicleType;
import io.tapeline.mpc.ControlSettings;
import io.tapeline.mpc.ControlStatus;
import io.tapeline.mpc.Settings;
import io.tapeline.mpc.simulation.Lap;
import io.tapeline.mpc.simulation.Sample;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;

/** A lap as one HTML page that needs no other file. */
public final class Report {
    private static final int MAX_SAMPLES = 4000;
    private static final int HORIZON_POINTS = 16;

    private Report() {}

    public static String html(String title, Drive<?, ?> drive, Settings settings, Settings plant) {
        ObjectNode data = LapFormats.json(drive.lap(), settings.get(ControlSettings.SOLVER));
        data.put("title", title).put("headline", LapFormats.headline(drive));
        ObjectNode values = data.putObject("settings");
        settings.all().forEach(setting -> values.put(setting.key(), String.valueOf(settings.get(setting))));
        plant.all().forEach(setting -> values.put("simulation." + setting.key(), String.valueOf(plant.get(setting))));
        addPoints(data.putArray("track"), drive.outline().line(), Integer.MAX_VALUE);
        ArrayNode edges = data.putArray("edges");
        drive.outline().edges().forEach(edge -> addPoints(edges.addArray(), edge, Integer.MAX_VALUE));
        List<VehicleType.Plot> plots = drive.vehicleType().plots().stream()
                .filter(plot -> drive.frame(0).values().containsKey(plot.key()))
                .toList();
        ArrayNode plotList = data.putArray("plots");
        plots.forEach(plot -> plotList.addObject()
                .put("key", plot.key())
                .put("label", plot.label())
                .put("unit", plot.unit()));
        ArrayNode samples = data.putArray("samples");
        shownSteps(drive.lap()).forEach(step -> describe(drive, step, plots, samples.addObject()));
        // With every < escaped, no text of the user's can end the script element.
        String json = data.toString().replace("<", "\\u003c");
        return resource("report.html")
                .replace("/*SCRIPT*/", resource("report.js"))
                .replace("/*DATA*/", json);
    }

    /** A long lap is cut into stretches. Each is shown by a failed step, or else by the one farthest from the path. */
    private static IntStream shownSteps(Lap<?, ?> lap) {
        int count = lap.samples().size();
        int stretch = (count + MAX_SAMPLES - 1) / MAX_SAMPLES;
        Comparator<Integer> worth = Comparator.comparing(
                        (Integer i) -> lap.samples().get(i).command().status() != ControlStatus.SOLVED)
                .thenComparingDouble(i -> Math.abs(lap.samples().get(i).crossTrackError()));
        return IntStream.iterate(0, from -> from < count, from -> from + stretch)
                .map(from -> IntStream.range(from, Math.min(count, from + stretch))
                        .boxed()
                        .max(worth)
                        .orElseThrow());
    }

    private static void describe(Drive<?, ?> drive, int step, List<VehicleType.Plot> plots, ObjectNode node) {
        Sample<?, ?> sample = drive.lap().samples().get(step);
        Frame frame = drive.frame(step);
        node.put("t", rounded(sample.time()))
                .put("psi", rounded(frame.heading()))
                .put("cte", rounded(sample.crossTrackError()))
                .put("ms", rounded(sample.solveSeconds() * 1000));
        BiConsumer<String, Double> show = (key, scale) ->
                Optional.ofNullable(frame.values().get(key)).ifPresent(value -> node.put(key, rounded(scale * value)));
        show.accept("x", 1.0);
        show.accept("y", 1.0);
        for (VehicleType.Plot plot : plots) {
            show.accept(plot.key(), plot.scale());
            if (plot.withReference()) {
                show.accept("ref_" + plot.key(), plot.scale());
            }
        }
        if (sample.command().status() != ControlStatus.SOLVED) {
            node.put(
                    "failure",
                    sample.command().reason() + ", " + sample.command().status());
        }
        addPoints(node.putArray("plan"), frame.predicted(), HORIZON_POINTS);
    }

    private static void addPoints(ArrayNode array, List<double[]> points, int most) {
        int shown = Math.min(points.size(), most);
        for (int i = 0; i < shown; i++) {
            double[] point = points.get(i * (points.size() - 1) / Math.max(1, shown - 1));
            array.addArray().add(rounded(point[0])).add(rounded(point[1]));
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
