package io.tapeline.ad.loop;

import io.tapeline.ad.graph.Kinds;
import io.tapeline.ad.graph.LoopCallSite;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * A body, run {@code count} times. Its arguments are the first state and the shared values. Its results are the last
 * state, the sums, and then the kept values of each step.
 *
 * @param rows the user's own array, with a row for each step; it is not read if the body has no dynamic parameters
 */
@SuppressWarnings("ArrayRecordComponent") // loops are equal only if they read the same array
public record Loop(String name, LoopBody body, double[][] rows, int count, int threads) implements Serializable {
    /** The most results that one loop may have, derivatives included. */
    public static final int MAX_RESULTS = 1 << 27;

    public static final int MAX_THREADS = 1024;

    /** A reverse sweep takes about this many times the operations of the loop. */
    static final int REVERSE_COST = 4;

    public Loop {
        if (count < 0) {
            throw new IllegalArgumentException(name + ": times is " + count + ", but must not be negative");
        }
        if (threads < 1 || threads > MAX_THREADS) {
            throw new IllegalArgumentException(
                    name + ": threads is " + threads + ", but must be from 1 to " + MAX_THREADS);
        }
        if (body.stateCount + body.sumCount + (long) count * body.keptCount() > MAX_RESULTS) {
            throw new IllegalArgumentException(name + " would keep " + body.keptCount() + " numbers from each of "
                    + count + " rows, but the limit is " + MAX_RESULTS + " in all; sum them inside the loop");
        }
    }

    /** A call whose arguments are variables. */
    public LoopCallSite call() {
        return new LoopCall(this, Kinds.VARIABLE);
    }

    public int argumentCount() {
        return body.graph.inputCount();
    }

    public int resultCount() {
        return firstKept() + count * body.keptCount();
    }

    /** A row, which is checked at each use because the user may have replaced it. */
    public double[] row(int index) {
        double[] row = rows[index];
        if (row == null || row.length != body.graph.parameterCount()) {
            throw badRow(index, row);
        }
        return row;
    }

    int firstKept() {
        return body.stateCount + body.sumCount;
    }

    /** The body's output that a result comes from. */
    int outputOf(int result) {
        return result < firstKept() ? result : firstKept() + (result - firstKept()) % body.keptCount();
    }

    /** The same loop round the body of a derivative. */
    Loop with(LoopBody derivative) {
        return new Loop(name.endsWith("'") ? name : name + "'", derivative, rows, count, threads);
    }

    Dependence dependence() {
        return body.dependence(count);
    }

    private IllegalArgumentException badRow(int index, double @Nullable [] row) {
        return new IllegalArgumentException(name + ": row " + index
                + (row == null ? " is null" : " has " + row.length + " entries") + ", but the tape takes rows of "
                + body.graph.parameterCount() + ", as its dynamic parameters");
    }
}
