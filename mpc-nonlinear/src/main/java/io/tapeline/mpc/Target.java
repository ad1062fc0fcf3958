package io.tapeline.mpc;

/** What a {@link ModelController} is to follow, as its model's stage parameters over time. */
@FunctionalInterface
public interface Target {
    /** The stage parameters at a time, in seconds since the controller's first period. */
    double[] at(double time);

    /** The same values at all times. For a model without stage parameters, give none. */
    static Target constant(double... values) {
        double[] kept = values.clone();
        return time -> kept.clone();
    }
}
