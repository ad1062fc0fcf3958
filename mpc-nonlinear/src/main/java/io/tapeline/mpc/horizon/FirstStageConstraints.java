package io.tapeline.mpc.horizon;

import io.tapeline.ad.Kernel;
import io.tapeline.ad.Tape;
import io.tapeline.mpc.support.Interval;
import io.tapeline.nlp.Result;
import java.util.List;

/**
 * The hard constraints on the controls that are applied now. A real-time iteration meets them only to first order,
 * which after a large change is not enough.
 */
public final class FirstStageConstraints {
    /** A constraint may be broken by this share of its limit, or of 1. */
    private static final double TOLERANCE = 1e-3;

    /** The tape's inputs and parameters are those of a stage. It has an output for each range. */
    public record Recorded(Tape tape, List<Interval> ranges) {}

    private final Kernel kernel;
    private final List<Interval> ranges;
    private final double[] stage;
    private final double[] stageParameters;
    private final double[] values;

    public FirstStageConstraints(Recorded recorded) {
        kernel = recorded.tape.compile();
        ranges = recorded.ranges;
        stage = new double[recorded.tape.inputCount()];
        stageParameters = new double[recorded.tape.parameterCount()];
        values = new double[ranges.size()];
    }

    /** The problem's parameters start with those of its first stage. */
    public boolean hold(Result result, double[] parameters) {
        for (int j = 0; j < stage.length; j++) {
            stage[j] = result.variable(j);
        }
        System.arraycopy(parameters, 0, stageParameters, 0, stageParameters.length);
        kernel.setParameters(stageParameters);
        kernel.evaluate(stage, values);
        for (int i = 0; i < values.length; i++) {
            double nearest = ranges.get(i).clamp(values[i]);
            if (!(Math.abs(values[i] - nearest) <= TOLERANCE * Math.max(1, Math.abs(nearest)))) {
                return false;
            }
        }
        return true;
    }
}
