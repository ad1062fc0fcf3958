package io.tapeline.mpc;

import java.util.List;

/**
 * What the answers of all controllers have in common.
 *
 * @param <S> the vehicle's state
 */
public interface Command<S> {
    /** Whether this comes from a fresh plan or is a fallback. */
    ControlStatus status();

    /** The solver's {@link io.tapeline.nlp.Status} as text, or the reason for braking. */
    String reason();

    /** The iterations of the last solve. */
    int iterations();

    /** The states that the plan expects, from when this command takes effect; none when braking. */
    List<S> predicted();

    /** The states that the controller aimed for; none when braking. */
    List<S> reference();
}
