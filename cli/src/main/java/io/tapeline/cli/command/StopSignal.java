package io.tapeline.cli.command;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Lets Ctrl-C or SIGTERM stop a solve, and holds the JVM's exit back until its result is written and this is closed.
 */
final class StopSignal implements AutoCloseable {
    /** Ipopt stops only between its iterations. */
    private static final int PATIENCE_SECONDS = 60;

    private final Thread hook = new Thread(this::stop);
    private final CompletableFuture<Boolean> closed = new CompletableFuture<>();
    private @Nullable Thread solving;
    private boolean begun;

    StopSignal() {
        Runtime.getRuntime().addShutdownHook(hook);
    }

    <T> T during(Supplier<T> solve) {
        setSolving(Thread.currentThread());
        try {
            return solve.get();
        } finally {
            setSolving(null);
            Thread.interrupted(); // or files could not be written
        }
    }

    @Override
    public void close() {
        closed.complete(true);
        try {
            Runtime.getRuntime().removeShutdownHook(hook);
        } catch (IllegalStateException exiting) {
            return; // the hook is running, and ends now
        }
    }

    private synchronized void setSolving(@Nullable Thread thread) {
        solving = thread;
        begun = true;
    }

    /** Before the solve there is nothing to save, so the JVM ends at once. */
    private void stop() {
        synchronized (this) {
            if (!begun) {
                return;
            }
            if (solving != null) {
                solving.interrupt();
            }
        }
        closed.completeOnTimeout(false, PATIENCE_SECONDS, TimeUnit.SECONDS).join();
    }
}
