package io.tapeline.mpc;

import org.jspecify.annotations.Nullable;

/**
 * A feedback controller that steers a vehicle along a path. Call {@link #step} or {@link #brake} exactly once in each
 * {@link #period()}, or let a {@link ControlLoop} do so.
 *
 * <p>A controller remembers its last plan and commands, so it serves one vehicle, and is not safe for several threads.
 * Close it to free its solver.
 *
 * @param <S> the vehicle's state
 * @param <P> the path
 * @param <C> the command
 */
public interface Controller<S, P, C extends Command<S>> extends AutoCloseable {
    /**
     * Computes the command for this control period from the measured state. A failed solve does not throw:
     * {@link Command#status()} then says that the command follows the previous plan, or brakes.
     *
     * @throws IllegalArgumentException if the state is invalid, such as an array of the wrong length
     */
    C step(S state, P path);

    /**
     * Computes a command that brings the vehicle to rest, in place of this period's {@link #step}. The last plan is
     * discarded, so the next step is a cold start.
     *
     * @param state the measured state, or null if it is unknown
     * @param reason the text that the command's {@link Command#reason()} returns
     */
    C brake(@Nullable S state, String reason);

    /**
     * Does the part of the next {@link #step} that needs no measurement, so that its command follows the measurement
     * sooner. Calling this is optional, and {@link ControlLoop#run} does so while it waits. By default it does nothing.
     *
     * @param path the path that the next step will probably be given
     */
    default void prepare(P path) {}

    /** The settings that this controller was created with, which include the {@link ControlSettings}. */
    Settings settings();

    /** The control period in seconds, which is the reciprocal of {@link ControlSettings#RUNTIME_FREQUENCY}. */
    default double period() {
        return 1 / settings().get(ControlSettings.RUNTIME_FREQUENCY);
    }

    /**
     * Solves sample problems until the JIT compiler has brought a step to full speed. This is optional; call it before
     * the first step if that step has a deadline.
     */
    void warmUp();

    /** Frees the solver, and any native memory that it holds. */
    @Override
    void close();
}
