package io.tapeline.mpc.simulation;

import io.tapeline.mpc.Settings;
import io.tapeline.mpc.car.CarCommand;
import io.tapeline.mpc.car.CarState;
import io.tapeline.mpc.car.Route;
import io.tapeline.mpc.driving.Motion;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;

/** A car that starts on a route, heading along it with its wheels straight. */
final class CarWorld implements World<CarState, CarCommand> {
    private final Route route;
    private final double maxError;
    private final Motion motion;
    private final @Nullable DynamicCar dynamic;
    private @Nullable CarCommand acting;
    private CarState car;
    private CarState located;
    private double distance;

    CarWorld(Route route, Settings settings) {
        this.route = route;
        maxError = settings.get(SimulationSettings.MAX_ERROR);
        car = new CarState(route.x(0), route.y(0), route.heading(0), settings.get(SimulationSettings.START_SPEED));
        located = car;
        double front = settings.get(SimulationSettings.L_F);
        double rear = settings.get(SimulationSettings.L_R);
        Plant plant = settings.get(SimulationSettings.PLANT);
        motion = plant == Plant.KINEMATIC ? Motion.kinematic(front + rear) : Motion.bicycle(front, rear);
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
                car.steer() + noise.getAsDouble() / 10);
    }

    @Override
    public void apply(CarCommand command) {
        acting = command;
        if (dynamic != null) {
            dynamic.apply(command);
        }
    }

    @Override
    public void advance(double seconds) {
        if (dynamic != null) {
            car = dynamic.advance(seconds);
        } else {
            car = acting == null ? motion.advance(car, 0, 0, seconds) : motion.advance(car, acting, seconds);
        }
    }

    @Override
    public double locate() {
        double moved = Math.hypot(car.x() - located.x(), car.y() - located.y());
        double reach = 3 * moved + 0.1;
        located = car;
        distance = route.nearest(car.x(), car.y(), distance - reach, distance + reach);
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
