package io.tapeline.mpc;

import io.tapeline.ad.support.WarmUp;
import io.tapeline.mpc.horizon.Propagator;
import io.tapeline.mpc.support.Checks;
import io.tapeline.mpc.support.DelayLine;
import io.tapeline.nlp.SolverKind;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A {@link Controller} for any {@link ControlModel}, to run in a {@link ControlLoop} or a {@link ModelSimulation}. It
 * adds latency compensation and optional state estimation to an {@link Mpc}.
 *
 * <pre>{@code
 * // The model has two states and no stage parameters.
 * try (ModelController controller = new ModelController(model, ControlSettings.defaults(20))) {
 *     controller.setLatency(0.05);
 *     ModelCommand command = controller.step(new double[] {0.5, 0}, Target.constant());
 *     double[] controls = command.controls();
 * }
 * }</pre>
 *
 * <p>The controller's state argument is what is measured: the model's whole state, or the measurements of its
 * {@link ExtendedKalmanFilter}. Its path argument is a {@link Target}. When it brakes, it gives the model's
 * {@link ControlModel.Builder#safeControls safe controls}, as far as their limits allow.
 *
 * <p>The controller keeps time by counting calls: each {@code step} or {@code brake} is one control period. It is not
 * safe for several threads.
 */
public final class ModelController implements Controller<double[], Target, ModelCommand> {
    final ControlModel model;
    final Mpc mpc;
    final @Nullable ExtendedKalmanFilter filter;

    private final Settings settings;
    private final Propagator motion;
    private final DelayLine sent;
    private final Plan plan;
    private double latency;
    private long periods;

    /** The time that the filter's estimate is for. */
    private double estimatedAt;

    /** The last time at which there was a new measurement. */
    private double measuredAt;

    // A control loop hands the same array in again until there is a new measurement.
    private double[] lastMeasured = {};
    private double[] lastValues = {};

    /**
     * Creates a controller with the default settings for a model whose whole state is measured. Its control period is
     * the model's time step.
     *
     * @throws IllegalArgumentException if a constraint applies to no stage of the horizon
     */
    public ModelController(ControlModel model) {
        this(model, ControlSettings.defaults(1 / model.timeStep()));
    }

    /**
     * Creates a controller for a model whose whole state is measured.
     *
     * @param settings must include the {@link ControlSettings}
     * @throws IllegalArgumentException if a setting is missing, or a constraint applies to no stage of the horizon
     * @throws io.tapeline.nlp.SolverUnavailableException if the settings ask for Ipopt and its native library is
     *     missing
     */
    public ModelController(ControlModel model, Settings settings) {
        this(model, settings, null);
    }

    /**
     * Creates a controller for the filter's model, which plans with the estimated state and parameters. The filter is
     * kept, and the controller calls its {@code predict} and {@code update}, so do not call those yourself.
     *
     * @param settings must include the {@link ControlSettings}
     * @throws IllegalArgumentException if a setting is missing, or a constraint applies to no stage of the horizon
     * @throws io.tapeline.nlp.SolverUnavailableException if the settings ask for Ipopt and its native library is
     *     missing
     */
    public ModelController(ExtendedKalmanFilter filter, Settings settings) {
        this(filter.model, settings, filter);
    }

    private ModelController(ControlModel model, Settings settings, @Nullable ExtendedKalmanFilter filter) {
        this.model = model;
        this.settings = settings;
        this.filter = filter;
        motion = model.propagator();
        sent = new DelayLine(model.layout.controlGuess);
        plan = new Plan(model, model.problem().newResult());
        mpc = new Mpc(model, settings);
    }

    /**
     * Sets the time from a measurement until its command takes effect, in seconds. The default is 0. Each step then
     * plans from the state that is predicted for that moment, under the commands already sent. Until the first command
     * takes effect, the model's {@link ControlModel.Builder#controlGuess control guess} is assumed to act.
     *
     * @throws IllegalArgumentException if the time is not from 0 to 1e6 seconds
     */
    public void setLatency(double seconds) {
        latency = Checks.delay(seconds);
    }

    /**
     * Sets the model's shared parameters for later steps. The values are copied. Those that the filter estimates are
     * ignored.
     *
     * @throws IllegalArgumentException unless there is one number for each shared parameter, below 1e15 in magnitude
     */
    public void setParameters(double... values) {
        motion.setParameters(values);
        mpc.setParameters(values);
        if (filter != null) {
            filter.setParameters(values);
        }
    }

    /**
     * Computes the controls for this control period. A failed solve does not throw; see {@link ModelCommand#status()}.
     *
     * <p>With a filter, a missing measurement is given as NaN. If there is no new one for longer than
     * {@link ControlSettings#STATE_TIMEOUT}, the controller brakes with the reason {@code stale_state}. Passing the
     * same array object again with unchanged values does not count as a new measurement.
     *
     * @param measured the model's whole state or, with a filter, one value for each output of its measurement function
     * @param target gives the stage parameters over the horizon
     * @throws IllegalArgumentException if the measurements or the target's values have the wrong length, or the state
     *     or the target's present values are not numbers below 1e15 in magnitude
     */
    @Override
    public ModelCommand step(double[] measured, Target target) {
        double now = periods * period();
        if (filter != null) {
            measuredAt = isNew(measured) && !Arrays.stream(measured).allMatch(Double::isNaN) ? now : measuredAt;
            if (now - measuredAt > settings.get(ControlSettings.STATE_TIMEOUT)) {
                return brake(null, "stale_state");
            }
        }
        double[] present = target.at(now);
        motion.setStageParameters(present);
        double[][] state = {filter == null ? measured : estimate(filter, measured, present)};
        Checks.usable("the state", state[0], model.layout.states);
        sent.replay(now, now + latency, (controls, seconds) -> state[0] = motion.advance(state[0], controls, seconds));
        List<double[]> reference = aim(target);
        mpc.step(state[0], plan);
        boolean planned = plan.status() != ControlStatus.BRAKING;
        List<double[]> predicted = IntStream.range(0, planned ? plan.steps() + 1 : 0)
                .mapToObj(k -> IntStream.range(0, model.layout.states)
                        .mapToDouble(i -> plan.state(k, i))
                        .toArray())
                .toList();
        return send(new ModelCommand(
                plan.controls(),
                plan.status(),
                plan.result().status().toString(),
                plan.result().iterations(),
                predicted,
                planned ? reference : List.of()));
    }

    /**
     * With {@link ControlSettings#REAL_TIME_ITERATION}, linearizes along the last plan for the next step. That step
     * uses the work if its target gives the same values, and no parameter has changed.
     *
     * @throws IllegalArgumentException if the target's values have the wrong length
     */
    @Override
    public void prepare(Target target) {
        if (settings.get(ControlSettings.REAL_TIME_ITERATION)) {
            aim(target);
            mpc.prepare();
        }
    }

    /**
     * Discards the last plan, and returns the model's safe controls, as far as their bounds and rate bounds allow. A
     * filter still advances by one period, and uses the measurements if they are valid.
     *
     * @param measured the measurements, or null if there are none
     * @param reason the text that the command's {@code reason()} returns
     */
    @Override
    public ModelCommand brake(double @Nullable [] measured, String reason) {
        if (filter != null) {
            catchUp(filter);
            try {
                if (measured != null) {
                    update(filter, measured);
                }
            } catch (IllegalArgumentException e) {
                lastMeasured = new double[0]; // braking must not fail, and the next step will report the cause
            }
        }
        return send(new ModelCommand(mpc.applySafeControls(), ControlStatus.BRAKING, reason, 0, List.of(), List.of()));
    }

    @Override
    public Settings settings() {
        return settings;
    }

    /**
     * Solves sample problems until the JIT compiler has brought a step to full speed. They start from the filter's
     * estimate or, without a filter, from the zero state.
     */
    @Override
    public void warmUp() {
        double[] state = filter == null ? new double[model.layout.states] : filter.state();
        mpc.warmUp(state);
        try (ModelController spare = new ModelController(model, settings, filter)) {
            spare.setLatency(latency);
            spare.mpc.setParameters(Arrays.copyOf(motion.parameters, model.layout.parameters));
            spare.rehearse(filter == null ? state : filter.sensor.evaluator().value(state));
        }
    }

    @Override
    public void close() {
        mpc.close();
    }

    private double[] estimate(ExtendedKalmanFilter estimator, double[] measured, double[] stageParameters) {
        catchUp(estimator);
        estimator.setStageParameters(stageParameters);
        update(estimator, measured);
        motion.setParameters(estimator.parameters());
        mpc.setParameters(estimator.parameters());
        return estimator.state();
    }

    /**
     * Noise can carry an estimate to where the model is not defined. It then stays until a measurement brings it back.
     */
    private void catchUp(ExtendedKalmanFilter estimator) {
        double from = estimatedAt;
        estimatedAt = periods * period();
        sent.replay(from, estimatedAt, estimator::predictIfDefined);
    }

    /** Steps until the JIT has compiled what this class and the filter add to a step. The filter is left as it was. */
    private void rehearse(double[] measured) {
        int from = model.layout.parameters + 1;
        Target target = Target.constant(
                Arrays.copyOfRange(model.layout.firstParameters, from, from + model.layout.stageParameters));
        Runnable restore = filter == null ? () -> {} : filter.remember();
        boolean builtin = settings.get(ControlSettings.SOLVER) == SolverKind.BUILTIN;
        try {
            WarmUp.repeat(
                    () -> {
                        restore.run();
                        prepare(target);
                        step(measured.clone(), target);
                        return 1;
                    },
                    Duration.ofMillis(100),
                    Duration.ofMillis(builtin ? 1000 : 1));
        } catch (IllegalArgumentException e) {
            // The model is not defined at the sample state, which says nothing about the real ones.
        } finally {
            restore.run();
        }
    }

    /** Gives the next step its stage parameters, and returns them. */
    private List<double[]> aim(Target target) {
        double from = periods * period() + latency;
        List<double[]> reference = IntStream.rangeClosed(0, model.steps())
                .mapToObj(k -> target.at(from + model.time(k)).clone())
                .toList();
        for (int k = 0; k < reference.size(); k++) {
            mpc.setStageParameters(k, reference.get(k));
        }
        return reference;
    }

    private boolean isNew(double[] measured) {
        return measured != lastMeasured || !Arrays.equals(measured, lastValues);
    }

    private void update(ExtendedKalmanFilter estimator, double[] measured) {
        if (isNew(measured)) {
            estimator.update(measured);
            lastMeasured = measured;
            lastValues = measured.clone();
        }
    }

    private ModelCommand send(ModelCommand command) {
        double now = periods++ * period();
        sent.replay(now, now, (controls, seconds) -> {}); // which drops the commands that have had their time
        sent.send(now + latency, command.controls());
        return command;
    }
}
