package io.tapeline.mpc.simulation;

import io.tapeline.mpc.Settings;
import io.tapeline.mpc.car.CarCommand;
import io.tapeline.mpc.car.CarState;
import io.tapeline.mpc.car.Route;
import io.tapeline.mpc.driving.KinematicMotion;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;

/** A car that starts with its steering centred, and by default on its route and heading along it. */
final class SimulatedCar implements SimulatedVehicle<CarState, CarCommand> {
    /**
     * A car that starts off its route is not held to the track until it is this near, unless it gets this far, in
     * metres.
     */
    private static final double JOINED = 0.5;

    private static final double ASTRAY = 50;

    private final Route route;
    private final double steerOffset;
    private final double farthest;
    private final double maxError;
    private final KinematicMotion motion;
    private final @Nullable DynamicCar dynamic;
    private @Nullable CarCommand acting;
    private CarState car;
    private CarState located;
    private double distance;
    private boolean joining;

    SimulatedCar(Route route, Settings settings) {
        this.route = route;
        maxError = settings.get(SimulationSettings.MAX_ERROR);
        steerOffset = settings.get(SimulationSettings.STEER_OFFSET);
        distance = settings.get(SimulationSettings.START_ALONG);
        if (distance > 0 && distance >= route.length()) {
            throw new IllegalArgumentException(
                    "start_along is " + distance + ", but the route is only " + route.length() + " m long");
        }
        double left = settings.get(SimulationSettings.START_LEFT);
        double turn = settings.get(SimulationSettings.START_HEADING);
        double heading = route.heading(distance);
        car = new CarState(
                route.x(distance) - left * Math.sin(heading),
                route.y(distance) + left * Math.cos(heading),
                heading + turn,
                settings.get(SimulationSettings.START_SPEED),
                steerOffset);
        joining = left != 0 || turn != 0;
        farthest = Math.abs(left) + ASTRAY;
        located = car;
        double front = settings.get(SimulationSettings.L_F);
        double rear = settings.get(SimulationSettings.L_R);
        Plant plant = settings.get(SimulationSettings.PLANT);
        motion = plant == Plant.KINEMATIC
                ? KinematicMotion.kinematic(front + rear)
                : KinematicMotion.bicycle(front, rear);
        dynamic = plant == Plant.DYNAMIC ? new DynamicCar(car, settings) : null;
    }

    @Override
    public CarState state() {
        return car;
    }

    @Override
    public CarState measure(DoubleSupplier noise) {
        return new CarState(
                car.x() + noise.getAsDouble(),
                car.y() + noise.getAsDouble(),
                car.heading() + noise.getAsDouble() / 10,
                car.speed() + noise.getAsDouble(),
                car.steer() - steerOffset + noise.getAsDouble() / 10);
    }

    @Override
    public void apply(CarCommand command) {
        acting = command;
        if (dynamic != null) {
            dynamic.apply(command, steerOffset);
        }
    }

    @Override
    public void advance(double seconds) {
        if (dynamic != null) {
            car = dynamic.advance(seconds);
        } else {
            car = acting == null
                    ? motion.advance(car, 0, 0, seconds)
                    : motion.advance(car, acting, steerOffset, seconds);
        }
    }

    @Override
    public double locate() {
        double moved = Math.hypot(car.x() - located.x(), car.y() - located.y());
        double reach = 3 * moved + 0.1;
        located = car;
        distance = route.nearest(car.x(), car.y(), distance - reach, distance + reach);
        joining &= Math.abs(error()) > JOINED || Math.cos(route.heading(distance) - car.heading()) < 0.97;
        return moved;
    }

    @Override
    public double distance() {
        return distance;
    }

    @Override
    public double error() {
        double dx = route.x(distance) - car.x();
        double dy = route.y(distance) - car.y();
        double heading = route.heading(distance);
        return Math.copySign(Math.hypot(dx, dy), Math.cos(heading) * dy - Math.sin(heading) * dx);
    }

    @Override
    public boolean isOffTrack() {
        double error = error();
        if (joining) {
            return Math.abs(error) > farthest;
        }
        if (!route.hasWidths()) {
            return Math.abs(error) > maxError;
        }
        return error > route.rightWidth(distance) || -error > route.leftWidth(distance);
    }

    @Override
    public double length() {
        return route.length();
    }

    @Override
    public boolean mayPassTheEnd() {
        return true;
    }
}
