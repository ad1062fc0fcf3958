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
 * Estimates the state of a {@link ControlModel} from noisy measurements of some of it, with the model's own dynamics
 * and their exact derivatives. It can also estimate shared parameters of the model as constant disturbances, such as an
 * unknown mass or wind. A controller that plans with those estimates has no lasting error.
 *
 * <p>Call {@link #predict} and {@link #update} in turn, or let a {@link ModelController} do so. Noise is given by
 * standard deviations, in the units of what it disturbs; one number stands for the same in every entry. A filter serves
 * one thread.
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
     * Starts a filter for a model.
     *
     * @param sensor from the state and the shared parameters to what is measured
     * @param noise of each measurement, above 0
     */
    public static Builder builder(ControlModel model, BinaryOperator<Ad[]> sensor, double... noise) {
        return new Builder(model, sensor, noise);
    }

    /**
     * Moves the estimate on by some time, in seconds, during which the controls were held.
     *
     * @throws IllegalArgumentException if the model is not finite there. The estimate then stays as it was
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
     * Corrects the estimate by measurements. One that is missing this time is given as NaN.
     *
     * @throws IllegalArgumentException if a measurement is infinite or huge. The estimate then stays as it was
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

    /** The estimated state. */
    public double[] state() {
        return Arrays.copyOf(estimate, states);
    }

    /** The model's shared parameters, with each disturbance at its estimate: what {@link Mpc#setParameters} takes. */
    public double[] parameters() {
        double[] all = Arrays.copyOf(motion.parameters, model.layout.parameters);
        for (int i = 0; i < disturbances.length; i++) {
            all[disturbances[i]] = estimate[states + i];
        }
        return all;
    }

    /** The covariance of the estimate: of the state, and then of the disturbances in the order of their parameters. */
    public double[][] covariance() {
        return covariance.getData();
    }

    /** Sets the shared parameters. The values of the disturbances are ignored. */
    public void setParameters(double... values) {
        motion.setParameters(values);
    }

    /** Sets the stage parameters that the dynamics get. */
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

    /** Gathers what a filter assumes. */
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
         * How far each state strays from the model in one second; over t seconds it is √t times that. It is 0 by
         * default, which trusts the model fully.
         */
        public Builder processNoise(double... noise) {
            processNoise = Checks.deviations("the process noise", noise, model.layout.states);
            return this;
        }

        /**
         * Estimates a shared parameter too, starting from its value in the model.
         *
         * @param spread how far off that value may be
         * @param drift how far the parameter may wander in one second. With 0, the filter adapts ever more slowly
         */
        public Builder disturbance(int parameter, double spread, double drift) {
            Checks.deviations("a disturbance's spread and drift", new double[] {spread, drift}, 2);
            disturbances.put(
                    Checks.index("parameter", parameter, model.layout.parameters), new Disturbance(spread, drift));
            return this;
        }

        /** A new filter, given the first estimate of the state and how far off each of its entries may be. */
        public ExtendedKalmanFilter build(double[] state, double... stateSpread) {
            Checks.usable("the state", state, model.layout.states);
            start = state;
            spread = Checks.deviations("the state's spread", stateSpread, state.length);
            return new ExtendedKalmanFilter(this);
        }
    }
}
