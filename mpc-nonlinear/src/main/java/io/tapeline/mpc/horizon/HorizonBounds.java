package io.tapeline.mpc.horizon;

import io.tapeline.mpc.support.Checks;
import io.tapeline.mpc.support.Interval;
import io.tapeline.nlp.Instance;
import io.tapeline.nlp.StagedProblem;
import java.util.Arrays;
import java.util.List;

/** Keeps an instance's bounds in step with a model's limits. Its setters allocate nothing. */
public final class HorizonBounds {
    // The bounds of the problem's variables, and of its constraints.
    final double[] lower;
    final double[] upper;
    final double[] rowLower;
    final double[] rowUpper;

    /** Whether a state has ever had a bound. */
    boolean boundsStates;

    private final StageLayout layout;
    private final StagedProblem problem;
    private final TimeGrid grid;
    private final Instance instance;
    private final double period;
    private final double[] slowest;
    private final double[] fastest;
    private double timeStep;

    HorizonBounds(StageLayout layout, StagedProblem problem, TimeGrid grid, Instance instance, double period) {
        this.layout = layout;
        this.problem = problem;
        this.grid = grid;
        this.instance = instance;
        this.period = period;
        lower = new double[problem.variableCount()];
        upper = new double[lower.length];
        rowLower = new double[problem.constraintCount()];
        rowUpper = new double[rowLower.length];
        slowest = new double[layout.controls];
        fastest = new double[layout.controls];
        Arrays.fill(slowest, Double.NEGATIVE_INFINITY);
        Arrays.fill(fastest, Double.POSITIVE_INFINITY);
        layout.rows.forEach(this::requireStage);
        for (int k = 0; k < problem.steps(); k++) {
            boundStage(k);
        }
        for (int i = 0; i < layout.terminalRows.size(); i++) {
            boundAsBuilt(layout.terminalRows.get(i), problem.steps(), problem.terminalConstraintIndex(i));
        }
        for (int row = 0; row < layout.rateLimited.size(); row++) {
            slowest[layout.rateLimited.get(row)] = layout.rows.get(row).range().lower();
            fastest[layout.rateLimited.get(row)] = layout.rows.get(row).range().upper();
        }
    }

    public void setState(int k, int i, double low, double high) {
        if (k < 1 || k > problem.steps()) {
            throw new IllegalArgumentException(
                    "stage " + k + " has no state to bound; those from 1 to " + problem.steps() + " have");
        }
        Interval.check("state", Checks.index("state", i, layout.states), low, high);
        boundVariable(problem.stateIndex(k, i), low, high);
        boundsStates |= Double.isFinite(low) || Double.isFinite(high);
    }

    public void setControl(int k, int i, double low, double high) {
        Interval.check("control", Checks.index("control", i, layout.controls), low, high);
        boundVariable(problem.controlIndex(Checks.index("step", k, problem.steps()), i), low, high);
    }

    public void setConstraint(int k, String name, int entry, double low, double high) {
        StageLayout.Value value = layout.value(name, entry, k, problem.steps());
        Interval.check(name, entry, low, high);
        Interval built = value.first().range();
        if (value.first().slack() >= 0
                && ((Double.isFinite(low) && !Double.isFinite(built.lower()))
                        || (Double.isFinite(high) && !Double.isFinite(built.upper())))) {
            throw new IllegalArgumentException("the soft constraint " + name + " was built with an infinite bound for"
                    + " entry " + entry + ", which must stay infinite; build it with a finite one");
        }
        boolean last = k == problem.steps();
        List<Integer> rows = last ? value.terminalRows() : value.pathRows();
        for (int n = 0; n < rows.size(); n++) {
            int row = rows.get(n);
            int index = last ? problem.terminalConstraintIndex(row) : problem.pathConstraintIndex(k, row);
            boundRow(index, (last ? layout.terminalRows : layout.rows).get(row).slackSign(), low, high);
        }
    }

    public void setRate(int i, double low, double high) {
        if (!layout.rateLimited.contains(i)) {
            throw new IllegalArgumentException("the model was built without rateBounds for control " + i);
        }
        Interval.checkRate(i, low, high);
        slowest[i] = low;
        fastest[i] = high;
        setTimeStep(timeStep);
    }

    /** At the first step. */
    public Interval ofControl(int i) {
        return new Interval(lower[problem.controlIndex(0, i)], upper[problem.controlIndex(0, i)]);
    }

    void setTimeStep(double seconds) {
        timeStep = seconds;
        for (int row = 0; row < layout.rateLimited.size(); row++) {
            int i = layout.rateLimited.get(row);
            for (int k = 0; k < problem.steps(); k++) {
                double span = k == 0 ? period : timeStep * grid.length(k - 1);
                boundRow(problem.pathConstraintIndex(k, row), 0, slowest[i] * span, fastest[i] * span);
            }
        }
    }

    /** The value nearest to a wanted one that a control can take in the next period. */
    double allowed(int i, double wanted, double last) {
        double reachable = Math.max(last + slowest[i] * period, Math.min(last + fastest[i] * period, wanted));
        return clamp(problem.controlIndex(0, i), reachable);
    }

    double clamp(int variable, double value) {
        return Math.max(lower[variable], Math.min(upper[variable], value));
    }

    private void requireStage(ConstraintRow row) {
        int first = row.earliest(problem.steps());
        int last = row.latest(problem.steps());
        if (row.lastStage() < first || row.firstStage() > last) {
            throw new IllegalArgumentException("a constraint on stages "
                    + row.firstStage() + " to " + row.lastStage() + " would never apply, since one on the "
                    + (row.ofStateAlone() ? "state" : "controls") + " can hold only on stages " + first + " to "
                    + last);
        }
    }

    private void boundStage(int k) {
        for (int i = 0; i < layout.states; i++) {
            Interval range = layout.stateBounds.get(i);
            setState(k + 1, i, range.lower(), range.upper());
        }
        for (int i = 0; i < problem.controlCount(); i++) {
            Interval range =
                    i < layout.controls ? layout.controlBounds.get(i) : new Interval(0, Double.POSITIVE_INFINITY);
            boundVariable(problem.controlIndex(k, i), range.lower(), range.upper());
        }
        for (int i = 0; i < layout.rows.size(); i++) {
            boundAsBuilt(layout.rows.get(i), k, problem.pathConstraintIndex(k, i));
        }
    }

    private void boundAsBuilt(ConstraintRow row, int k, int index) {
        Interval range = row.holdsAt(k, problem.steps()) ? row.range() : Interval.FREE;
        boundRow(index, row.slackSign(), range.lower(), range.upper());
    }

    private void boundVariable(int index, double low, double high) {
        instance.setVariableBounds(index, low, high);
        lower[index] = low;
        upper[index] = high;
    }

    /** A soft row takes only the bound on its own side. */
    private void boundRow(int index, int slackSign, double low, double high) {
        double from = slackSign < 0 ? Double.NEGATIVE_INFINITY : low;
        double to = slackSign > 0 ? Double.POSITIVE_INFINITY : high;
        instance.setConstraintBounds(index, from, to);
        rowLower[index] = from;
        rowUpper[index] = to;
    }
}
