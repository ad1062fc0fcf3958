package io.tapeline.mpc.racing;

import io.tapeline.mpc.ControlSettings;
import io.tapeline.mpc.ControlStatus;
import io.tapeline.mpc.Plan;
import io.tapeline.mpc.Settings;
import io.tapeline.mpc.car.CarCommand;
import io.tapeline.mpc.car.CarController;
import io.tapeline.mpc.car.CarSettings;
import io.tapeline.mpc.car.CarState;
import io.tapeline.mpc.car.Route;
import io.tapeline.mpc.driving.CommandsInFlight;
import io.tapeline.mpc.driving.Guidance;
import io.tapeline.mpc.driving.KinematicMotion;
import io.tapeline.mpc.driving.SpeedProfile;
import io.tapeline.mpc.driving.SteeringOffset;
import io.tapeline.mpc.driving.WarmUpDrive;
import io.tapeline.mpc.support.Angles;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * Model predictive control of a kinematic bicycle with a slip angle, by acceleration and steering rate. Each step
 * predicts the car's state after the latency, finds the nearest position on the route, and tracks the reference states
 * that the speed profile gives from there.
 *
 * <pre>{@code
 * Route route = Route.open(new double[] {0, 50}, new double[] {0, 5});
 * try (RacingMpc mpc = new RacingMpc(RacingSettings.defaults())) {
 *     CarCommand command = mpc.step(new CarState(0, 0, 0, 5, 0.02), route); // x, y, heading, speed, steer
 *     System.out.println(command.steerRate().orElseThrow() + " rad/s, " + command.accel() + " m/s²");
 * }
 * }</pre>
 *
 * <p>The state must include the measured steering angle. If the measured speed or steering angle is too far beyond its
 * bound to return in one step, the bound is relaxed so that the problem stays feasible.
 *
 * <p>A controller serves one car, and is not safe for several threads. Close it to free its solver.
 */
public final class RacingMpc implements CarController {
    /** A car that is to stand holds its steering below this speed, in m/s. */
    private static final double AT_REST = 0.1;

    private final Settings settings;
    private final RacingPlanner planner;
    private final RelaxedStateBounds envelope;
    private final KinematicMotion motion;
    private final CommandsInFlight inFlight;
    private final SpeedProfile profile;
    private final Guidance guidance;
    private final SteeringOffset offset;

    private @Nullable Plan plan;
    /** The car at the last plan that was solved. */
    private @Nullable CarState origin;

    private double lastAccel;
    private double lastSteer;

    /**
     * Creates a controller for one car.
     *
     * @param settings settings that are derived from {@link RacingSettings#defaults()} or a {@link RacingPreset}
     * @throws IllegalArgumentException if a setting of this controller is missing, {@code V_MIN} is above
     *     {@code V_MAX}, or the Riccati equation of {@link RacingSettings#P_FROM_RICCATI} does not converge
     * @throws io.tapeline.nlp.SolverUnavailableException if the settings ask for Ipopt and its native library is
     *     missing
     */
    public RacingMpc(Settings settings) {
        this.settings = settings;
        envelope = new RelaxedStateBounds(settings);
        motion = KinematicMotion.bicycle(settings.get(RacingSettings.L_F), settings.get(RacingSettings.L_R));
        inFlight = new CommandsInFlight(settings, motion);
        profile = new SpeedProfile(
                settings,
                RacingSettings.topSpeed(settings, settings.get(CarSettings.V_REF)),
                settings.get(RacingSettings.A_MAX),
                -settings.get(RacingSettings.A_MIN));
        double wheelbase = settings.get(RacingSettings.L_F) + settings.get(RacingSettings.L_R);
        guidance = new Guidance(
                profile,
                1 / settings.get(ControlSettings.RUNTIME_FREQUENCY),
                wheelbase,
                Math.min(-settings.get(RacingSettings.DF_MIN), settings.get(RacingSettings.DF_MAX)),
                Math.min(-settings.get(RacingSettings.DF_DOT_MIN), settings.get(RacingSettings.DF_DOT_MAX)));
        offset = new SteeringOffset(settings, wheelbase, steer -> Math.tan(steer) / wheelbase);
        planner = new RacingPlanner(settings);
    }

    @Override
    public CarCommand step(CarState measured, Route route) {
        long startedAt = System.nanoTime();
        if (route.length() == 0) {
            return brake(measured, "no_path");
        }
        offset.update(measured, (lastSteer + measured.steer()) / 2);
        lastSteer = measured.steer();
        CarState car = inFlight.predict(new CarState(
                measured.x(), measured.y(), measured.heading(), measured.speed(), measured.steer() + offset.angle()));
        guidance.update(car, route);
        if (guidance.isStranded()) {
            return brake(measured, Guidance.NO_PROGRESS);
        }
        List<CarState> reference = reference(car);
        planner.dampSteering(car.speed());
        planner.pose(car, reference.subList(1, reference.size()));
        envelope.apply(planner.mpc, car, lastAccel, offset.angle());
        if (plan == null) {
            plan = planner.mpc.step(planner.state);
        } else {
            planner.mpc.step(planner.state, plan);
        }
        if (plan.status() == ControlStatus.BRAKING) {
            return brake(measured, plan.result().status().toString());
        }
        origin = plan.status() != ControlStatus.PREVIOUS_PLAN || origin == null ? car : origin;
        boolean stands = guidance.stands() && settings.get(RacingSettings.V_MIN) <= 0;
        lastAccel = stands ? toRest(car.speed()) : plan.control(0, RacingModel.ACCEL);
        double rate = stands && Math.abs(car.speed()) < AT_REST ? 0 : plan.control(0, RacingModel.STEER_RATE);
        if (stands) {
            planner.mpc.setLastControls(lastAccel, rate);
        }
        return inFlight.send(
                new CarCommand(
                        withinLock(car.steer() - offset.angle() + rate * period()),
                        OptionalDouble.of(rate),
                        lastAccel,
                        plan.status(),
                        guidance.reason(plan),
                        plan.result().iterations(),
                        predicted(plan, origin),
                        reference),
                startedAt);
    }

    /**
     * Discards the last plan, and returns a command with a steering rate of 0 that brings the car to rest. It brakes at
     * up to {@link RacingSettings#A_MIN}, and ignores the jerk limits.
     *
     * @param state the measured state, or null if it is unknown, in which case the car brakes fully
     * @param reason the text that the command's {@code reason()} returns
     */
    @Override
    public CarCommand brake(@Nullable CarState state, String reason) {
        // Unless the car can reverse, a speed below 0 is noise, and no reason to press the pedal.
        double highest = settings.get(RacingSettings.V_MIN) < 0 ? settings.get(RacingSettings.A_MAX) : 0;
        lastAccel = inFlight.braking(state, settings.get(RacingSettings.A_MIN), highest);
        planner.mpc.reset();
        guidance.pause();
        offset.skip();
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
    private List<CarState> reference(CarState car) {
        Route route = guidance.line();
        double dt = planner.model().timeStep();
        CarState[] states = new CarState[planner.model().steps() + 1];
        double s = guidance.place();
        double heading = car.heading();
        double reachable = Math.max(0, car.speed());
        for (int k = 0; k < states.length; k++) {
            heading = Angles.near(route.heading(s), heading);
            double speed = RacingSettings.topSpeed(settings, guidance.speed(s));
            states[k] = new CarState(route.x(s), route.y(s), heading, k == 0 ? speed : Math.min(speed, reachable));
            reachable =
                    Math.min(settings.get(RacingSettings.V_MAX), reachable + settings.get(RacingSettings.A_MAX) * dt);
            s = Math.min(guidance.after(s, dt), s + reachable * dt);
        }
        return List.of(states);
    }

    /** The plan would creep toward its reference. Under a jerk limit, the braking must fade in time not to reverse. */
    private double toRest(double speed) {
        double wanted = 0.0 - speed / Math.max(period(), planner.model().timeStep());
        if (settings.get(RacingSettings.JERK_LIMITS)) {
            double rise = settings.get(RacingSettings.A_DOT_MAX);
            wanted = Math.max(wanted, -Math.sqrt(rise * Math.abs(speed)));
            wanted = Math.max(
                    lastAccel + settings.get(RacingSettings.A_DOT_MIN) * period(),
                    Math.min(lastAccel + rise * period(), wanted));
        }
        return Math.max(settings.get(RacingSettings.A_MIN), Math.min(settings.get(RacingSettings.A_MAX), wanted));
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
