package io.tapeline.mpc;

import io.tapeline.mpc.support.Interval;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.List;

/**
 * The record of a {@link ModelSimulation} run, with the state and controls of each control period. Periods are indexed
 * from 0 to {@code size() - 1}. A history is immutable.
 */
public final class History {
    @SuppressWarnings("ArrayRecordComponent") // never written, and copied on the way out
    record Step(
            double time,
            double[] state,
            double[] controls,
            double[] target,
            ControlStatus status,
            String reason,
            double solveSeconds) {}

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

    /**
     * The simulated time at the start of a period, in seconds since the start of the run.
     *
     * @throws IndexOutOfBoundsException unless the period is from 0 to {@code size() - 1}
     */
    public double time(int period) {
        return steps.get(period).time;
    }

    /**
     * The plant's true state at the start of a period, without noise, as a new array.
     *
     * @throws IndexOutOfBoundsException unless the period is from 0 to {@code size() - 1}
     */
    public double[] state(int period) {
        return steps.get(period).state.clone();
    }

    /**
     * The controls that the controller sent in a period, as a new array. They act after the simulation's delay.
     *
     * @throws IndexOutOfBoundsException unless the period is from 0 to {@code size() - 1}
     */
    public double[] controls(int period) {
        return steps.get(period).controls.clone();
    }

    /** The number of periods whose status was not {@link ControlStatus#SOLVED}. */
    public int failedSolves() {
        return (int) steps.stream()
                .filter(step -> step.status != ControlStatus.SOLVED)
                .count();
    }

    /**
     * Writes a self-contained HTML page that plots each state and control against its bounds, plots the target, and
     * marks the failed solves. An existing file is replaced atomically.
     *
     * @param names the labels of the plant's states and then of the controls, such as {@code "speed, m/s"}. The labels
     *     of the stage parameters may follow. A plot without a label is numbered
     * @throws IllegalArgumentException if names are given, but not one for each state and control
     * @throws IOException if the file cannot be written, for example because its folder does not exist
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
