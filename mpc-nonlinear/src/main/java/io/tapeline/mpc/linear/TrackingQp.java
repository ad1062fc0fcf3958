package io.tapeline.mpc.linear;

import static io.tapeline.ad.AdMath.pow;

import io.tapeline.ad.Ad;
import io.tapeline.mpc.ControlModel;
import io.tapeline.mpc.ControlStage;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The quadratic program in the errors e = x − r from a reference: e' = A e + B (u − u_r) + c. It is recorded once for
 * each size. Errors stay small and continuous where coordinates are large or an angle wraps.
 *
 * <p>The shared parameters are Q, P, R_u, R_delta and u_r. Those of a stage are c and then the rows of (A B).
 */
record TrackingQp(int states, int inputs) {
    private static final Map<TrackingQp, ControlModel> MODELS = new ConcurrentHashMap<>();

    ControlModel model() {
        return MODELS.computeIfAbsent(
                this,
                size -> ControlModel.discrete(states, inputs, this::next)
                        .parameters(new double[referenceInputs() + inputs])
                        .stageParameters(new double[stageParameterCount()])
                        .cost(this::cost)
                        .terminalCost(stage -> weighted(stage.states(), stage.parameters(), states))
                        .build(1, 1));
    }

    int stageParameterCount() {
        return states * (1 + states + inputs);
    }

    /** Where u_r starts among the shared parameters. */
    int referenceInputs() {
        return 2 * (states + inputs);
    }

    private Ad[] next(ControlStage stage) {
        Ad[] errors = Stream.concat(Arrays.stream(stage.states()), Arrays.stream(inputErrors(stage)))
                .toArray(Ad[]::new);
        Ad[] own = stage.stageParameters();
        Ad[] next = Arrays.copyOf(own, states);
        for (int i = 0; i < states; i++) {
            for (int j = 0; j < errors.length; j++) {
                next[i] = next[i].plus(own[states + i * errors.length + j].times(errors[j]));
            }
        }
        return next;
    }

    private Ad cost(ControlStage stage) {
        Ad[] p = stage.parameters();
        Ad[] changes = IntStream.range(0, inputs).mapToObj(stage::change).toArray(Ad[]::new);
        return weighted(stage.states(), p, 0)
                .plus(weighted(inputErrors(stage), p, 2 * states))
                .plus(weighted(changes, p, 2 * states + inputs));
    }

    private Ad[] inputErrors(ControlStage stage) {
        Ad[] errors = stage.controls();
        Arrays.setAll(errors, i -> errors[i].minus(stage.parameters()[referenceInputs() + i]));
        return errors;
    }

    private static Ad weighted(Ad[] errors, Ad[] weights, int first) {
        Ad sum = Ad.constant(0);
        for (int i = 0; i < errors.length; i++) {
            sum = sum.plus(weights[first + i].times(pow(errors[i], 2)));
        }
        return sum;
    }
}
