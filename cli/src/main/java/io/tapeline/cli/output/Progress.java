package io.tapeline.cli.output;

import java.io.PrintWriter;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;

/** Progress on standard error: a bar on a terminal, and a plain line now and then in a log. */
public final class Progress implements AutoCloseable {
    private static final int WIDTH = 78;

    private final boolean terminal = onTerminal();

    private final PrintWriter err;
    private final ProgressBar bar;
    private String shown = "";

    public Progress(PrintWriter err, String task, long total, String unit) {
        this.err = err;
        bar = new ProgressBarBuilder()
                .setTaskName(task)
                .setInitialMax(total)
                .setUnit(unit, 1)
                .setStyle(ProgressBarStyle.ASCII)
                .setUpdateIntervalMillis(terminal ? 100 : 5000)
                .setConsumer(new DelegatingProgressBarConsumer(this::show, WIDTH))
                .build();
    }

    /** The launcher says so, since Java cannot tell whether standard error alone is a terminal. */
    static boolean onTerminal() {
        return Boolean.getBoolean("tapeline.terminal");
    }

    public void reach(double done) {
        bar.stepTo(Math.max(0, Math.min(bar.getMax(), Math.round(done))));
    }

    @Override
    public void close() {
        bar.close();
        if (terminal) {
            show(" ".repeat(WIDTH));
        }
    }

    private synchronized void show(String line) {
        if (line.equals(shown)) {
            return;
        }
        shown = line;
        err.print(line + (terminal ? "\r" : "\n"));
        err.flush();
    }
}
