package io.tapeline.cli.vehicle;

import io.tapeline.cli.input.TrackFile;
import io.tapeline.cli.input.Waypoints;
import io.tapeline.mpc.Settings;
import io.tapeline.mpc.car.CarCommand;
import io.tapeline.mpc.car.CarController;
import io.tapeline.mpc.car.CarSettings;
import io.tapeline.mpc.car.CarState;
import io.tapeline.mpc.car.Route;
import io.tapeline.mpc.simulation.Lap;
import io.tapeline.mpc.simulation.Sample;
import io.tapeline.mpc.simulation.Simulation;
import io.tapeline.mpc.simulation.SimulationSettings;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;

/** A car, under either controller. */
public final class CarType implements VehicleType<CarState, Route, CarCommand> {
    private static final double DEGREES = 180 / Math.PI;

    private final Function<Settings, CarController> factory;

    private final Function<Waypoints, Route> routes;

    public CarType(Function<Settings, CarController> factory, Function<Waypoints, Route> routes) {
        this.factory = factory;
        this.routes = routes;
    }

    @Override
    public CarController controller(Settings settings) {
        return factory.apply(settings);
    }

    @Override
    public Set<Waypoints.Column> columns(boolean timed) {
        return timed
                ? Set.of(Waypoints.Column.LEFT, Waypoints.Column.RIGHT, Waypoints.Column.T, Waypoints.Column.V)
                : Set.of(Waypoints.Column.LEFT, Waypoints.Column.RIGHT);
    }

    @Override
    public Route path(Waypoints waypoints) {
        return routes.apply(waypoints);
    }

    @Override
    public Route builtInPath() {
        return TrackFile.builtIn().route();
    }

    @Override
    public boolean isTimed(Route route) {
        return route.isTimed();
    }

    @Override
    public Outline outline(Route route) {
        return new Outline(
                route.length(),
                route.isClosed(),
                beside(route, s -> 0),
                route.hasWidths()
                        ? List.of(beside(route, route::leftWidth), beside(route, s -> -route.rightWidth(s)))
                        : List.of());
    }

    @Override
    public Settings plant(Settings settings, Route route) {
        if (settings.get(CarSettings.V_REF) == 0 && !route.isTimed()) {
            throw new IllegalArgumentException("the speed is 0, at which a lap would never end");
        }
        try (CarController controller = controller(settings)) {
            return SimulationSettings.matching(controller, route);
        }
    }

    @Override
    public Lap<CarState, CarCommand> drive(
            Settings settings, Route route, Settings plant, Consumer<Sample<CarState, CarCommand>> observer) {
        try (CarController controller = controller(settings)) {
            return Simulation.drive(controller, route, plant, observer);
        }
    }

    @Override
    public List<String> stateNames() {
        return List.of("x", "y", "psi", "v", "steer");
    }

    @Override
    public double heading(CarState car) {
        return car.heading();
    }

    @Override
    public double speed(CarState car) {
        return car.speed();
    }

    @Override
    public double[] numbers(CarState car) {
        return new double[] {car.x(), car.y(), car.heading(), car.speed(), car.steer()};
    }

    @Override
    public CarState state(double[] numbers) {
        return new CarState(numbers[0], numbers[1], numbers[2], numbers[3], numbers[4]);
    }

    @Override
    public Map<String, Double> controls(CarCommand command) {
        Map<String, Double> controls = new LinkedHashMap<>();
        controls.put("steer", command.steer());
        command.steerRate().ifPresent(rate -> controls.put("steer_rate", rate));
        controls.put("accel", command.accel());
        return controls;
    }

    @Override
    public List<String> traceColumns() {
        return List.of("x", "y", "psi", "v", "steer", "accel");
    }

    @Override
    public List<Plot> plots() {
        return List.of(
                new Plot("v", "Speed", "m/s", 1, true),
                new Plot("steer", "Steering", "°", DEGREES, false),
                new Plot("accel", "Acceleration", "m/s²", 1, false),
                new Plot("steer_rate", "Steering rate", "°/s", DEGREES, false));
    }

    private static List<double[]> beside(Route route, DoubleUnaryOperator toLeft) {
        return Outline.sample(route.length(), s -> new double[] {
            route.x(s) - toLeft.applyAsDouble(s) * Math.sin(route.heading(s)),
            route.y(s) + toLeft.applyAsDouble(s) * Math.cos(route.heading(s))
        });
    }
}
