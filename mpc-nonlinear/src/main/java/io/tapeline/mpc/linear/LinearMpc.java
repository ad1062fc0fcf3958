package io.tapeline.mpc.linear;

import io.tapeline.mpc.ControlStatus;
import io.tapeline.mpc.Controller;
import io.tapeline.mpc.Mpc;
import io.tapeline.mpc.Plan;
import io.tapeline.mpc.Setting;
import io.tapeline.mpc.Settings;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Linear model predictive control of any {@link Vehicle} along a path of poses. Each step resamples the path from the
 * position nearest to the vehicle, linearizes the model about that reference, and solves a quadratic program, starting
 * from the last primal and dual solution. At the end of the path, the vehicle is brought to rest.
 *
 * <pre>{@code
 * Settings settings = UnderwaterRobot.defaults();
 * Vehicle robot = new UnderwaterRobot(settings);
 * PosePath dive = PosePath.through(new double[] {0, 40}, new double[] {0, 0}, new double[] {-2, -6});
 * try (LinearMpc mpc = new LinearMpc(robot, settings)) {
 *     double[] state = robot.referenceState(new Pose(0, 0, -2, 0, 0, 0), 1); // 2 m deep, at 1 m/s
 *     double[] inputs = mpc.step(state, dive).inputs();
 * }
 * }</pre>
 *
 * <p>A controller serves one vehicle, and is not safe for several threads. Close it to free its solver.
 */
public final class LinearMpc implements Controller<double[], PosePath, VehicleCommand> {
    /** How far from the path, in metres, the vehicle may be before the whole path is searched for it. */
    private static final double SEARCH = 10;

    private final Vehicle vehicle;
    private final Settings settings;
    private final Linearizer linearizer;
    private final Mpc mpc;

    private @Nullable Plan plan;
    /** The reference of the last plan that was solved. */
    private List<double[]> planned = List.of();

    private @Nullable PosePath lastPath;
    private double place;

    /**
     * Creates a controller, and records and compiles the vehicle's dynamics.
     *
     * @param settings settings that are derived from {@link LinearSettings#defaults} for this vehicle
     * @throws IllegalArgumentException if the settings are for another vehicle, a lower bound is above its upper bound,
     *     the vehicle returns an array of the wrong length, or its rate branches in Java on an {@code Ad}
     * @throws io.tapeline.nlp.SolverUnavailableException if the settings ask for Ipopt and its native library is
     *     missing
     */
    public LinearMpc(Vehicle vehicle, Settings settings) {
        this.vehicle = vehicle;
        this.settings = settings;
        checkBounds(LinearSettings.X_MIN, LinearSettings.X_MAX, vehicle.stateNames());
        checkBounds(LinearSettings.U_MIN, LinearSettings.U_MAX, vehicle.inputNames());
        require("referenceState", vehicle.referenceState(new Pose(0, 0, 0, 0, 0, 0), 0), vehicle.stateNames());
        require("referenceInputs", vehicle.referenceInputs(0), vehicle.inputNames());
        TrackingQp qp =
                new TrackingQp(vehicle.stateNames().size(), vehicle.inputNames().size());
        linearizer = new Linearizer(vehicle, settings, qp);
        int steps = settings.get(LinearSettings.N);
        mpc = new Mpc(qp.model().withHorizon(steps, settings.get(LinearSettings.TIME_HORIZON) / steps), settings);
        for (int i = 0; i < qp.inputs(); i++) {
            mpc.setControlBounds(
                    i,
                    settings.get(LinearSettings.U_MIN).get(i),
                    settings.get(LinearSettings.U_MAX).get(i));
        }
    }

    /** The vehicle that it controls. */
    public Vehicle vehicle() {
        return vehicle;
    }

    /**
     * Computes the inputs for this control period. A failed solve does not throw; see {@link VehicleCommand#status()}.
     *
     * @param state the measured state, in the order of {@link Vehicle#stateNames()}. Its angles need not be unwrapped.
     *     The array is not kept
     * @param path the path to follow. Pass the same object in each step to keep the vehicle's position along it; a new
     *     object is searched over its whole length
     * @throws IllegalArgumentException unless the state has one finite number for each state name
     */
    @Override
    public VehicleCommand step(double[] state, PosePath path) {
        if (state.length != vehicle.stateNames().size() || !Arrays.stream(state).allMatch(Double::isFinite)) {
            throw new IllegalArgumentException("the state must be a finite number for each of " + vehicle.stateNames()
                    + ", but is " + Arrays.toString(state));
        }
        locate(vehicle.pose(state), path);
        Reference reference = Reference.of(vehicle, settings, state, path, place);
        double[] error = linearizer.pose(mpc, state, reference);
        if (plan == null) {
            plan = mpc.step(error);
        } else {
            mpc.step(error, plan);
        }
        String reason = plan.result().status().toString();
        if (plan.status() == ControlStatus.BRAKING) {
            return brake(state, reason);
        }
        planned = plan.status() != ControlStatus.PREVIOUS_PLAN ? reference.states() : planned;
        return new VehicleCommand(
                plan.controls(),
                plan.status(),
                reason,
                plan.result().iterations(),
                predicted(plan),
                reference.states());
    }

    /**
     * Discards the last plan, and returns the vehicle's {@link Vehicle#referenceInputs reference inputs} for a speed of
     * 0, clamped to their bounds.
     *
     * @param state is not used, and may be null
     * @param reason the text that the command's {@code reason()} returns
     */
    @Override
    public VehicleCommand brake(double @Nullable [] state, String reason) {
        double[] inputs = vehicle.referenceInputs(0);
        Arrays.setAll(
                inputs,
                i -> Math.max(
                        settings.get(LinearSettings.U_MIN).get(i),
                        Math.min(settings.get(LinearSettings.U_MAX).get(i), inputs[i])));
        mpc.reset();
        mpc.setLastControls(inputs);
        return new VehicleCommand(inputs, ControlStatus.BRAKING, reason, 0, List.of(), List.of());
    }

    @Override
    public Settings settings() {
        return settings;
    }

    @Override
    public void warmUp() {
        PosePath straight = PosePath.through(new double[] {0, 1e7}, new double[2], new double[2]);
        double[] state =
                vehicle.referenceState(new Pose(0, 0.2, 0, 0, 0, 0.05), settings.get(LinearSettings.DESIRED_SPEED));
        linearizer.warmUp();
        mpc.warmUp(linearizer.pose(mpc, state, Reference.of(vehicle, settings, state, straight, 0)));
    }

    @Override
    public void close() {
        mpc.close();
    }

    /** Near the last place, so that a lane beside this one does not lead the vehicle astray. */
    private void locate(Pose pose, PosePath path) {
        boolean known = path.equals(lastPath);
        if (known) {
            double reach = settings.get(LinearSettings.DESIRED_SPEED)
                    * (settings.get(LinearSettings.TIME_HORIZON) / 2 + 2 * period());
            place = path.nearest(pose, place - reach, place + reach);
        }
        if (!known || path.pose(place).distanceTo(pose) > SEARCH) {
            place = path.nearest(pose, 0, path.length());
        }
        lastPath = path;
    }

    private List<double[]> predicted(Plan errors) {
        int passed = planned.size() - 1 - errors.steps();
        return IntStream.rangeClosed(0, errors.steps())
                .mapToObj(k -> {
                    double[] state = planned.get(passed + k).clone();
                    Arrays.setAll(state, i -> state[i] + errors.state(k, i));
                    return state;
                })
                .toList();
    }

    private void checkBounds(Setting<List<Double>> min, Setting<List<Double>> max, List<String> names) {
        if (settings.get(min).size() != names.size()) {
            throw new IllegalArgumentException(
                    "the settings are for another vehicle: " + min + " should have an entry for each of " + names);
        }
        for (int i = 0; i < names.size(); i++) {
            double lower = settings.get(min).get(i);
            double upper = settings.get(max).get(i);
            if (!(upper - lower >= 0)) {
                throw new IllegalArgumentException("no " + names.get(i) + " is between its " + min + " of " + lower
                        + " and its " + max + " of " + upper);
            }
        }
    }

    private static void require(String method, double[] values, List<String> names) {
        if (values.length != names.size()) {
            throw new IllegalArgumentException(
                    "the vehicle's " + method + " gives " + values.length + " numbers for " + names);
        }
    }
}
