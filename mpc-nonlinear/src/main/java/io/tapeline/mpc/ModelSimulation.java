package io.tapeline.mpc;

import io.tapeline.ad.Evaluator;
import io.tapeline.mpc.horizon.Propagator;
import io.tapeline.mpc.horizon.StageLayout;
import io.tapeline.mpc.support.Checks;
import io.tapeline.mpc.support.DelayLine;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * Runs a {@link ModelController} against a plant that may differ from its model, with noise and delay. The plant is a
 * {@link ControlModel} too, of which only the dynamics count. It has the same controls, and its state starts with the
 * controller's, so it may have further states such as a motor's lag. Simulated time does not depend on how long a solve
 * takes, so a run can be repeated exactly.
 */
public final class ModelSimulation {
    private static final int MAX_PERIODS = 1_000_000;

    private final ControlModel plant;
    private final double[] start;
    private double[] parameters;
    private double[] noise = {0};
    private long seed = 1;
    private double delay;

    /** For a plant and its state at the start. */
    public ModelSimulation(ControlModel plant, double... start) {
        Checks.usable("the plant's state", start, plant.layout.states);
        this.plant = plant;
        this.start = start.clone();
        parameters = Arrays.copyOf(plant.layout.firstParameters, plant.layout.parameters);
    }

    /** The plant's true shared parameters, in place of those that it was built with. */
    public ModelSimulation parameters(double... values) {
        Checks.usable("the plant's parameters", values, parameters.length);
        parameters = values.clone();
        return this;
    }

    /** The standard deviation of the Gaussian noise on each measurement, or one for all. There is none by default. */
    public ModelSimulation noise(double... deviations) {
        noise = Checks.deviations("the noise", deviations, deviations.length);
        return this;
    }

    /** The seed of the noise, by default 1. */
    public ModelSimulation seed(long value) {
        seed = value;
        return this;
    }

    /**
     * The true time from a measurement until its command acts, in seconds. Until the first does, the controls are the
     * guess of the controller's model.
     */
    public ModelSimulation delay(double seconds) {
        delay = Checks.delay(seconds);
        return this;
    }

    /**
     * Runs a fresh controller for some seconds, which may be up to a million periods. The run ends early if the plant's
     * state stops being finite. A plant with as many stage parameters as the controller's model gets the target's.
     */
    public History run(ModelController controller, Target target, double seconds) {
        StageLayout layout = controller.model.layout;
        double period = controller.period();
        check(layout, seconds, period);
        Propagator motion = plant.propagator();
        motion.setParameters(parameters);
        UnaryOperator<double[]> sensor = sensor(controller);
        DelayLine sent = new DelayLine(layout.controlGuess);
        List<History.Step> steps = new ArrayList<>();
        double[][] state = {start};
        while (steps.size() < seconds / period - 1e-9 && Checks.isUsable(state[0])) {
            double time = steps.size() * period;
            double[] measured = sensor.apply(Arrays.copyOf(state[0], layout.states));
            long startedAt = System.nanoTime();
            ModelCommand command = controller.step(measured, target);
            steps.add(new History.Step(
                    time,
                    state[0],
                    command.controls(),
                    command.status(),
                    command.reason(),
                    (System.nanoTime() - startedAt) * 1e-9));
            if (plant.layout.stageParameters == layout.stageParameters) {
                motion.setStageParameters(target.at(time));
            }
            sent.send(time + delay, command.controls());
            sent.replay(time, time + period, (controls, span) -> state[0] = motion.advance(state[0], controls, span));
        }
        return new History(
                steps,
                Checks.isUsable(state[0]),
                layout.stateBounds,
                IntStream.range(0, layout.controls)
                        .mapToObj(controller.mpc::controlBounds)
                        .toList());
    }

    private void check(StageLayout layout, double seconds, double period) {
        if (plant.layout.controls != layout.controls || plant.layout.states < layout.states) {
            throw new IllegalArgumentException("the plant has " + plant.layout.states + " states and "
                    + plant.layout.controls + " controls, but needs at least the controller's " + layout.states
                    + " and just its " + layout.controls);
        }
        if (!(seconds >= period && seconds <= MAX_PERIODS * period)) {
            throw new IllegalArgumentException(
                    "the run is " + seconds + " s long, but must have from 1 to a million periods of " + period + " s");
        }
    }

    /** The sensor has the plant's parameters, if that has as many as the controller's model. */
    private UnaryOperator<double[]> sensor(ModelController controller) {
        ExtendedKalmanFilter filter = controller.filter;
        Evaluator exact = filter == null ? null : filter.sensor.evaluator();
        if (exact != null && parameters.length == controller.model.layout.parameters) {
            exact.setParameters(parameters);
        }
        double[] deviations = Checks.deviations(
                "the noise", noise, filter == null ? controller.model.layout.states : filter.sensor.outputCount());
        Random random = new Random(seed);
        return state -> {
            double[] measured = exact == null ? state : exact.value(state).clone();
            Arrays.setAll(measured, i -> measured[i] + deviations[i] * random.nextGaussian());
            return measured;
        };
    }
}
