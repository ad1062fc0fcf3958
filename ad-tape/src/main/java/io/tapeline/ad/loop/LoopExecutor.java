package io.tapeline.ad.loop;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One thread's way to run a loop or its adjoint, with the work space for it. */
final class LoopExecutor {
    /** A loop this short would spend more on compiling joined steps than it gains. */
    private static final int MIN_JOINED_STEPS = 1000;

    private final Loop loop;
    private final boolean reverse;
    private final boolean exact;
    private final LoopOperands operands;
    private final double[] state;
    private final double[] carried;
    private final double[] sums;

    /** For a loop without a state. */
    private final @Nullable Reduction reduction;

    /** Otherwise: the steps that are left over from joining, if any, and then the rest. */
    private final Recurrence[] parts;

    /** The budget is what the reverse sweep may store, in bytes. */
    LoopExecutor(Loop loop, boolean reverse, boolean exact, long budget) {
        this.loop = loop;
        this.reverse = reverse;
        LoopBody body = loop.body();
        this.exact = body.code(reverse, exact, 1).exact;
        operands = new LoopOperands(loop, reverse);
        state = new double[body.stateCount];
        carried = new double[body.stateCount];
        sums = new double[reverse ? loop.argumentCount() - body.stateCount : body.sumCount];
        reduction = body.stateCount == 0 ? new Reduction(loop, body.code(reverse, exact, 1)) : null;
        List<Recurrence> list = new ArrayList<>();
        if (reduction == null) {
            int factor = loop.count() < MIN_JOINED_STEPS ? 1 : StepCode.joinable(body);
            int odd = loop.count() % factor;
            if (odd > 0) {
                list.add(new Recurrence(body, reverse, exact, new Span(0, odd, 1), budget));
            }
            list.add(new Recurrence(body, reverse, exact, new Span(odd, loop.count() / factor, factor), budget));
        }
        parts = list.toArray(Recurrence[]::new);
    }

    /** Whether it heeds every mark. */
    boolean isExact() {
        return exact;
    }

    /** The arguments and results are those of the call. */
    void run(double[] x, double[] y) {
        int c = state.length;
        int n = loop.argumentCount();
        System.arraycopy(x, c, operands.shared, 0, n - c);
        if (reverse) {
            System.arraycopy(x, n + c, operands.shared, n - c, loop.body().sumCount);
        }
        operands.kept = reverse ? x : y;
        System.arraycopy(x, reverse ? n : 0, carried, 0, c);
        Arrays.fill(sums, 0);
        if (reduction != null) {
            reduction.run(operands, sums);
        }
        for (int k = 0; k < parts.length; k++) {
            if (reverse) {
                reversePart(parts.length - 1 - k, x);
            } else {
                parts[k].forward(operands, carried, sums);
            }
        }
        System.arraycopy(carried, 0, y, 0, c);
        System.arraycopy(sums, 0, y, c, sums.length);
    }

    void warmUp() {
        if (reduction != null) {
            reduction.warmUp();
        } else {
            parts[parts.length - 1].warmUp();
        }
    }

    private void reversePart(int part, double[] x) {
        System.arraycopy(x, 0, state, 0, state.length);
        for (int k = 0; k < part; k++) {
            parts[k].forward(operands, state, null);
        }
        parts[part].reverse(operands, state, carried, sums);
    }
}
