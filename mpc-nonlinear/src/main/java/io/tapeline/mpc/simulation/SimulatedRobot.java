package io.tapeline.mpc.simulation;

import io.tapeline.ad.Kernel;
import io.tapeline.ad.Tape;
import io.tapeline.mpc.Settings;
import io.tapeline.mpc.linear.Pose;
import io.tapeline.mpc.linear.PosePath;
import io.tapeline.mpc.linear.Vehicle;
import io.tapeline.mpc.linear.VehicleCommand;
import io.tapeline.mpc.support.Angles;
import io.tapeline.mpc.support.RungeKutta;
import java.util.Arrays;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;

/** Any vehicle, moved by its own nonlinear model from the start of a path. */
final class SimulatedRobot implements SimulatedVehicle<double[], VehicleCommand> {
    private static final double MAX_STEP = 0.02;

    private final Vehicle vehicle;
    private final PosePath path;
    private final double maxError;
    /** 0 for none. */
    private final double lag;

    private final int states;
    private final Kernel rate;
    /** The state, and then the inputs as they act. */
    private double[] variables;

    private double[] commanded;
    private Pose located;
    private double distance;

    SimulatedRobot(Vehicle vehicle, PosePath path, Settings settings) {
        if (settings.get(SimulationSettings.PLANT) == Plant.BICYCLE) {
            throw new IllegalArgumentException("the plant bicycle is for cars; take kinematic or dynamic");
        }
        this.vehicle = vehicle;
        this.path = path;
        maxError = settings.get(SimulationSettings.MAX_ERROR);
        lag = settings.get(SimulationSettings.PLANT) == Plant.DYNAMIC
                ? settings.get(SimulationSettings.ACTUATOR_LAG)
                : 0;
        states = vehicle.stateNames().size();
        located = path.pose(0);
        double speed = settings.get(SimulationSettings.START_SPEED);
        commanded = vehicle.referenceInputs(speed);
        variables = DoubleStream.concat(Arrays.stream(vehicle.referenceState(located, speed)), Arrays.stream(commanded))
                .toArray();
        rate = Tape.record(
                        variables, z -> vehicle.rate(Arrays.copyOf(z, states), Arrays.copyOfRange(z, states, z.length)))
                .compile();
    }

    @Override
    public double[] state() {
        return Arrays.copyOf(variables, states);
    }

    /** Angles come wrapped, as a sensor gives them. */
    @Override
    public double[] measure(DoubleSupplier noise) {
        double[] measured = state();
        Arrays.setAll(
                measured,
                i -> vehicle.isAngle(i)
                        ? Angles.near(measured[i] + noise.getAsDouble() / 10, 0)
                        : measured[i] + noise.getAsDouble());
        return measured;
    }

    @Override
    public void apply(VehicleCommand command) {
        commanded = command.inputs();
        if (lag == 0) {
            System.arraycopy(commanded, 0, variables, states, commanded.length);
        }
    }

    @Override
    public void advance(double seconds) {
        variables = RungeKutta.advance(this::rates, variables, seconds, lag == 0 ? MAX_STEP : Math.min(MAX_STEP, lag));
    }

    @Override
    public double locate() {
        Pose pose = vehicle.pose(state());
        double moved = pose.distanceTo(located);
        double reach = 3 * (moved + error()) + 0.1; // inside a corner, the nearest place jumps
        located = pose;
        distance = path.nearest(pose, distance - reach, distance + reach);
        return moved;
    }

    @Override
    public double distance() {
        return distance;
    }

    @Override
    public double error() {
        return path.pose(distance).distanceTo(located);
    }

    @Override
    public boolean isOffTrack() {
        return error() > maxError;
    }

    @Override
    public double length() {
        return path.length();
    }

    @Override
    public boolean mayPassTheEnd() {
        return false;
    }

    private double[] rates(double[] z) {
        double[] rates = Arrays.copyOf(rate.evaluate(z), z.length);
        for (int i = 0; i < commanded.length && lag > 0; i++) {
            rates[states + i] = (commanded[i] - z[states + i]) / lag;
        }
        return rates;
    }
}
