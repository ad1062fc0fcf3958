package io.tapeline.cli.vehicle;

import io.tapeline.cli.input.Waypoints;
import io.tapeline.mpc.Settings;
import io.tapeline.mpc.linear.LinearMpc;
import io.tapeline.mpc.linear.LinearSettings;
import io.tapeline.mpc.linear.PosePath;
import io.tapeline.mpc.linear.UnderwaterRobot;
import io.tapeline.mpc.linear.Vehicle;
import io.tapeline.mpc.linear.VehicleCommand;
import io.tapeline.mpc.simulation.Lap;
import io.tapeline.mpc.simulation.Sample;
import io.tapeline.mpc.simulation.Simulation;
import io.tapeline.mpc.simulation.SimulationSettings;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** The underwater robot, under linear MPC. */
public final class RobotType implements VehicleType<double[], PosePath, VehicleCommand> {
    private static final double DEGREES = 180 / Math.PI;

    private final Vehicle names = new UnderwaterRobot(UnderwaterRobot.defaults());

    @Override
    public LinearMpc controller(Settings settings) {
        return new LinearMpc(new UnderwaterRobot(settings), settings);
    }

    @Override
    public Set<Waypoints.Column> columns(boolean timed) {
        return Set.of(
                Waypoints.Column.Z,
                Waypoints.Column.DEPTH,
                Waypoints.Column.ROLL,
                Waypoints.Column.PITCH,
                Waypoints.Column.YAW);
    }

    @Override
    public PosePath path(Waypoints waypoints) {
        return waypoints.poses();
    }

    @Override
    public PosePath builtInPath() {
        return UnderwaterRobot.surveyPath();
    }

    @Override
    public boolean isTimed(PosePath path) {
        return false;
    }

    @Override
    public Outline outline(PosePath path) {
        return new Outline(
                path.length(),
                false,
                Outline.sample(path.length(), s ->
                        new double[] {path.pose(s).x(), path.pose(s).y()}),
                List.of());
    }

    @Override
    public Settings plant(Settings settings, PosePath path) {
        if (settings.get(LinearSettings.DESIRED_SPEED) == 0) {
            throw new IllegalArgumentException("the speed is 0, at which the path would never end");
        }
        try (LinearMpc controller = controller(settings)) {
            return SimulationSettings.matching(controller);
        }
    }

    @Override
    public Lap<double[], VehicleCommand> drive(
            Settings settings, PosePath path, Settings plant, Consumer<Sample<double[], VehicleCommand>> observer) {
        try (LinearMpc controller = controller(settings)) {
            return Simulation.drive(controller, path, plant, observer);
        }
    }

    @Override
    public List<String> stateNames() {
        return names.stateNames();
    }

    @Override
    public double heading(double[] state) {
        return names.pose(state).yaw();
    }

    @Override
    public double speed(double[] state) {
        return state[stateNames().indexOf("u")];
    }

    @Override
    public double[] numbers(double[] state) {
        return state;
    }

    @Override
    public double[] state(double[] numbers) {
        return numbers;
    }

    @Override
    public Map<String, Double> controls(VehicleCommand command) {
        Map<String, Double> controls = new LinkedHashMap<>();
        double[] inputs = command.inputs();
        for (int i = 0; i < inputs.length; i++) {
            controls.put(names.inputNames().get(i), inputs[i]);
        }
        return controls;
    }

    @Override
    public List<String> traceColumns() {
        return Stream.concat(names.stateNames().stream(), names.inputNames().stream())
                .toList();
    }

    @Override
    public List<Plot> plots() {
        return List.of(
                new Plot("z", "Depth", "m", -1, true),
                new Plot("u", "Speed", "m/s", 1, true),
                new Plot("pitch", "Pitch, nose down", "°", DEGREES, true),
                new Plot("propeller", "Propeller", "rev/s", 1, false),
                new Plot("rudder", "Rudder", "°", DEGREES, false),
                new Plot("elevator", "Elevator", "°", DEGREES, false),
                new Plot("ballast", "Ballast", "g", 1000, false));
    }
}
