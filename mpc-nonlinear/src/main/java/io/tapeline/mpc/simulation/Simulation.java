package io.tapeline.mpc.simulation;

import io.tapeline.mpc.Command;
import io.tapeline.mpc.Controller;
import io.tapeline.mpc.Settings;
import io.tapeline.mpc.car.CarCommand;
import io.tapeline.mpc.car.CarController;
import io.tapeline.mpc.car.CarState;
import io.tapeline.mpc.car.Route;
import io.tapeline.mpc.linear.LinearMpc;
import io.tapeline.mpc.linear.PosePath;
import io.tapeline.mpc.linear.VehicleCommand;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;

/**
 * Simulates a controller in closed loop with a vehicle that moves in continuous time, once along a path.
 *
 * <pre>{@code
 * Route oval = Route.closed(new double[] {0, 30, 40, 30, 0, -10}, new double[] {0, 0, 10, 20, 20, 10});
 * try (RacingMpc mpc = new RacingMpc(RacingPreset.TIGHT_TRACK.settings())) {
 *     Settings truth = SimulationSettings.matching(mpc, oval).with(SimulationSettings.PLANT, Plant.DYNAMIC);
 *     Lap<CarState, CarCommand> lap = Simulation.drive(mpc, oval, truth, sample -> {});
 *     System.out.println(lap.outcome() + ", largest error " + lap.maxError() + " m");
 * }
 * }</pre>
 *
 * <p>Each command reaches the vehicle {@link SimulationSettings#LATENCY} after the measurement that it answers.
 * Simulated time does not depend on how long a solve takes, so the same settings give the same lap, unless the
 * controller has a time limit or adds its solve time to the latency. Several threads may simulate at once, each with
 * its own controller.
 */
public final class Simulation {
    // A vehicle that gains less than a centimetre in half a minute has stalled.
    private static final double STALL_SECONDS = 30;
    private static final double STALL_METRES = 0.01;
    // One that stands within half a metre of the end has arrived.
    private static final double ARRIVAL_METRES = 0.5;
    private static final double REST_SPEED = 0.01;

    private static final double LONGEST_PERIOD = 10;
    /** A lap keeps every predicted and reference state. This is roughly what one of them costs, with room to spare. */
    private static final int BYTES_A_STATE = 300;

    private record Pending<C>(double time, C command) {}

    private Simulation() {}

    /**
     * Simulates a car until it completes one lap of the route, leaves the track or stalls.
     *
     * @param controller a controller that has made no step yet. It is not closed
     * @param settings the true car, derived from {@link SimulationSettings#matching(CarController, Route)}
     * @param observer receives each control step as it happens, on the calling thread
     * @throws IllegalArgumentException if the route's length is 0, the car would start at or beyond its end, the
     *     control period is longer than 10 s, or the lap has more steps than the heap can hold
     */
    public static Lap<CarState, CarCommand> drive(
            CarController controller,
            Route route,
            Settings settings,
            Consumer<? super Sample<CarState, CarCommand>> observer) {
        return run(controller, route, new SimulatedCar(route, settings), settings, observer);
    }

    /**
     * Simulates the vehicle of a linear MPC from the start of a path, until it comes to rest at the end, strays from
     * the path or stalls.
     *
     * @param controller a controller that has made no step yet. It is not closed
     * @param settings the true vehicle, derived from {@link SimulationSettings#matching(LinearMpc)}. The settings that
     *     describe a car are ignored
     * @param observer receives each control step as it happens, on the calling thread
     * @throws IllegalArgumentException if the path's length is 0, the plant is {@link Plant#BICYCLE}, the control
     *     period is longer than 10 s, or the lap has more steps than the heap can hold
     */
    public static Lap<double[], VehicleCommand> drive(
            LinearMpc controller,
            PosePath path,
            Settings settings,
            Consumer<? super Sample<double[], VehicleCommand>> observer) {
        return run(controller, path, new SimulatedRobot(controller.vehicle(), path, settings), settings, observer);
    }

    private static <S, P, C extends Command<S>> Lap<S, C> run(
            Controller<S, P, C> controller,
            P path,
            SimulatedVehicle<S, C> world,
            Settings settings,
            Consumer<? super Sample<S, C>> observer) {
        double period = controller.period();
        require(world.length() > 0, "the path needs 2 distinct waypoints");
        require(period <= LONGEST_PERIOD, "a simulation needs a runtime_frequency of at least 0.1");
        Random random = new Random(settings.get(SimulationSettings.SEED));
        double noise = settings.get(SimulationSettings.NOISE);
        List<Sample<S, C>> samples = new ArrayList<>();
        Deque<Pending<C>> pending = new ArrayDeque<>();
        long room = Runtime.getRuntime().maxMemory() / BYTES_A_STATE;
        double farthest = 0;
        double farthestAt = 0;
        while (true) {
            double time = samples.size() * period;
            S measured = world.measure(() -> noise == 0 ? 0 : noise * random.nextGaussian());
            long startedAt = System.nanoTime();
            C command = controller.step(measured, path);
            double seconds = (System.nanoTime() - startedAt) * 1e-9;
            Sample<S, C> sample = new Sample<>(time, world.state(), world.distance(), world.error(), command, seconds);
            samples.add(sample);
            observer.accept(sample);
            if (world.distance() > farthest + STALL_METRES) {
                farthest = world.distance();
                farthestAt = time;
            }
            if (world.isOffTrack()) {
                return new Lap<>(Lap.Outcome.LEFT_TRACK, samples);
            }
            if (time - farthestAt > STALL_SECONDS) {
                return new Lap<>(Lap.Outcome.STALLED, samples);
            }
            room -= 2L * command.predicted().size() + 2;
            require(
                    room > 0,
                    "the lap has more steps than the JVM's heap can hold; lower runtime_frequency, or raise -Xmx");
            pending.add(new Pending<>(time + settings.get(SimulationSettings.LATENCY), command));
            advance(world, pending, time, time + period);
            boolean atRest = world.locate() < REST_SPEED * period;
            double left = world.length() - world.distance();
            if ((left <= 0 && world.mayPassTheEnd())
                    || (atRest && left < Math.min(ARRIVAL_METRES, world.length() / 10))) {
                return new Lap<>(Lap.Outcome.COMPLETED, samples);
            }
        }
    }

    private static <C> void advance(SimulatedVehicle<?, C> world, Deque<Pending<C>> pending, double from, double to) {
        double time = from;
        while (!pending.isEmpty() && pending.getFirst().time < to - 1e-9) {
            double change = Math.max(time, pending.getFirst().time);
            world.advance(change - time);
            world.apply(pending.removeFirst().command);
            time = change;
        }
        world.advance(to - time);
    }

    private static void require(boolean condition, String otherwise) {
        if (!condition) {
            throw new IllegalArgumentException(otherwise);
        }
    }
}
