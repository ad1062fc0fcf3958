package io.tapeline.mpc;

import java.util.Arrays;
import java.util.List;

/** The answer of a {@link ModelController}. Its reference is the {@link Target} at each stage. */
public final class ModelCommand implements Command<double[]> {
    private final double[] controls;
    private final ControlStatus status;
    private final String reason;
    private final int iterations;
    private final List<double[]> predicted;
    private final List<double[]> reference;

    ModelCommand(
            double[] controls,
            ControlStatus status,
            String reason,
            int iterations,
            List<double[]> predicted,
            List<double[]> reference) {
        this.controls = controls;
        this.status = status;
        this.reason = reason;
        this.iterations = iterations;
        this.predicted = predicted;
        this.reference = reference;
    }

    /** The controls to apply. They are always within their limits. */
    public double[] controls() {
        return controls.clone();
    }

    @Override
    public ControlStatus status() {
        return status;
    }

    @Override
    public String reason() {
        return reason;
    }

    @Override
    public int iterations() {
        return iterations;
    }

    @Override
    public List<double[]> predicted() {
        return predicted;
    }

    @Override
    public List<double[]> reference() {
        return reference;
    }

    @Override
    public String toString() {
        return status + " (" + reason + "): " + Arrays.toString(controls);
    }
}
