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
 * Simulates a {@link ModelController} in closed loop with a plant that may differ from its model, with measurement
 * noise and delay.
 *
 * <pre>{@code
 * // The model has two states and no stage parameters, and also serves as the plant.
 * try (ModelController controller = new ModelController(model, ControlSettings.defaults(20))) {
 *     History history = new ModelSimulation(model, 0.5, 0)
 *             .noise(0.001)
 *             .run(controller, Target.constant(), 5); // 5 s
 *     double[] last = history.state(history.size() - 1);
 * }
 * }</pre>
 *
 * <p>The plant is a {@link ControlModel} of which only the dynamics are used. It must have the same controls as the
 * controller's model. Its state must start with that model's state, and may have further entries such as a motor's lag.
 * Simulated time does not depend on how long a solve takes, so a run can be repeated exactly unless the controller has
 * a time limit.
 *
 * <p>Each setter changes this simulation and returns it. A simulation is not safe for several threads.
 */
public final class ModelSimulation {
    private static final int MAX_PERIODS = 1_000_000;

    private final ControlModel plant;
    private final double[] start;
    private double[] parameters;
    private double[] noise = {0};
    private long seed = 1;
    private double delay;

    /**
     * Creates a simulation of a plant, without noise or delay.
     *
     * @param start the plant's initial state. The array is copied
     * @throws IllegalArgumentException unless there is one number for each state of the plant, below 1e15 in magnitude
     */
    public ModelSimulation(ControlModel plant, double... start) {
        Checks.usable("the plant's state", start, plant.layout.states);
        this.plant = plant;
        this.start = start.clone();
        parameters = Arrays.copyOf(plant.layout.firstParameters, plant.layout.parameters);
    }

    /**
     * Sets the plant's true shared parameters, in place of those that it was built with. The array is copied. A
     * filter's measurement function is simulated with them too, if the controller's model has as many.
     *
     * @throws IllegalArgumentException unless there is one number for each shared parameter of the plant, below 1e15 in
     *     magnitude
     */
    public ModelSimulation parameters(double... values) {
        Checks.usable("the plant's parameters", values, parameters.length);
        parameters = values.clone();
        return this;
    }

    /**
     * Sets the standard deviations of the Gaussian measurement noise. There is no noise by default.
     *
     * @param deviations one value for each measurement, in that measurement's unit, or one for all. The array is
     *     copied, and {@link #run} checks its length
     * @throws IllegalArgumentException if a value is negative, NaN, or 1e15 or more
     */
    public ModelSimulation noise(double... deviations) {
        noise = Checks.deviations("the noise", deviations, deviations.length);
        return this;
    }

    /** Sets the seed from which each run draws its noise. The default is 1. */
    public ModelSimulation seed(long value) {
        seed = value;
        return this;
    }

    /**
     * Sets the true time from a measurement until its command takes effect, in seconds. The default is 0. Until the
     * first command takes effect, the plant gets the control guess of the controller's model. The controller
     * compensates only for what {@link ModelController#setLatency} tells it.
     *
     * @throws IllegalArgumentException if the time is not from 0 to 1e6 seconds
     */
    public ModelSimulation delay(double seconds) {
        delay = Checks.delay(seconds);
        return this;
    }

    /**
     * Runs the closed loop from the initial state, and returns its history. The run ends early if the plant's state
     * becomes NaN or reaches 1e15 in magnitude.
     *
     * @param controller a controller that has made no step yet. It is not closed
     * @param target what the controller follows. The plant gets its values too, if it has as many stage parameters as
     *     the controller's model
     * @param seconds the simulated time, from one to a million control periods
     * @throws IllegalArgumentException if the time is out of range, the plant has fewer states or another number of
     *     controls than the controller's model, or the noise has the wrong length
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
            double[] present = target.at(time);
            long startedAt = System.nanoTime();
            ModelCommand command = controller.step(measured, target);
            steps.add(new History.Step(
                    time,
                    state[0],
                    command.controls(),
                    present.clone(),
                    command.status(),
                    command.reason(),
                    (System.nanoTime() - startedAt) * 1e-9));
            if (plant.layout.stageParameters == layout.stageParameters) {
                motion.setStageParameters(present);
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
