package io.tapeline.mpc;

/**
 * The reference that a {@link ModelController} follows, given as the model's stage parameters over time. In each step,
 * the controller samples it at the present time and at every stage of the horizon, on the calling thread.
 *
 * <pre>{@code
 * Target circle = time -> new double[] {Math.cos(time), Math.sin(time)};
 * Target setPoint = Target.constant(1, -1);
 * }</pre>
 */
@FunctionalInterface
public interface Target {
    /**
     * The stage parameters at a time, one value for each that the model declares. The controller copies the array.
     *
     * @param time the seconds since the controller's first period. Successive calls may go back in time
     */
    double[] at(double time);

    /**
     * A target with the same values at all times. The array is copied. For a model without stage parameters, pass no
     * values.
     */
    static Target constant(double... values) {
        double[] kept = values.clone();
        return time -> kept.clone();
    }
}
