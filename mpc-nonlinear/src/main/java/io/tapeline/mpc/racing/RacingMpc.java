package io.tapeline.mpc.racing;

import io.tapeline.mpc.ControlStatus;
import io.tapeline.mpc.Plan;
import io.tapeline.mpc.Settings;
import io.tapeline.mpc.car.CarCommand;
import io.tapeline.mpc.car.CarController;
import io.tapeline.mpc.car.CarSettings;
import io.tapeline.mpc.car.CarState;
import io.tapeline.mpc.car.Route;
import io.tapeline.mpc.driving.CommandsInFlight;
import io.tapeline.mpc.driving.Motion;
import io.tapeline.mpc.driving.RouteTracker;
import io.tapeline.mpc.driving.SpeedProfile;
import io.tapeline.mpc.driving.WarmUpDrive;
import io.tapeline.mpc.support.Angles;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * Model predictive control of a slip-angle bicycle, by acceleration and steering rate. Each step moves the car on by
 * the latency, finds the nearest place on the route, and follows the states that the route's timing gives from there.
 */
public final class RacingMpc implements CarController {
    private final Settings settings;
    private final RacingPlanner planner;
    private final Envelope envelope;
    private final Motion motion;
    private final CommandsInFlight inFlight;
    private final SpeedProfile profile;
    private final RouteTracker tracker = new RouteTracker();

    private @Nullable Plan plan;
    /** The car at the last plan that was solved. */
    private @Nullable CarState origin;

    private double lastAccel;

    /**
     * Takes {@link RacingSettings}.
     *
     * @throws io.tapeline.nlp.SolverUnavailableException if the solver's native library is missing
     */
    public RacingMpc(Settings settings) {
        this.settings = settings;
        envelope = new Envelope(settings);
        motion = Motion.bicycle(settings.get(RacingSettings.L_F), settings.get(RacingSettings.L_R));
        inFlight = new CommandsInFlight(settings, motion);
        profile = new SpeedProfile(
                settings,
                RacingSettings.topSpeed(settings, settings.get(CarSettings.V_REF)),
                settings.get(RacingSettings.A_MAX),
                -settings.get(RacingSettings.A_MIN));
        planner = new RacingPlanner(settings);
    }

    @Override
    public CarCommand step(CarState measured, Route route) {
        long startedAt = System.nanoTime();
        if (route.length() == 0) {
            return brake(measured, "no_path");
        }
        CarState car = inFlight.predict(measured);
        List<CarState> reference = reference(car, route);
        planner.pose(car, reference.subList(1, reference.size()));
        envelope.apply(planner.mpc, car, lastAccel);
        if (plan == null) {
            plan = planner.mpc.step(planner.state);
        } else {
            planner.mpc.step(planner.state, plan);
        }
        if (plan.status() == ControlStatus.BRAKING) {
            return brake(measured, plan.result().status().toString());
        }
        origin = plan.status() == ControlStatus.SOLVED || origin == null ? car : origin;
        lastAccel = plan.control(0, RacingModel.ACCEL);
        double rate = plan.control(0, RacingModel.STEER_RATE);
        return inFlight.send(
                new CarCommand(
                        withinLock(car.steer() + rate * period()),
                        OptionalDouble.of(rate),
                        lastAccel,
                        plan.status(),
                        plan.result().status().toString(),
                        plan.result().iterations(),
                        predicted(plan, origin),
                        reference),
                startedAt);
    }

    /** Braking is not held back by the jerk limit. */
    @Override
    public CarCommand brake(@Nullable CarState state, String reason) {
        // Unless the car can reverse, a speed below 0 is noise, and no reason to press the pedal.
        double highest = settings.get(RacingSettings.V_MIN) < 0 ? settings.get(RacingSettings.A_MAX) : 0;
        lastAccel = inFlight.braking(state, settings.get(RacingSettings.A_MIN), highest);
        planner.mpc.reset();
        planner.mpc.setLastControls(lastAccel, 0);
        double steer = state == null
                ? inFlight.lastSteer()
                : withinLock(inFlight.predict(state).steer());
        return inFlight.send(
                new CarCommand(
                        steer, OptionalDouble.of(0), lastAccel, ControlStatus.BRAKING, reason, 0, List.of(), List.of()),
                System.nanoTime());
    }

    @Override
    public void setSpeed(double speed) {
        profile.setTop(RacingSettings.topSpeed(settings, CarSettings.V_REF.check(speed)));
    }

    @Override
    public double referenceSpeed(Route route, double s) {
        return RacingSettings.topSpeed(settings, profile.speed(route, s));
    }

    @Override
    public Settings settings() {
        return settings;
    }

    @Override
    public void warmUp() {
        planner.warmUp();
        WarmUpDrive.drive(new RacingMpc(settings), motion);
    }

    @Override
    public void close() {
        planner.close();
    }

    /** The reference waits for a car that cannot keep up, which would otherwise cut corners to chase it. */
    private List<CarState> reference(CarState car, Route route) {
        double dt = planner.model().timeStep();
        CarState[] states = new CarState[planner.model().steps() + 1];
        double s = tracker.locate(car, route);
        double heading = car.heading();
        double reachable = Math.max(0, car.speed());
        for (int k = 0; k < states.length; k++) {
            heading = Angles.near(route.heading(s), heading);
            double speed = referenceSpeed(route, s);
            states[k] = new CarState(route.x(s), route.y(s), heading, k == 0 ? speed : Math.min(speed, reachable));
            reachable =
                    Math.min(settings.get(RacingSettings.V_MAX), reachable + settings.get(RacingSettings.A_MAX) * dt);
            s = Math.min(profile.after(route, s, dt), s + reachable * dt);
        }
        return List.of(states);
    }

    private double withinLock(double steer) {
        return Math.max(settings.get(RacingSettings.DF_MIN), Math.min(settings.get(RacingSettings.DF_MAX), steer));
    }

    private static List<CarState> predicted(Plan plan, CarState origin) {
        CarState[] states = new CarState[plan.steps() + 1];
        Arrays.setAll(
                states,
                k -> new CarState(
                        origin.x() + plan.state(k, RacingModel.X),
                        origin.y() + plan.state(k, RacingModel.Y),
                        plan.state(k, RacingModel.PSI),
                        plan.state(k, RacingModel.V),
                        plan.state(k, RacingModel.STEER)));
        return List.of(states);
    }
}
