package io.tapeline.mpc.kinematic;

import io.tapeline.mpc.CarCommand;
import io.tapeline.mpc.CarController;
import io.tapeline.mpc.CarState;
import io.tapeline.mpc.ControlStatus;
import io.tapeline.mpc.Route;
import io.tapeline.mpc.Settings;
import io.tapeline.nlp.Status;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Model predictive control of a kinematic car, by cross-track and heading error. Each step moves the car on by the
 * latency, fits a cubic to the route ahead, and solves for the controls, starting from the last plan.
 *
 * <p>When a solve fails, the command comes from the last good plan for as long as that lasts. After that the car brakes
 * to rest with its steering held. {@link CarCommand#status()} says which.
 */
public final class KinematicMpc implements CarController {
    /** A solve that took longer, in seconds, was a hiccup and says nothing about the next. */
    private static final double LONGEST_SOLVE = 1;

    private final Settings settings;
    private final KinematicPlanner planner;
    private final PathFitter fitter;
    private final CommandsInFlight inFlight;
    private @Nullable KinematicPlan plan;
    private List<CarState> predicted = List.of();
    private int periodsSincePlan;
    private double solveSeconds;

    /**
     * Takes {@link KinematicSettings}.
     *
     * @throws io.tapeline.nlp.SolverUnavailableException if the solver's native library is missing
     */
    public KinematicMpc(Settings settings) {
        this.settings = settings;
        fitter = new PathFitter(settings);
        inFlight = new CommandsInFlight(
                settings.get(KinematicSettings.LATENCY) + LONGEST_SOLVE, period(), settings.get(KinematicSettings.LF));
        planner = new KinematicPlanner(settings);
    }

    @Override
    public CarCommand step(CarState car, Route route) {
        long startedAt = System.nanoTime();
        double extra = settings.get(KinematicSettings.ADD_SOLVE_TIME) ? solveSeconds : 0;
        CarCommand command = decide(inFlight.predict(car, settings.get(KinematicSettings.LATENCY) + extra), route);
        inFlight.add(command.steer(), command.accel());
        solveSeconds = Math.min(LONGEST_SOLVE, (System.nanoTime() - startedAt) * 1e-9);
        return command;
    }

    /** Changes the reference speed, in m/s, from the next step on. */
    public void setSpeed(double speed) {
        planner.setSpeed(speed);
    }

    @Override
    public double period() {
        return settings.get(KinematicSettings.PERIOD);
    }

    @Override
    public void warmUp() {
        planner.warmUp();
    }

    @Override
    public void close() {
        planner.close();
    }

    private CarCommand decide(CarState car, Route route) {
        periodsSincePlan++;
        int passed = (int) (periodsSincePlan * period() / settings.get(KinematicSettings.DT) + 1e-9);
        if (route.length() == 0) {
            plan = null;
            return fallBack(car, passed, "no_route", 0);
        }
        LocalPath path = fitter.fit(car, route);
        double[] state = path.state();
        if (!KinematicPlanner.isUsable(state) || !KinematicPlanner.isUsable(path.cubic)) {
            return fallBack(car, passed, Status.INVALID_NUMBER.toString(), 0);
        }
        // After a failure the warm start may be its cause, so the next solve starts cold.
        KinematicPlan fresh = plan != null && periodsSincePlan == 1 && settings.get(KinematicSettings.WARM_START)
                ? planner.replan(state, path.cubic, plan, passed)
                : planner.plan(state, path.cubic);
        String reason = fresh.result.status().toString();
        if (!fresh.result.status().isSuccess()) {
            return fallBack(car, passed, reason, fresh.result.iterations());
        }
        plan = fresh;
        periodsSincePlan = 0;
        predicted = IntStream.rangeClosed(0, fresh.steps())
                .mapToObj(k -> path.toWorld(fresh.state(k)))
                .toList();
        return new CarCommand(
                fresh.steer(0), fresh.accel(0), predicted, ControlStatus.SOLVED, reason, fresh.result.iterations());
    }

    private CarCommand fallBack(CarState car, int passed, String reason, int iterations) {
        if (plan != null && passed < plan.steps()) {
            List<CarState> rest = predicted.subList(passed, predicted.size());
            return new CarCommand(
                    plan.steer(passed), plan.accel(passed), rest, ControlStatus.PREVIOUS_PLAN, reason, iterations);
        }
        plan = null;
        double limit = settings.get(KinematicSettings.MAX_ACCEL);
        double accel = Math.max(-limit, Math.min(limit, 0.0 - car.speed() / period())); // to rest, not into reverse
        return new CarCommand(inFlight.lastSteer(), accel, List.of(), ControlStatus.BRAKING, reason, iterations);
    }
}
