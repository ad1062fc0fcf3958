package io.tapeline.nlp.sqp;

import io.tapeline.nlp.core.Bounds;
import io.tapeline.nlp.core.Point;
import io.tapeline.nlp.kkt.StageStructure;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Translates between the two forms of a control problem with soft rows. The general solvers, and a user's results, have
 * the full form, in which each slack is a further control, and perhaps a further state that carries it to the next
 * stage. {@link Sqp} has the compact form, without them. Both have the same path constraints, and a soft one has only
 * one finite bound.
 */
public final class SlackLayout {
    /** The sizes of a stage in one of the forms. */
    private record Sizes(int states, int width, int height) {
        Sizes(StageStructure structure) {
            this(
                    structure.terminal().variableCount(),
                    structure.stage().variableCount(),
                    structure.stage().constraintCount());
        }
    }

    /**
     * A soft row of one stage, by its places in the full form: the row, its slack, the state that carries the slack,
     * and that state's row of the dynamics. The last two are −1 if the row reads the slack itself.
     */
    private record SoftRow(PricedRow row, int index, int slack, int carrier, int carrying) {}

    private final Sizes full;
    private final Sizes compact;
    private final int steps;
    private final SoftRow[] softRows;
    private final PricedRow[] softAtEnd;
    private final boolean same;

    public SlackLayout(StageStructure fullForm, StageStructure compactForm, int steps, RowPrices prices) {
        full = new Sizes(fullForm);
        compact = new Sizes(compactForm);
        this.steps = steps;
        softRows = IntStream.rangeClosed(0, steps)
                .boxed()
                .flatMap(k -> softRowsOf(k, k < steps ? prices.path() : prices.terminal()))
                .toArray(SoftRow[]::new);
        softAtEnd = prices.terminal().stream().filter(PricedRow::isSoft).toArray(PricedRow[]::new);
        same = full.equals(compact);
    }

    public void contractVariables(double[] from, double[] to) {
        copyVariables(from, full, to, compact);
    }

    public void contractRows(double[] from, double[] to) {
        copyRows(from, full, to, compact);
    }

    /** The slacks' entries are 0. */
    public void expandVariables(double[] from, double[] to) {
        if (!same) {
            Arrays.fill(to, 0);
        }
        copyVariables(from, compact, to, full);
    }

    /** The entries of the dynamics that carry slacks are 0. */
    public void expandRows(double[] from, double[] to) {
        if (!same) {
            Arrays.fill(to, 0);
        }
        copyRows(from, compact, to, full);
    }

    /**
     * Completes an expanded point, its rows' values and its ∇f + Jᵀλ: each slack takes up its row's violation, and the
     * multiplier of its bound is what the row's multiplier leaves of its price. Returns the cost of the slacks.
     */
    public double addSlacks(Point point, double[] values, double[] lagrangianGradient, Bounds bounds) {
        for (PricedRow row : softAtEnd) { // a terminal constraint's slack has no row at the other stages
            for (int j = full.states + row.slack(); j < steps * full.width; j += full.width) {
                point.zLower[j] = row.linear();
                lagrangianGradient[j] = row.linear();
            }
        }
        double cost = 0;
        for (SoftRow soft : softRows) {
            cost += takeUp(soft, point, values, bounds);
        }
        for (SoftRow soft : softRows) {
            balance(soft, point, values, lagrangianGradient, bounds);
        }
        return cost;
    }

    /** From one vector of the full form to another. */
    public void copySlacks(double[] from, double[] to) {
        for (SoftRow soft : softRows) {
            to[soft.slack] = from[soft.slack];
            if (soft.carrier >= 0) {
                to[soft.carrier] = from[soft.carrier];
            }
        }
    }

    private Stream<SoftRow> softRowsOf(int k, List<PricedRow> rows) {
        int first = k * full.height + (k < steps ? full.states : 0);
        return IntStream.range(0, rows.size())
                .filter(r -> rows.get(r).isSoft() && (k > 0 || rows.get(r).carrier() < 0))
                .mapToObj(r -> {
                    PricedRow row = rows.get(r);
                    boolean carried = row.carrier() >= 0;
                    int owner = carried ? k - 1 : k;
                    return new SoftRow(
                            row,
                            first + r,
                            owner * full.width + full.states + row.slack(),
                            carried ? k * full.width + row.carrier() : -1,
                            carried ? owner * full.height + row.carrier() : -1);
                });
    }

    /** Two rows may share a slack, but at most one of them is violated. Returns the cost of this one's violation. */
    private static double takeUp(SoftRow soft, Point point, double[] values, Bounds bounds) {
        double value = values[soft.index];
        double low = bounds.lower[soft.index];
        double high = bounds.upper[soft.index];
        double violation = value < low ? low - value : value > high ? value - high : 0;
        point.x[soft.slack] += violation;
        point.zLower[soft.slack] = soft.row.linear() + soft.row.quadratic() * point.x[soft.slack];
        if (soft.carrier >= 0) {
            point.x[soft.carrier] = point.x[soft.slack];
        }
        return violation * (soft.row.linear() + soft.row.quadratic() * violation / 2);
    }

    private static void balance(SoftRow soft, Point point, double[] values, double[] gradient, Bounds bounds) {
        double left = point.zLower[soft.slack] - Math.abs(point.lambda[soft.index]);
        point.zLower[soft.slack] = left > 0 ? left : 0;
        gradient[soft.slack] = left;
        if (soft.carrier >= 0) {
            point.lambda[soft.carrying] -= Math.abs(point.lambda[soft.index]);
        }
        if (!bounds.isFree(soft.index)) {
            values[soft.index] += (bounds.upper[soft.index] == Double.POSITIVE_INFINITY ? 1 : -1) * point.x[soft.slack];
        }
    }

    private void copyVariables(double[] from, Sizes source, double[] to, Sizes target) {
        if (same) {
            System.arraycopy(from, 0, to, 0, from.length);
            return;
        }
        int controls = compact.width - compact.states;
        for (int k = 0; k <= steps; k++) {
            System.arraycopy(from, k * source.width, to, k * target.width, compact.states);
            if (k < steps) {
                System.arraycopy(
                        from, k * source.width + source.states, to, k * target.width + target.states, controls);
            }
        }
    }

    private void copyRows(double[] from, Sizes source, double[] to, Sizes target) {
        if (same) {
            System.arraycopy(from, 0, to, 0, from.length);
            return;
        }
        int rows = compact.height - compact.states;
        for (int k = 0; k < steps; k++) {
            System.arraycopy(from, k * source.height, to, k * target.height, compact.states);
            System.arraycopy(from, k * source.height + source.states, to, k * target.height + target.states, rows);
        }
        System.arraycopy(from, steps * source.height, to, steps * target.height, from.length - steps * source.height);
    }
}
