package io.tapeline.mpc.kinematic;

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
import io.tapeline.nlp.Status;
import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * Model predictive control of a kinematic car, by cross-track and heading error. Each step predicts the car's state
 * after the latency, fits a cubic to the route ahead, and solves for the steering angle and the acceleration, starting
 * from the last plan.
 *
 * <pre>{@code
 * Route route = Route.open(new double[] {0, 10, 20, 30}, new double[] {0, 1, 4, 9});
 * Settings settings = KinematicSettings.defaults().with(CarSettings.V_REF, 15.0);
 * try (KinematicMpc mpc = new KinematicMpc(settings)) {
 *     CarCommand command = mpc.step(new CarState(0, 0, 0, 12), route); // x, y, heading, speed
 *     System.out.println(command.steer() + " rad, " + command.accel() + " m/s²");
 * }
 * }</pre>
 *
 * <p>The controller needs no measured steering angle, its commands have no steering rate, and it never reverses. It
 * serves one car, and is not safe for several threads. Close it to free its solver.
 */
public final class KinematicMpc implements CarController {
    /** While the car is to move, it keeps at least this speed in m/s, or half of the one that is wanted. */
    private static final double CRAWL = 2;

    /** A car that is to stand holds its steering below this speed. */
    private static final double AT_REST = 0.1;

    private final Settings settings;
    private final KinematicPlanner planner;
    private final PathFitter fitter;
    private final KinematicMotion motion;
    private final CommandsInFlight inFlight;
    private final SpeedProfile profile;
    private final Guidance guidance;
    private final SteeringOffset offset;
    private final double maxSteer;
    private final double lag;
    private final @Nullable SideSlip slip;
    private final double maxAccel;
    /** The speed to hold at each stage, and one beyond. */
    private final double[] speeds;

    /** The steering angle that the lag has reached, as a command. */
    private double laggingSteer;

    private @Nullable Plan plan;
    /** The frame of the last plan that was solved. */
    private @Nullable LocalPath frame;

    /**
     * Creates a controller for one car.
     *
     * @param settings settings that are derived from {@link KinematicSettings#defaults()} or
     *     {@link KinematicSettings#road()}
     * @throws IllegalArgumentException if a setting of this controller is missing
     * @throws io.tapeline.nlp.SolverUnavailableException if the settings ask for Ipopt and its native library is
     *     missing
     */
    public KinematicMpc(Settings settings) {
        this.settings = settings;
        maxAccel = settings.get(KinematicSettings.MAX_ACCEL);
        speeds = new double[settings.get(KinematicSettings.N) + 1];
        fitter = new PathFitter(settings);
        motion = KinematicMotion.kinematic(settings.get(KinematicSettings.LF));
        inFlight = new CommandsInFlight(settings, motion);
        profile = new SpeedProfile(settings, settings.get(CarSettings.V_REF), maxAccel, maxAccel);
        maxSteer = settings.get(KinematicSettings.MAX_STEER);
        lag = settings.get(KinematicSettings.STEER_LAG);
        double length = settings.get(KinematicSettings.LF);
        guidance = new Guidance(profile, 1 / settings.get(ControlSettings.RUNTIME_FREQUENCY), length, maxSteer, 1);
        offset = new SteeringOffset(settings, length, steer -> steer / length);
        slip = settings.get(KinematicSettings.ESTIMATE_SIDE_SLIP) ? new SideSlip(length) : null;
        planner = new KinematicPlanner(settings);
        planner.firstSteerChangeWeight = settings.get(KinematicSettings.W_FIRST_STEER_CHANGE);
    }

    @Override
    public CarCommand step(CarState measured, Route route) {
        long startedAt = System.nanoTime();
        if (route.length() == 0) {
            return brake(measured, "no_path");
        }
        CarState car = predict(measured);
        guidance.update(car, route);
        if (guidance.isStranded()) {
            return brake(measured, Guidance.NO_PROGRESS);
        }
        LocalPath path = fitter.fit(car, guidance.line(), guidance.place());
        if (!path.isUsable()) {
            return brake(measured, Status.INVALID_NUMBER.toString());
        }
        planner.setCubic(path.cubic);
        setSpeeds(car.speed());
        setBounds(car.speed());
        if (plan == null) {
            plan = planner.mpc.step(path.state());
        } else {
            planner.mpc.step(path.state(), plan);
        }
        if (plan.status() == ControlStatus.BRAKING) {
            return brake(measured, plan.result().status().toString());
        }
        frame = plan.status() != ControlStatus.PREVIOUS_PLAN || frame == null ? path : frame;
        return inFlight.send(command(plan, frame, car.speed()), startedAt);
    }

    @Override
    public CarCommand brake(@Nullable CarState state, String reason) {
        planner.mpc.reset();
        planner.mpc.setLastControls(inFlight.lastSteer() + offset.angle(), 0);
        guidance.pause();
        offset.skip();
        double accel = inFlight.braking(state, -maxAccel, 0);
        return inFlight.send(
                new CarCommand(
                        inFlight.lastSteer(),
                        OptionalDouble.empty(),
                        accel,
                        ControlStatus.BRAKING,
                        reason,
                        0,
                        List.of(),
                        List.of()),
                System.nanoTime());
    }

    @Override
    public void setSpeed(double speed) {
        profile.setTop(CarSettings.V_REF.check(speed));
    }

    @Override
    public double referenceSpeed(Route route, double s) {
        return profile.speed(route, s);
    }

    @Override
    public Settings settings() {
        return settings;
    }

    @Override
    public void warmUp() {
        planner.warmUp();
        WarmUpDrive.drive(new KinematicMpc(settings), motion);
    }

    @Override
    public void close() {
        planner.close();
    }

    /**
     * The car when the next command takes effect. A car whose steering lags turns just like one without lag that is
     * further on by the lag's time, at the present angle of the wheels.
     */
    private CarState predict(CarState measured) {
        double acted = inFlight.actedSteer();
        if (Double.isNaN(acted)) {
            offset.skip();
            acted = 0;
        }
        double before = laggingSteer;
        laggingSteer = acted + (before - acted) * Math.exp(-period() / lag);
        offset.update(measured, acted + (before - laggingSteer) * lag / period());
        CarState point = slip == null ? measured : slip.withoutSlip(measured);
        CarState car =
                new CarState(point.x(), point.y(), measured.heading(), measured.speed(), laggingSteer + offset.angle());
        return inFlight.predict(motion.advance(car, 0, 0, lag), offset.angle());
    }

    /**
     * The cost weighs the speed so little that the plan would use it to correct its errors: it would park, reverse, or
     * run on when told to stand. These bounds keep the speed near the one that is wanted.
     */
    private void setBounds(double speed) {
        double horizon = planner.model().steps() * planner.model().timeStep();
        double slowest = speeds[0];
        double fastest = speeds[0];
        for (double each : speeds) {
            slowest = Math.min(slowest, each);
            fastest = Math.max(fastest, each);
        }
        double lowest = slowest == 0 ? -maxAccel : (Math.min(CRAWL, slowest / 2) - speed) / horizon;
        double highest = Math.max(0, (1.2 * fastest - speed) / horizon);
        planner.mpc.setControlBounds(
                KinematicModel.ACCEL, within(lowest, maxAccel), within(Math.max(lowest, highest), maxAccel));
        planner.mpc.setControlBounds(KinematicModel.STEER, offset.angle() - maxSteer, offset.angle() + maxSteer);
    }

    private static double within(double value, double limit) {
        return Math.max(-limit, Math.min(limit, value));
    }

    /**
     * The profile's own acceleration is free of cost, or the car would trail it by seconds. Its braking is scaled by
     * the square of the car's speed, so that a slower car stops at the same place and does not reverse.
     */
    private void setSpeeds(double speed) {
        double dt = planner.model().timeStep();
        double s = guidance.place();
        for (int k = 0; k < speeds.length; k++) {
            speeds[k] = guidance.speed(s);
            s = guidance.after(s, dt);
        }
        double share = speed > 0 ? Math.min(2, Math.pow(speed / speeds[0], 2)) : 0;
        for (int k = 0; k + 1 < speeds.length; k++) {
            double accel = (speeds[k + 1] - speeds[k]) / dt;
            planner.setReference(k, speeds[k], accel < 0 ? share * accel : accel);
        }
    }

    private CarCommand command(Plan solved, LocalPath path, double speed) {
        CarState[] predicted = new CarState[solved.steps() + 1];
        CarState[] reference = new CarState[predicted.length];
        for (int k = 0; k < predicted.length; k++) {
            double x = solved.state(k, KinematicModel.X);
            predicted[k] = path.toWorld(
                    x,
                    solved.state(k, KinematicModel.Y),
                    solved.state(k, KinematicModel.PSI),
                    solved.state(k, KinematicModel.V),
                    solved.control(Math.min(k, solved.steps() - 1), KinematicModel.STEER));
            reference[k] = path.onCubic(x, speeds[k]);
        }
        double toRest = within(0.0 - speed / period(), maxAccel);
        boolean holds = guidance.stands() && Math.abs(speed) < AT_REST;
        return new CarCommand(
                holds
                        ? inFlight.lastSteer()
                        : within(solved.control(0, KinematicModel.STEER) - offset.angle(), maxSteer),
                OptionalDouble.empty(),
                guidance.stands() ? toRest : Math.max(toRest, solved.control(0, KinematicModel.ACCEL)),
                solved.status(),
                guidance.reason(solved),
                solved.result().iterations(),
                List.of(predicted),
                List.of(reference));
    }
}
