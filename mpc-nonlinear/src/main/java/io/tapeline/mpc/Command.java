package io.tapeline.mpc;

import java.util.List;

/**
 * The output of a {@link Controller} for one control period: its status and the trajectories behind it. Each
 * implementation adds the values to send to the actuators.
 *
 * @param <S> the vehicle's state
 */
public interface Command<S> {
    /** Whether this comes from a fresh plan or is a fallback. */
    ControlStatus status();

    /** The solver's {@link io.tapeline.nlp.Status} as text, or the reason for braking, such as {@code stale_state}. */
    String reason();

    /** The number of iterations of all this period's solves. It is 0 for a command from {@link Controller#brake}. */
    int iterations();

    /**
     * The states that the plan predicts, one for each stage. A fresh plan starts when this command takes effect. The
     * list is unmodifiable, and is empty when braking.
     */
    List<S> predicted();

    /**
     * The reference states that the controller tracked, one for each stage. The list is unmodifiable, and is empty when
     * braking.
     */
    List<S> reference();
}
