package io.tapeline.mpc.racing;

import io.tapeline.mpc.ControlModel;
import io.tapeline.mpc.Mpc;
import io.tapeline.mpc.Plan;
import io.tapeline.mpc.Settings;
import io.tapeline.mpc.car.CarSettings;
import io.tapeline.mpc.car.CarState;
import io.tapeline.mpc.support.Angles;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The optimal control problem of {@link RacingMpc} alone, for a reference trajectory of your own. It has no latency
 * compensation, speed profile or warm start.
 *
 * <pre>{@code
 * try (RacingPlanner planner = new RacingPlanner(RacingSettings.defaults())) {
 *     List<CarState> reference = IntStream.rangeClosed(1, 10) // N states, 0.1 s apart at 5 m/s
 *             .mapToObj(k -> new CarState(0.5 * k, 0.2, 0, 5))
 *             .toList();
 *     Plan plan = planner.plan(new CarState(0, 0, 0, 5), reference);
 *     double steerRate = plan.controls()[1];
 * }
 * }</pre>
 *
 * <p>A plan has the states (x, y, psi, v, steer) and the controls (acceleration, steering rate), in SI units and
 * radians. Its x and y are relative to the car's position, along the world's axes. A planner is not safe for several
 * threads.
 */
public final class RacingPlanner implements AutoCloseable {
    private static final double UNDAMPED_SPEED = 10;

    final Mpc mpc;
    /** The state that was posed last. */
    final double[] state = new double[RacingModel.STATES];

    private final Settings settings;
    private final ControlModel model;
    private final TerminalWeight terminalWeight;
    private final double[] parameters;
    private final double[] target = new double[RacingModel.STATES];

    /**
     * Creates a planner with the horizon, weights and bounds of the settings.
     *
     * @param settings settings that are derived from {@link RacingSettings#defaults()} or a {@link RacingPreset}
     * @throws IllegalArgumentException if a setting of this planner is missing, {@code V_MIN} is above {@code V_MAX},
     *     or the Riccati equation of {@link RacingSettings#P_FROM_RICCATI} does not converge
     * @throws io.tapeline.nlp.SolverUnavailableException if the settings ask for Ipopt and its native library is
     *     missing
     */
    public RacingPlanner(Settings settings) {
        double slowest = settings.get(RacingSettings.V_MIN);
        double fastest = settings.get(RacingSettings.V_MAX);
        if (slowest > fastest) {
            throw new IllegalArgumentException(
                    "V_MIN is " + slowest + ", but must be at most V_MAX, which is " + fastest);
        }
        this.settings = settings;
        model = RacingModel.of(settings);
        parameters = RacingModel.parameters(settings);
        terminalWeight = new TerminalWeight(settings);
        mpc = new Mpc(model, settings);
        mpc.setControlBounds(RacingModel.ACCEL, settings.get(RacingSettings.A_MIN), settings.get(RacingSettings.A_MAX));
        mpc.setControlBounds(
                RacingModel.STEER_RATE,
                settings.get(RacingSettings.DF_DOT_MIN),
                settings.get(RacingSettings.DF_DOT_MAX));
        if (settings.get(RacingSettings.JERK_LIMITS)) {
            mpc.setRateBounds(
                    RacingModel.ACCEL, settings.get(RacingSettings.A_DOT_MIN), settings.get(RacingSettings.A_DOT_MAX));
        }
        for (int k = 1; k <= model.steps(); k++) {
            mpc.setStateBounds(k, RacingModel.V, slowest, fastest);
            mpc.setStateBounds(
                    k, RacingModel.STEER, settings.get(RacingSettings.DF_MIN), settings.get(RacingSettings.DF_MAX));
        }
    }

    /**
     * The model that this planner solves, with its horizon. The weights and bounds of the settings are not part of it.
     */
    public ControlModel model() {
        return model;
    }

    /**
     * Solves for a new plan from a cold start, which is the reference itself with zero controls. A failed solve does
     * not throw, so check {@link Plan#status()}.
     *
     * @param car the present state, including the steering angle
     * @param reference the states to track at stages 1 to N, one time step apart, in the same frame as the car's state.
     *     Their headings need not be unwrapped
     * @throws IllegalArgumentException if the reference does not have {@link RacingSettings#N} states
     */
    public Plan plan(CarState car, List<CarState> reference) {
        pose(car, reference);
        mpc.reset();
        return mpc.step(state);
    }

    /** Solves sample problems until the JIT compiler has brought {@link #plan} to full speed. */
    public void warmUp() {
        double speed = 0.8 * RacingSettings.topSpeed(settings, settings.get(CarSettings.V_REF));
        pose(
                new CarState(0, 0, 0.05, speed, 0.02),
                IntStream.rangeClosed(1, model.steps())
                        .mapToObj(k -> new CarState(k * speed * model.timeStep(), 0.1, 0, speed))
                        .toList());
        mpc.warmUp(state);
    }

    /** Frees the solver. */
    @Override
    public void close() {
        mpc.close();
    }

    /**
     * Real tyres answer the steering with a lag that grows with the speed, while the model answers ever more sharply.
     * So a controller weighs the lateral jerk, v² × steering rate / wheelbase, beyond what that is at a safe speed.
     */
    void dampSteering(double speed) {
        double wheelbase = settings.get(RacingSettings.L_F) + settings.get(RacingSettings.L_R);
        double excess = Math.max(0, Math.pow(speed, 4) - Math.pow(UNDAMPED_SPEED, 4)) / (wheelbase * wheelbase);
        parameters[RacingModel.R + RacingModel.STEER_RATE] =
                settings.get(RacingSettings.R).get(RacingModel.STEER_RATE)
                        + settings.get(RacingSettings.W_LATERAL_JERK) * excess;
    }

    void pose(CarState car, List<CarState> reference) {
        if (reference.size() != model.steps()) {
            throw new IllegalArgumentException(
                    "the reference has " + reference.size() + " states, but N is " + model.steps());
        }
        write(car, car, car.heading(), state);
        mpc.setStageParameters(0, state); // so that the given state costs nothing
        double heading = car.heading();
        for (int k = 1; k <= model.steps(); k++) {
            heading = Angles.near(reference.get(k - 1).heading(), heading);
            write(reference.get(k - 1), car, heading, target);
            mpc.setStageParameters(k, target);
            mpc.setGuess(k, target);
        }
        terminalWeight.write(heading, parameters, RacingModel.P);
        mpc.setParameters(parameters);
    }

    private static void write(CarState from, CarState origin, double heading, double[] to) {
        to[RacingModel.X] = from.x() - origin.x();
        to[RacingModel.Y] = from.y() - origin.y();
        to[RacingModel.PSI] = heading;
        to[RacingModel.V] = from.speed();
        to[RacingModel.STEER] = from.steer();
    }
}
