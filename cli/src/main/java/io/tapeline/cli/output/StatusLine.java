package io.tapeline.cli.output;

import java.io.PrintWriter;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/**
 * On a terminal, one line that says what a long task is doing and for how long. A task of under a second shows nothing.
 */
public final class StatusLine implements AutoCloseable {
    private static final int WIDTH = 78;

    private final PrintWriter err;
    private final long startedAt = System.nanoTime();
    private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
    private volatile Supplier<String> status = () -> "";
    private boolean shown;

    /** If it is not wanted, or standard error is no terminal, it never shows. */
    @SuppressWarnings("FutureReturnValueIgnored") // closing ends the timer
    public StatusLine(PrintWriter err, boolean wanted) {
        this.err = err;
        if (wanted && Progress.onTerminal()) {
            timer.scheduleWithFixedDelay(this::show, 1000, 200, TimeUnit.MILLISECONDS);
        }
    }

    /** The text is made only if it is shown, and then on another thread. */
    public void set(Supplier<String> text) {
        status = text;
    }

    @Override
    public synchronized void close() {
        timer.shutdown();
        if (shown) {
            print("");
        }
    }

    private synchronized void show() {
        if (!timer.isShutdown()) {
            shown = true;
            print(TimeUnit.NANOSECONDS.toSeconds(System.nanoTime() - startedAt) + " s: " + status.get());
        }
    }

    private void print(String text) {
        err.print((text + " ".repeat(WIDTH)).substring(0, WIDTH) + "\r");
        err.flush();
    }
}
