package io.tapeline.ad.loop;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Runs steps that carry a state, a block at a time. The reverse sweep stores every state if that fits its budget.
 * Otherwise it stores the starts of some blocks, and computes the states of each block again when it gets there.
 */
final class Recurrence implements BinomialCheckpointing.Chain {
    private static final double[] NONE = {};

    private final Span span;
    private final int c;
    private final int blockSteps;
    private final int blockCount;
    private final List<StepCode> codes = new ArrayList<>();
    private final BlockRunner forward;
    private final BlockRunner backward;

    /** The states of a block: one before each step, and one after the last. */
    private final double[] states;

    private final double[] adjoints;

    /** How many states the reverse sweep may store. */
    private final long capacity;

    // Made by the first reverse sweep, which needs either the states of all blocks or the checkpoints.
    private double[][] stored = {};
    private double[] checkpoints = {};
    private int[] positions = {};

    // Of the reverse sweep under way.
    private @Nullable LoopOperands operands;
    private double[] adjoint = {};
    private double[] partials = {};

    /** The budget is in bytes. */
    Recurrence(LoopBody body, boolean reverse, boolean exact, Span span, long budget) {
        this.span = span;
        c = body.stateCount;
        blockSteps = BlockRunner.blockSteps(body, span);
        blockCount = (int) ((span.steps() + (long) blockSteps - 1) / blockSteps);
        capacity = Math.max(2, budget / Double.BYTES / c);
        codes.add(body.code(false, exact, span.rowsPerStep()));
        forward = new BlockRunner(codes.get(0), blockSteps);
        if (reverse) {
            codes.add(body.code(true, exact, span.rowsPerStep()));
        }
        backward = reverse ? new BlockRunner(codes.get(1), blockSteps) : forward;
        states = new double[(blockSteps * span.rowsPerStep() + 1) * c];
        adjoints = new double[reverse ? states.length : 0];
    }

    /** Replaces the first state by the last. Without sums, nothing else is written. */
    void forward(LoopOperands given, double[] state, double @Nullable [] sums) {
        System.arraycopy(state, 0, states, 0, c);
        for (int block = 0; block < blockCount; block++) {
            forwardBlock(given, block, states, states, sums);
        }
        System.arraycopy(states, 0, state, 0, c);
    }

    /** Replaces the adjoint of the last state by that of the first, and adds to the partials by the shared values. */
    void reverse(LoopOperands given, double[] start, double[] lastAdjoint, double[] sharedPartials) {
        operands = given;
        adjoint = lastAdjoint;
        partials = sharedPartials;
        if ((long) blockCount * (states.length / c) <= capacity) {
            reverseStored(given, start);
            return;
        }
        if (positions.length == 0) {
            positions = new int[(int) Math.min(capacity, blockCount)];
            checkpoints = new double[positions.length * c];
        }
        System.arraycopy(start, 0, checkpoints, 0, c);
        BinomialCheckpointing.reverse(this, blockCount, positions);
    }

    void warmUp() {
        codes.forEach(code -> code.routine().warmUp());
    }

    @Override
    public void advance(int checkpoint, int from, int to) {
        System.arraycopy(checkpoints, checkpoint * c, states, 0, c);
        for (int block = from; block < to; block++) {
            forwardBlock(Objects.requireNonNull(operands), block, states, states, null);
        }
    }

    @Override
    public void save(int checkpoint) {
        System.arraycopy(states, 0, checkpoints, checkpoint * c, c);
    }

    @Override
    public void reverse(int block) {
        forwardBlock(Objects.requireNonNull(operands), block, states, adjoints, null);
        reverseBlock(block, states);
    }

    private void reverseStored(LoopOperands given, double[] start) {
        if (stored.length == 0) {
            stored = new double[blockCount][states.length];
        }
        for (int block = 0; block < blockCount; block++) {
            System.arraycopy(block == 0 ? start : states, 0, stored[block], 0, c);
            forwardBlock(given, block, stored[block], states, null);
        }
        for (int block = blockCount - 1; block >= 0; block--) {
            reverseBlock(block, stored[block]);
        }
    }

    /** Fills a block's states from its first, and copies the last to the start of {@code end}. */
    private void forwardBlock(
            LoopOperands given, int block, double[] blockStates, double[] end, double @Nullable [] sums) {
        int first = block * blockSteps;
        int steps = Math.min(blockSteps, span.steps() - first);
        forward.run(given, span.rowOf(first), span.rowOf(first + steps), steps, blockStates, NONE, sums);
        System.arraycopy(blockStates, steps * span.rowsPerStep() * c, end, 0, c);
    }

    private void reverseBlock(int block, double[] blockStates) {
        int first = block * blockSteps;
        int steps = Math.min(blockSteps, span.steps() - first);
        System.arraycopy(adjoint, 0, adjoints, steps * c, c);
        backward.run(
                Objects.requireNonNull(operands),
                span.rowOf(first),
                span.rowOf(first + steps),
                steps,
                adjoints,
                blockStates,
                partials);
        System.arraycopy(adjoints, 0, adjoint, 0, c);
    }
}
