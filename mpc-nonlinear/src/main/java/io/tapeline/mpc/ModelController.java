package io.tapeline.mpc;

import io.tapeline.mpc.horizon.Propagator;
import io.tapeline.mpc.support.Checks;
import io.tapeline.mpc.support.DelayLine;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Makes any {@link ControlModel} a {@link Controller}, for a {@link ControlLoop} or a {@link ModelSimulation}. Its
 * "state" is what is measured: the model's state, or with a filter that filter's measurements. Its "path" is a
 * {@link Target}. When it brakes, it gives the model's {@link ControlModel.Builder#safeControls safe controls}.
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

    /** The last time at which not every measurement was missing. */
    private double measuredAt;

    // A control loop hands the same array in again until there is a new measurement.
    private double[] lastMeasured = {};
    private double[] lastValues = {};

    /** For a model whose whole state is measured. Takes {@link ControlSettings}. */
    public ModelController(ControlModel model, Settings settings) {
        this(model, settings, null);
    }

    /** For the filter's model. The controller runs the filter, and plans with its state and its parameters. */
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
     * Sets the time from a measurement until its command acts, in seconds; it is 0 at first. Each step then plans from
     * where the commands on their way will have brought the state. Before the first, the model's guess is taken to act.
     */
    public void setLatency(double seconds) {
        latency = Checks.delay(seconds);
    }

    /** Sets the model's shared parameters, but for those that the filter estimates. */
    public void setParameters(double... values) {
        motion.setParameters(values);
        mpc.setParameters(values);
        if (filter != null) {
            filter.setParameters(values);
        }
    }

    @Override
    public ModelCommand step(double[] measured, Target target) {
        double now = periods * period();
        if (filter != null) {
            measuredAt = Arrays.stream(measured).allMatch(Double::isNaN) ? measuredAt : now;
            if (now - measuredAt > settings.get(ControlSettings.STATE_TIMEOUT)) {
                return brake(null, "stale_state");
            }
        }
        double[] present = target.at(now);
        motion.setStageParameters(present);
        double[][] state = {filter == null ? measured : estimate(filter, measured, present)};
        Checks.usable("the state", state[0], model.layout.states);
        sent.replay(now, now + latency, (controls, seconds) -> state[0] = motion.advance(state[0], controls, seconds));
        List<double[]> reference = IntStream.rangeClosed(0, model.steps())
                .mapToObj(k -> target.at(now + latency + k * model.timeStep()).clone())
                .toList();
        for (int k = 0; k < reference.size(); k++) {
            mpc.setStageParameters(k, reference.get(k));
        }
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

    /** Warms up near the filter's estimate, or else near the state 0. */
    @Override
    public void warmUp() {
        mpc.warmUp(filter == null ? new double[model.layout.states] : filter.state());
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

    private void update(ExtendedKalmanFilter estimator, double[] measured) {
        if (measured != lastMeasured || !Arrays.equals(measured, lastValues)) {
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
