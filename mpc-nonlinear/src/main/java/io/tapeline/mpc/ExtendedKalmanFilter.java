package io.tapeline.mpc;

import io.tapeline.ad.Ad;
import io.tapeline.ad.Evaluator;
import io.tapeline.ad.Tape;
import io.tapeline.mpc.horizon.Propagator;
import io.tapeline.mpc.horizon.StageLayout;
import io.tapeline.mpc.support.Checks;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;

/**
 * An extended Kalman filter that estimates the state of a {@link ControlModel} from noisy measurements, with the
 * model's own dynamics and their exact derivatives. It can also estimate shared parameters as constant disturbances,
 * such as an unknown mass or wind, for offset-free control.
 *
 * <pre>{@code
 * // The model has two states and one control. Only state 0 is measured, with a standard deviation of 0.01.
 * ExtendedKalmanFilter filter = ExtendedKalmanFilter.builder(model, (x, p) -> new Ad[] {x[0]}, 0.01)
 *         .processNoise(0.1)
 *         .build(new double[] {0.5, 0}, 0.2);
 * filter.predict(new double[] {-1}, 0.05); // the control was -1 for 0.05 s
 * filter.update(0.49);
 * double[] estimate = filter.state();
 * }</pre>
 *
 * <p>Call {@link #predict} and {@link #update} in turn, or let a {@link ModelController} do so. Every noise is given as
 * a standard deviation, in the unit of the quantity that it disturbs. A filter is mutable, and is not safe for several
 * threads.
 */
public final class ExtendedKalmanFilter {
    final ControlModel model;

    /** From the state to the measurements. Its dynamic parameters are the model's shared ones. */
    final Tape sensor;

    private final int states;
    private final int[] disturbances;
    private final Propagator motion;
    private final double[] sensorNoise;
    private final double[] drift;
    private final RealMatrix firstCovariance;
    private final Evaluator step;
    private final Evaluator measure;

    /** The state, and then the disturbances. */
    private double[] estimate;

    private RealMatrix covariance;

    private ExtendedKalmanFilter(Builder given) {
        model = given.model;
        states = model.layout.states;
        sensor = given.sensor;
        sensorNoise = given.sensorNoise;
        disturbances = given.disturbances.keySet().stream().mapToInt(i -> i).toArray();
        motion = model.propagator();
        estimate = join(given.start, Arrays.stream(disturbances).mapToDouble(i -> motion.parameters[i]));
        drift = join(given.processNoise, given.disturbances.values().stream().mapToDouble(Disturbance::drift));
        covariance = MatrixUtils.createRealDiagonalMatrix(Arrays.stream(
                        join(given.spread, given.disturbances.values().stream().mapToDouble(Disturbance::spread)))
                .map(s -> s * s)
                .toArray());
        firstCovariance = covariance;
        int width = motion.stage.length;
        step = Tape.record(estimate, known(), (x, p) -> {
                    Ad[] stage = Arrays.copyOf(p, width);
                    System.arraycopy(x, 0, stage, 0, states);
                    Ad[] next = x.clone();
                    System.arraycopy(motion.tape().apply(stage, estimated(x, p, p.length - width)), 0, next, 0, states);
                    return next;
                })
                .evaluator();
        measure = Tape.record(
                        estimate,
                        known(),
                        (x, p) -> sensor.apply(Arrays.copyOf(x, states), estimated(x, p, model.layout.parameters)))
                .evaluator();
    }

    /**
     * Starts a filter for a model, and records its measurement function.
     *
     * @param sensor the measurement function, from the state and the shared parameters to the expected measurements
     * @param noise the standard deviation of each measurement, or one value for all. The noises are taken to be
     *     independent. The array is copied
     * @throws IllegalArgumentException if the number of standard deviations is wrong, or one is not above 0 and below
     *     1e15
     */
    public static Builder builder(ControlModel model, BinaryOperator<Ad[]> sensor, double... noise) {
        return new Builder(model, sensor, noise);
    }

    /**
     * Advances the estimate and its covariance over a time in which the controls were constant. The time is divided
     * into equal steps that are no longer than the model's time step.
     *
     * @param controls one value for each of the model's controls
     * @param seconds the elapsed time, from 0 to a million time steps
     * @throws IllegalArgumentException if the controls or the time are invalid, or the model gives no finite
     *     prediction. The estimate then stays as it was
     */
    public void predict(double[] controls, double seconds) {
        Checks.usable("the controls", controls, model.layout.controls);
        if (!(seconds >= 0 && seconds <= 1e6 * model.timeStep())) {
            throw new IllegalArgumentException(
                    "the time is " + seconds + ", but must be from 0 to a million time steps");
        }
        double[] next = estimate;
        RealMatrix spread = covariance;
        int steps = motion.divide(seconds);
        for (int k = 0; k < steps; k++) {
            motion.place(next, controls);
            step.setParameters(known());
            RealMatrix slope = new Array2DRowRealMatrix(step.jacobian(next), false);
            next = step.value(next).clone();
            spread = slope.multiply(spread).multiply(slope.transpose());
            for (int i = 0; i < drift.length; i++) {
                spread.addToEntry(i, i, drift[i] * drift[i] * seconds / steps);
            }
        }
        accept(next, spread, "the model's step");
    }

    /**
     * Corrects the estimate and its covariance with new measurements. The innovation is a plain difference, so unwrap
     * measured angles first.
     *
     * @param measurements one value for each output of the measurement function, with NaN for one that is missing
     * @throws IllegalArgumentException if the number of measurements is wrong, or an entry of the estimate would become
     *     NaN or reach 1e15 in magnitude. The estimate then stays as it was
     */
    public void update(double... measurements) {
        Checks.length("the measurements", measurements, sensorNoise.length);
        measure.setParameters(known());
        double[][] slopes = measure.jacobian(estimate);
        double[] expected = measure.value(estimate);
        RealVector change = new ArrayRealVector(estimate.length);
        RealMatrix spread = covariance;
        // Their noises are independent, so the measurements can be taken one at a time.
        for (int i = 0; i < measurements.length; i++) {
            if (!Double.isNaN(measurements[i])) {
                RealVector row = new ArrayRealVector(slopes[i], false);
                RealVector shared = spread.operate(row);
                double variance = sensorNoise[i] * sensorNoise[i];
                RealVector gain = shared.mapDivide(row.dotProduct(shared) + variance);
                change = change.add(gain.mapMultiply(measurements[i] - expected[i] - row.dotProduct(change)));
                // Joseph's form, (I − k h) P (I − k h)ᵀ + k r kᵀ, stays positive under rounding.
                RealMatrix half = spread.subtract(gain.outerProduct(shared));
                spread = half.subtract(
                        half.operate(row).subtract(gain.mapMultiply(variance)).outerProduct(gain));
            }
        }
        accept(
                change.add(new ArrayRealVector(estimate, false)).toArray(),
                spread,
                "the measurements " + Arrays.toString(measurements));
    }

    /** The estimated state, without the disturbances, as a new array. */
    public double[] state() {
        return Arrays.copyOf(estimate, states);
    }

    /**
     * All shared parameters of the model, with each disturbance at its estimate, as a new array. Pass it to
     * {@link Mpc#setParameters} to plan with the estimates.
     */
    public double[] parameters() {
        double[] all = Arrays.copyOf(motion.parameters, model.layout.parameters);
        for (int i = 0; i < disturbances.length; i++) {
            all[disturbances[i]] = estimate[states + i];
        }
        return all;
    }

    /**
     * The covariance of the estimate, as a new symmetric matrix. Its rows and columns are the states, followed by the
     * disturbances in the order of their parameter indices.
     */
    public double[][] covariance() {
        return covariance.getData();
    }

    /**
     * Sets the shared parameters that the dynamics and the measurement function use. The values are copied. Those of
     * estimated disturbances are ignored.
     *
     * @throws IllegalArgumentException unless there is one number for each shared parameter, below 1e15 in magnitude
     */
    public void setParameters(double... values) {
        motion.setParameters(values);
    }

    /**
     * Sets the stage parameters that the dynamics use in {@link #predict}. The values are copied. At first they are
     * those that the model was built with.
     *
     * @throws IllegalArgumentException unless there is one number for each stage parameter, below 1e15 in magnitude
     */
    public void setStageParameters(double... values) {
        motion.setStageParameters(values);
    }

    /** Where the model is not finite, the estimate stays, and becomes as uncertain as it was at the start. */
    void predictIfDefined(double[] controls, double seconds) {
        try {
            predict(controls, seconds);
        } catch (IllegalArgumentException e) {
            covariance = covariance.add(firstCovariance);
        }
    }

    /** Returns an action that brings back the present estimate, with the controls and parameters that led to it. */
    Runnable remember() {
        double[] mean = estimate;
        RealMatrix spread = covariance;
        double[] known = known();
        return () -> {
            estimate = mean;
            covariance = spread;
            System.arraycopy(known, 0, motion.stage, 0, motion.stage.length);
            System.arraycopy(known, motion.stage.length, motion.parameters, 0, motion.parameters.length);
        };
    }

    private void accept(double[] next, RealMatrix spread, String cause) {
        if (!Checks.isUsable(next) || !Double.isFinite(spread.getFrobeniusNorm())) {
            throw new IllegalArgumentException(
                    cause + " would leave no finite estimate, from " + Arrays.toString(estimate));
        }
        estimate = next;
        covariance = spread.add(spread.transpose()).scalarMultiply(0.5);
    }

    /** The dynamic parameters of both tapes: a stage's variables, and then its parameters. */
    private double[] known() {
        return join(motion.stage, Arrays.stream(motion.parameters));
    }

    /** So many of the stage's parameters, with the disturbances taken from the estimate. */
    private Ad[] estimated(Ad[] x, Ad[] known, int count) {
        Ad[] parameters = Arrays.copyOfRange(known, motion.stage.length, motion.stage.length + count);
        for (int i = 0; i < disturbances.length; i++) {
            parameters[disturbances[i]] = x[states + i];
        }
        return parameters;
    }

    private static double[] join(double[] first, DoubleStream rest) {
        return DoubleStream.concat(Arrays.stream(first), rest).toArray();
    }

    private record Disturbance(double spread, double drift) {}

    /**
     * Collects the noise model and the disturbances of an {@link ExtendedKalmanFilter}. Its setters change this builder
     * and return it. A builder is not safe for several threads.
     */
    public static final class Builder {
        private final ControlModel model;
        private final Tape sensor;
        private final double[] sensorNoise;
        private final Map<Integer, Disturbance> disturbances = new TreeMap<>();
        private double[] start = {};
        private double[] spread = {};
        private double[] processNoise;

        private Builder(ControlModel model, BinaryOperator<Ad[]> function, double[] noise) {
            this.model = model;
            StageLayout layout = model.layout;
            sensor = Tape.record(
                    new double[layout.states], Arrays.copyOf(layout.firstParameters, layout.parameters), function);
            sensorNoise = Checks.deviations("the measurements' noise", noise, sensor.outputCount());
            if (Arrays.stream(noise).anyMatch(each -> each == 0)) {
                throw new IllegalArgumentException(
                        "the measurements' noise must be above 0, but is " + Arrays.toString(noise));
            }
            processNoise = new double[layout.states];
        }

        /**
         * Sets the process noise: the standard deviation by which each state departs from the model in one second. Over
         * t seconds, it is √t times as large. The default is 0, which trusts the model fully.
         *
         * @param noise one value for each state, or one for all. The array is copied
         * @throws IllegalArgumentException if the number of values is wrong, or one is negative, NaN, or 1e15 or more
         */
        public Builder processNoise(double... noise) {
            processNoise = Checks.deviations("the process noise", noise, model.layout.states);
            return this;
        }

        /**
         * Makes the filter estimate a shared parameter as a random walk, starting from its value in the model.
         *
         * @param parameter the index among the model's shared parameters, from 0
         * @param spread the standard deviation of the initial value, in the parameter's unit
         * @param drift the standard deviation of the parameter's change in one second. With 0, the filter adapts ever
         *     more slowly
         * @throws IllegalArgumentException if there is no such parameter, or a standard deviation is negative, NaN, or
         *     1e15 or more
         */
        public Builder disturbance(int parameter, double spread, double drift) {
            Checks.deviations("a disturbance's spread and drift", new double[] {spread, drift}, 2);
            disturbances.put(
                    Checks.index("parameter", parameter, model.layout.parameters), new Disturbance(spread, drift));
            return this;
        }

        /**
         * Creates a filter with an initial estimate and a diagonal covariance. Both arrays are copied.
         *
         * @param state the initial estimate of each state
         * @param stateSpread the standard deviation of each entry of that estimate, or one value for all
         * @throws IllegalArgumentException if an array has the wrong length, a value is NaN or 1e15 or more in
         *     magnitude, or a standard deviation is negative
         */
        public ExtendedKalmanFilter build(double[] state, double... stateSpread) {
            Checks.usable("the state", state, model.layout.states);
            start = state;
            spread = Checks.deviations("the state's spread", stateSpread, state.length);
            return new ExtendedKalmanFilter(this);
        }
    }
}
