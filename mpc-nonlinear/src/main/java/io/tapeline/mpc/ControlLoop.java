package io.tapeline.mpc;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Runs a controller on the latest state and path, and knows no transport. Any thread may call the setters; one thread
 * calls {@link #run}, or {@link #tick} from a timer of its own.
 *
 * <p>The loop brakes with the reason {@code emergency_stop}, {@code no_state}, {@code stale_state}, {@code bad_state}
 * or {@code no_path}, and goes on by itself once the cause is gone. The controller brakes after repeated failed solves.
 *
 * @param <S> the vehicle's state
 * @param <P> the path
 * @param <C> the command
 */
public final class ControlLoop<S, P, C extends Command<S>> {
    /**
     * The outcome of one period.
     *
     * @param command what the controller answered
     * @param publish whether to send it to the vehicle; if not, it is for display alone
     * @param solveSeconds the wall-clock time of the controller's whole step
     * @param <C> the command
     */
    public record Tick<C>(C command, boolean publish, double solveSeconds) {}

    private record Measurement<S>(S state, long nanos) {}

    /** How often another clock than the system's is read. */
    private static final long POLL_NANOS = 250_000;

    private final Controller<S, P, C> controller;
    private final LongSupplier clock;
    private final long longestWait;
    private final double timeout;
    private final boolean publish;
    private final CountDownLatch stopped = new CountDownLatch(1);
    private final AtomicBoolean unseenEmergency = new AtomicBoolean();
    private volatile @Nullable Measurement<S> measurement;
    private volatile @Nullable P path;
    private volatile String withoutPath = "no_path";
    private volatile boolean emergency;

    /** The controller stays the caller's to warm up and to close. */
    public ControlLoop(Controller<S, P, C> controller) {
        this(controller, System::nanoTime, Long.MAX_VALUE);
    }

    /**
     * The same on another clock, in nanoseconds, such as a simulator's. Periods and the ages of states are counted on
     * that clock, which may stand still or jump back.
     */
    public ControlLoop(Controller<S, P, C> controller, LongSupplier clock) {
        this(controller, clock, POLL_NANOS);
    }

    private ControlLoop(Controller<S, P, C> controller, LongSupplier clock, long longestWait) {
        this.controller = controller;
        this.clock = clock;
        this.longestWait = longestWait;
        timeout = controller.settings().get(ControlSettings.STATE_TIMEOUT);
        publish = controller.settings().get(ControlSettings.PUBLISH);
    }

    /** The state as measured now. It must not be changed afterwards. */
    public void setState(S state) {
        setState(state, 0);
    }

    /** The state as it was measured some seconds ago. One from too far in the future is stale too. */
    public void setState(S state, double age) {
        measurement = new Measurement<>(state, clock.getAsLong() - (long) (Math.abs(age) < 1e9 ? age * 1e9 : 1e18));
    }

    /** Replaces the path. */
    public void setPath(P path) {
        this.path = path;
    }

    /** Drops the path, so that the loop brakes with this reason until it gets another. */
    public void withdrawPath(String reason) {
        withoutPath = reason;
        path = null;
    }

    /** An emergency stop holds until it is released, and for at least one tick. */
    public void setEmergencyStop(boolean on) {
        emergency = on;
        if (on) {
            unseenEmergency.set(true);
        }
    }

    /** Decides on one command. */
    public Tick<C> tick() {
        long startedAt = System.nanoTime();
        C command = decide();
        return new Tick<>(command, publish, (System.nanoTime() - startedAt) * 1e-9);
    }

    /**
     * Ticks at the runtime frequency until {@link #stop()} or an interrupt, and then once more, braking with the reason
     * {@code stopped}. Ticks that a slow step has missed are not made up for. If the controller or the output throws,
     * the last tick brakes with the reason {@code error}, and the exception is then thrown on.
     */
    public void run(Consumer<Tick<C>> output) {
        long period = Math.round(controller.period() * 1e9);
        long due = clock.getAsLong();
        try {
            while (!stopped.await(Math.min(longestWait, due - clock.getAsLong()), TimeUnit.NANOSECONDS)) {
                long now = clock.getAsLong();
                due = due - now > period ? now : due; // the clock has jumped back
                if (now - due >= 0) {
                    output.accept(tick());
                    due += period + Math.max(0, clock.getAsLong() - due - period);
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } catch (Throwable failure) {
            brakeAfter(failure, output);
            throw failure;
        }
        output.accept(new Tick<>(controller.brake(null, "stopped"), publish, 0));
    }

    /** Ends {@link #run}, for good. */
    public void stop() {
        stopped.countDown();
    }

    private void brakeAfter(Throwable failure, Consumer<Tick<C>> output) {
        try {
            output.accept(new Tick<>(controller.brake(null, "error"), publish, 0));
        } catch (RuntimeException second) {
            if (!second.equals(failure)) {
                failure.addSuppressed(second);
            }
        }
    }

    private C decide() {
        Measurement<S> latest = measurement;
        S state =
                latest != null && Math.abs((clock.getAsLong() - latest.nanos) * 1e-9) <= timeout ? latest.state : null;
        P present = path;
        if (unseenEmergency.getAndSet(false) || emergency) {
            return brake(state, "emergency_stop");
        }
        if (state == null) {
            return controller.brake(null, latest == null ? "no_state" : "stale_state");
        }
        try {
            return present == null ? brake(state, withoutPath) : controller.step(state, present);
        } catch (IllegalArgumentException e) {
            return controller.brake(null, "bad_state"); // a sensor's nonsense must not end the loop
        }
    }

    private C brake(@Nullable S state, String reason) {
        try {
            return controller.brake(state, reason);
        } catch (IllegalArgumentException e) {
            return controller.brake(null, reason);
        }
    }
}
