package io.tapeline.mpc;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Runs a {@link Controller} periodically on the latest state and path. The loop does no input or output: you pass
 * measurements to its setters, and send its commands to the vehicle.
 *
 * <pre>{@code
 * try (RacingMpc mpc = new RacingMpc(RacingSettings.defaults())) {
 *     ControlLoop<CarState, Route, CarCommand> loop = new ControlLoop<>(mpc);
 *     loop.setPath(Route.open(new double[] {0, 50}, new double[] {0, 5}));
 *     loop.setState(new CarState(0, 0, 0, 5, 0.02)); // whenever a measurement arrives
 *     CarCommand command = loop.tick().command(); // once in each control period
 * }
 * }</pre>
 *
 * <p>The loop brakes with the reason {@code emergency_stop} during an emergency stop, {@code no_state} before the first
 * state, {@code stale_state} if the state is older than {@link ControlSettings#STATE_TIMEOUT}, {@code bad_state} if the
 * controller throws an {@link IllegalArgumentException}, and {@code no_path} before the first path. It resumes by
 * itself once the cause is gone. The controller itself brakes after repeated failed solves.
 *
 * <p>Any thread may call the setters, {@link #withdrawPath} and {@link #stop}. Only one thread may call {@link #run},
 * or {@link #tick} from a timer of its own.
 *
 * @param <S> the vehicle's state
 * @param <P> the path
 * @param <C> the command
 */
public final class ControlLoop<S, P, C extends Command<S>> {
    /**
     * The outcome of one control period.
     *
     * @param command the controller's command
     * @param publish the value of {@link ControlSettings#PUBLISH}. If it is false, the command is only for display and
     *     must not be sent to the vehicle, even when it brakes
     * @param solveSeconds the wall-clock time of the controller's whole step, in seconds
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

    /**
     * Creates a loop on the system's clock, {@link System#nanoTime()}. The caller remains responsible for warming up
     * and closing the controller.
     */
    public ControlLoop(Controller<S, P, C> controller) {
        this(controller, System::nanoTime, Long.MAX_VALUE);
    }

    /**
     * Creates a loop on another clock, such as a simulator's. Control periods and the ages of states are measured on
     * that clock, which may stand still or jump back. The caller remains responsible for warming up and closing the
     * controller.
     *
     * @param clock gives the time in nanoseconds. {@link #run} polls it every 0.25 ms, and each thread that sets a
     *     state reads it too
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

    /**
     * Sets the latest state, as measured at this moment. The object is kept and not copied, so it must not be changed
     * afterwards.
     */
    public void setState(S state) {
        setState(state, 0);
    }

    /**
     * Sets the latest state, as measured some time ago. The object is kept and not copied, so it must not be changed
     * afterwards. The age only decides when the state becomes stale; it is not added to the controller's latency.
     *
     * @param age the time since the measurement, in seconds. A state from further in the future than
     *     {@link ControlSettings#STATE_TIMEOUT} also counts as stale
     */
    public void setState(S state, double age) {
        measurement = new Measurement<>(state, clock.getAsLong() - (long) (Math.abs(age) < 1e9 ? age * 1e9 : 1e18));
    }

    /** Sets the path to follow from the next tick on. The object is kept and not copied. */
    public void setPath(P path) {
        this.path = path;
    }

    /** Removes the path, so that the loop brakes with the given reason until {@link #setPath} is called. */
    public void withdrawPath(String reason) {
        withoutPath = reason;
        path = null;
    }

    /**
     * Engages or releases the emergency stop. While it is engaged, the loop brakes with the reason
     * {@code emergency_stop}. A stop that is released before the next tick still brakes for that one tick.
     */
    public void setEmergencyStop(boolean on) {
        emergency = on;
        if (on) {
            unseenEmergency.set(true);
        }
    }

    /**
     * Computes one command on the calling thread, from the latest state and path. Call this once in each
     * {@link Controller#period() control period}, unless you use {@link #run}.
     */
    public Tick<C> tick() {
        long startedAt = System.nanoTime();
        C command = decide();
        return new Tick<>(command, publish, (System.nanoTime() - startedAt) * 1e-9);
    }

    /**
     * Ticks on the calling thread at {@link ControlSettings#RUNTIME_FREQUENCY}, until {@link #stop()} is called or the
     * thread is interrupted. Ticks that a slow step has missed are skipped. After each tick, the controller
     * {@link Controller#prepare prepares} the next.
     *
     * <p>The last tick brakes with the reason {@code stopped}. If the controller or the output throws, the last tick
     * brakes with the reason {@code error}, and the exception is then rethrown.
     *
     * @param output receives each tick, on the calling thread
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
                    prepare();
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

    /**
     * Makes {@link #run} return after a last braking tick, without waiting for that. A stopped loop cannot be
     * restarted.
     */
    public void stop() {
        stopped.countDown();
    }

    private void prepare() {
        P present = path;
        try {
            if (present != null) {
                controller.prepare(present);
            }
        } catch (IllegalArgumentException e) {
            // The step meets the same fault, and brakes for it.
        }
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
