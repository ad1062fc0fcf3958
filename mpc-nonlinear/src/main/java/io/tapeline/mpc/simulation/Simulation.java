package io.tapeline.mpc.simulation;

import io.tapeline.mpc.CarCommand;
import io.tapeline.mpc.CarController;
import io.tapeline.mpc.CarState;
import io.tapeline.mpc.Route;
import io.tapeline.mpc.Setting;
import io.tapeline.mpc.Settings;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;

/**
 * Drives a continuous kinematic car along a route, once. The car starts on the route, heading along it. Each command
 * reaches it one latency after the state that it answers. Simulated time does not depend on how long a solve takes.
 */
public final class Simulation {
    /** The time from a measurement until its command acts on the simulated car. */
    public static final Setting<Double> LATENCY = Setting.number("latency", 0.1, 0, 5, "true delay of a command, s");

    /** The simulated car's length, in psi' = v steer / Lf. */
    public static final Setting<Double> LF = Setting.number("Lf", 2.67, 0.001, 100, "true length of the car, m");

    /** The car's speed at the start. */
    public static final Setting<Double> START_SPEED =
            Setting.number("start_speed", 20, 0, 200, "speed at the start, m/s");

    /** The distance from the route at which the car has left the track. */
    public static final Setting<Double> MAX_ERROR =
            Setting.number("max_error", 5, 0.001, 1000, "distance from the route that ends the lap, m");

    // A car that gains less than a centimetre in half a minute has stalled.
    private static final double STALL_SECONDS = 30;
    private static final double STALL_METRES = 0.01;
    private static final int MAX_STEPS = 1_000_000;

    private record Pending(double time, double steer, double accel) {}

    private final Route route;
    private final Settings settings;
    private final KinematicPlant plant;
    private final Deque<Pending> pending = new ArrayDeque<>();
    private Pending acting = new Pending(0, 0, 0);
    private CarState car;

    private Simulation(Route route, Settings settings) {
        this.route = route;
        this.settings = settings;
        plant = new KinematicPlant(settings.get(LF));
        car = new CarState(route.x(0), route.y(0), route.heading(0), settings.get(START_SPEED));
    }

    /** The simulation's settings at their defaults. */
    public static Settings defaults() {
        return Settings.of(LATENCY, LF, START_SPEED, MAX_ERROR);
    }

    /**
     * Drives one lap with a fresh controller, and shows each step to the observer as it happens.
     *
     * @throws IllegalArgumentException if the lap takes more than a million steps
     */
    public static Lap drive(CarController controller, Route route, Settings settings, Consumer<Sample> observer) {
        if (route.length() == 0) {
            throw new IllegalArgumentException("the route needs 2 distinct waypoints");
        }
        return new Simulation(route, settings).run(controller, observer);
    }

    private Lap run(CarController controller, Consumer<Sample> observer) {
        List<Sample> samples = new ArrayList<>();
        double period = controller.period();
        double distance = 0;
        double farthest = 0;
        double farthestAt = 0;
        while (distance < route.length()) {
            double time = samples.size() * period;
            long startedAt = System.nanoTime();
            CarCommand command = controller.step(car, route);
            double seconds = (System.nanoTime() - startedAt) * 1e-9;
            Sample sample = new Sample(time, car, distance, error(distance), command, seconds);
            samples.add(sample);
            observer.accept(sample);
            if (distance > farthest + STALL_METRES) {
                farthest = distance;
                farthestAt = time;
            }
            if (Math.abs(sample.crossTrackError()) > settings.get(MAX_ERROR)) {
                return new Lap(Lap.Outcome.LEFT_TRACK, samples);
            }
            if (time - farthestAt > STALL_SECONDS) {
                return new Lap(Lap.Outcome.STALLED, samples);
            }
            if (samples.size() == MAX_STEPS) {
                throw new IllegalArgumentException("the lap takes more than " + MAX_STEPS + " control steps");
            }
            pending.add(new Pending(time + settings.get(LATENCY), command.steer(), command.accel()));
            CarState before = car;
            advance(time, time + period);
            double reach = 3 * Math.hypot(car.x() - before.x(), car.y() - before.y()) + 0.1;
            distance = route.nearest(car.x(), car.y(), distance - reach, distance + reach);
        }
        return new Lap(Lap.Outcome.COMPLETED, samples);
    }

    private void advance(double from, double to) {
        double time = from;
        while (!pending.isEmpty() && pending.getFirst().time < to) {
            double change = Math.max(time, pending.getFirst().time);
            car = plant.advance(car, acting.steer, acting.accel, change - time);
            acting = pending.removeFirst();
            time = change;
        }
        car = plant.advance(car, acting.steer, acting.accel, to - time);
    }

    private double error(double distance) {
        double dx = route.x(distance) - car.x();
        double dy = route.y(distance) - car.y();
        double heading = route.heading(distance);
        return Math.copySign(Math.hypot(dx, dy), Math.cos(heading) * dy - Math.sin(heading) * dx);
    }
}
