package io.tapeline.mpc.linear;

import io.tapeline.mpc.Command;
import io.tapeline.mpc.ControlStatus;
import java.util.Arrays;
import java.util.List;

/**
 * The output of a {@link LinearMpc} for one control period. Its inputs are always finite and within their bounds. A
 * command is immutable: every array that it returns is a copy.
 */
public final class VehicleCommand implements Command<double[]> {
    private final double[] inputs;
    private final ControlStatus status;
    private final String reason;
    private final int iterations;
    private final List<double[]> predicted;
    private final List<double[]> reference;

    VehicleCommand(
            double[] inputs,
            ControlStatus status,
            String reason,
            int iterations,
            List<double[]> predicted,
            List<double[]> reference) {
        this.inputs = inputs;
        this.status = status;
        this.reason = reason;
        this.iterations = iterations;
        this.predicted = predicted;
        this.reference = reference;
    }

    /** The inputs to apply now, in the order of {@link Vehicle#inputNames()}, as a new array. */
    public double[] inputs() {
        return inputs.clone();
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
        return predicted.stream().map(double[]::clone).toList();
    }

    @Override
    public List<double[]> reference() {
        return reference.stream().map(double[]::clone).toList();
    }

    @Override
    public String toString() {
        return status + " (" + reason + "): " + Arrays.toString(inputs);
    }
}
