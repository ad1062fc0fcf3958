package io.tapeline.mpc;

import java.util.Arrays;
import java.util.List;

/**
 * The output of a {@link ModelController} for one control period. Its {@link #reference()} holds the stage parameters
 * that the {@link Target} gave for stages 0 to N, and not states.
 *
 * <p>The controller does not change a command after returning it. The arrays in its two lists are not copied for each
 * caller, so do not change them if the command is shared.
 */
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

    /** The controls to apply, as a new array. They are always within their bounds and rate bounds. */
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
