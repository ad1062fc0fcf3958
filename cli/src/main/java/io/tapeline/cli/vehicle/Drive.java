package io.tapeline.cli.vehicle;

import io.tapeline.mpc.Command;
import io.tapeline.mpc.simulation.Lap;
import io.tapeline.mpc.simulation.Sample;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;

/** A finished lap, with what is needed to describe it. */
public record Drive<S, C extends Command<S>>(VehicleType<S, ?, C> vehicleType, Outline outline, Lap<S, C> lap) {
    public Frame frame(int step) {
        Sample<S, C> sample = lap.samples().get(step);
        Map<String, Double> values = vehicleType.named(sample.state());

        values.putAll(vehicleType.controls(sample.command()));
        List<S> reference = sample.command().reference();
        if (!reference.isEmpty()) {
            vehicleType.named(reference.get(0)).forEach((name, value) -> values.put("ref_" + name, value));
        }
        return new Frame(
                values,
                vehicleType.heading(sample.state()),
                points(sample.command().predicted()));
    }

    public DoubleStream speeds() {
        return lap.samples().stream().mapToDouble(sample -> vehicleType.speed(sample.state()));
    }

    private List<double[]> points(List<S> states) {
        return states.stream()
                .map(state -> Arrays.copyOf(vehicleType.numbers(state), 2))
                .toList();
    }
}
