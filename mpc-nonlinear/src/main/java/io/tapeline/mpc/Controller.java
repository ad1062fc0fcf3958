package io.tapeline.mpc;

import org.jspecify.annotations.Nullable;

/**
 * Steers a vehicle along a path. It remembers its last plan and commands, so it serves one vehicle and one thread. Call
 * {@link #step} or {@link #brake} once every {@link #period()}, or let a {@link ControlLoop} do so.
 *
 * @param <S> the vehicle's state
 * @param <P> the path
 * @param <C> the command
 */
public interface Controller<S, P, C extends Command<S>> extends AutoCloseable {
    /** The command for the vehicle as measured now. A failed solve does not throw. */
    C step(S state, P path);

    /** The command that brings the vehicle to rest. The state is null if it is unknown. The last plan is dropped. */
    C brake(@Nullable S state, String reason);

    /** The settings that it was made with, the {@link ControlSettings} among them. */
    Settings settings();

    /** The time between calls, in seconds. */
    default double period() {
        return 1 / settings().get(ControlSettings.RUNTIME_FREQUENCY);
    }

    /** Returns once steps run at full speed. Call it before the first. */
    void warmUp();

    /** Frees the solver. */
    @Override
    void close();
}
