package io.tapeline.mpc;

import io.tapeline.mpc.support.Interval;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.List;

/** What happened in a {@link ModelSimulation}, period by period. Periods count from 0. Immutable. */
public final class History {
    @SuppressWarnings("ArrayRecordComponent") // never written, and copied on the way out
    record Step(
            double time, double[] state, double[] controls, ControlStatus status, String reason, double solveSeconds) {}

    final List<Step> steps;
    final List<Interval> stateBounds;
    final List<Interval> controlBounds;
    private final boolean completed;

    History(List<Step> steps, boolean completed, List<Interval> stateBounds, List<Interval> controlBounds) {
        this.steps = steps;
        this.completed = completed;
        this.stateBounds = stateBounds;
        this.controlBounds = controlBounds;
    }

    /** The number of periods. There is at least one. */
    public int size() {
        return steps.size();
    }

    /** Whether the run lasted its whole time. It ends early if the plant's state stops being finite. */
    public boolean isCompleted() {
        return completed;
    }

    /** The time at the start of a period, in seconds. */
    public double time(int period) {
        return steps.get(period).time;
    }

    /** The plant's true state at the start of a period. */
    public double[] state(int period) {
        return steps.get(period).state.clone();
    }

    /** The controls that were sent in a period. */
    public double[] controls(int period) {
        return steps.get(period).controls.clone();
    }

    /** The number of periods without a fresh plan. */
    public int failedSolves() {
        return (int) steps.stream()
                .filter(step -> step.status != ControlStatus.SOLVED)
                .count();
    }

    /**
     * Writes one HTML page that needs no other file. It plots each state and control against its limits, and marks the
     * failed solves. The file is replaced whole, or not at all.
     *
     * @param names of the plant's states and then of the controls, with their units; or none, to have them numbered
     */
    public void writeReport(Path file, String title, String... names) throws IOException {
        String page = new HistoryPage(this, List.of(names)).html(title);
        Path draft = file.resolveSibling(".tapeline-" + ProcessHandle.current().pid() + "-" + System.nanoTime());
        try {
            Files.move(Files.writeString(draft, page), file, StandardCopyOption.ATOMIC_MOVE);
        } catch (FileSystemException e) {
            throw new IOException("cannot write " + file + "; check that its folder exists and may be written to", e);
        } finally {
            Files.deleteIfExists(draft);
        }
    }

    /** One line with the length of the run, its failed solves and its last state. */
    @Override
    public String toString() {
        return (completed ? "completed " : "stopped being finite after ") + size() + " periods, with " + failedSolves()
                + " failed solves; last state " + Arrays.toString(state(size() - 1));
    }
}
