package io.tapeline.mpc.kinematic;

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
import io.tapeline.nlp.Status;
import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * Model predictive control of a kinematic car, by cross-track and heading error. Each step moves the car on by the
 * latency, fits a cubic to the route ahead, and solves for the controls, starting from the last plan.
 */
public final class KinematicMpc implements CarController {
    private final Settings settings;
    private final KinematicPlanner planner;
    private final PathFitter fitter;
    private final Motion motion;
    private final CommandsInFlight inFlight;
    private final SpeedProfile profile;
    private final RouteTracker tracker = new RouteTracker();
    private final double maxAccel;
    /** The speed to hold at each stage, and one beyond. */
    private final double[] speeds;

    private @Nullable Plan plan;
    /** The frame of the last plan that was solved. */
    private @Nullable LocalPath frame;

    /**
     * Takes {@link KinematicSettings}.
     *
     * @throws io.tapeline.nlp.SolverUnavailableException if the solver's native library is missing
     */
    public KinematicMpc(Settings settings) {
        this.settings = settings;
        maxAccel = settings.get(KinematicSettings.MAX_ACCEL);
        speeds = new double[settings.get(KinematicSettings.N) + 1];
        fitter = new PathFitter(settings);
        motion = Motion.kinematic(settings.get(KinematicSettings.LF));
        inFlight = new CommandsInFlight(settings, motion);
        profile = new SpeedProfile(settings, settings.get(CarSettings.V_REF), maxAccel, maxAccel);
        planner = new KinematicPlanner(settings);
    }

    @Override
    public CarCommand step(CarState measured, Route route) {
        long startedAt = System.nanoTime();
        if (route.length() == 0) {
            return brake(measured, "no_path");
        }
        CarState car = inFlight.predict(new CarState(measured.x(), measured.y(), measured.heading(), measured.speed()));
        double place = tracker.locate(car, route);
        LocalPath path = fitter.fit(car, route, place);
        if (!path.isUsable()) {
            return brake(measured, Status.INVALID_NUMBER.toString());
        }
        planner.setCubic(path.cubic);
        setSpeeds(route, place, car.speed());
        if (plan == null) {
            plan = planner.mpc.step(path.state());
        } else {
            planner.mpc.step(path.state(), plan);
        }
        if (plan.status() == ControlStatus.BRAKING) {
            return brake(measured, plan.result().status().toString());
        }
        frame = plan.status() == ControlStatus.SOLVED || frame == null ? path : frame;
        return inFlight.send(command(plan, frame), startedAt);
    }

    @Override
    public CarCommand brake(@Nullable CarState state, String reason) {
        planner.mpc.reset();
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
     * The profile's own acceleration is free of cost, or the car would trail it by seconds. Its braking is scaled by
     * the square of the car's speed, so that a slower car stops at the same place and does not reverse.
     */
    private void setSpeeds(Route route, double place, double speed) {
        double dt = planner.model().timeStep();
        double s = place;
        for (int k = 0; k < speeds.length; k++) {
            speeds[k] = profile.speed(route, s);
            s = profile.after(route, s, dt);
        }
        double share = speed > 0 ? Math.min(2, Math.pow(speed / speeds[0], 2)) : 0;
        for (int k = 0; k + 1 < speeds.length; k++) {
            double accel = (speeds[k + 1] - speeds[k]) / dt;
            planner.setReference(k, speeds[k], accel < 0 ? share * accel : accel);
        }
    }

    private CarCommand command(Plan solved, LocalPath path) {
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
        return new CarCommand(
                solved.control(0, KinematicModel.STEER),
                OptionalDouble.empty(),
                solved.control(0, KinematicModel.ACCEL),
                solved.status(),
                solved.result().status().toString(),
                solved.result().iterations(),
                List.of(predicted),
                List.of(reference));
    }
}
