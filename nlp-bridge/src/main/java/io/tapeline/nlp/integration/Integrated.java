package io.tapeline.nlp.integration;

import io.tapeline.ad.Ad;
import java.util.function.Function;

/**
 * Dynamics that a staged problem integrates by a loop. As a function, it gives only what is added to the integrated
 * states: 0 for those, and the next values of the states that follow them.
 *
 * @param <S> the type of a stage
 */
public record Integrated<S>(ContinuousDynamics dynamics, Function<S, Ad[]> rest) implements Function<S, Ad[]> {
    @Override
    public Ad[] apply(S stage) {
        return rest.apply(stage);
    }
}
