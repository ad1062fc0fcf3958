package io.tapeline.mpc.horizon;

import io.tapeline.mpc.support.Checks;
import io.tapeline.mpc.support.Interval;
import io.tapeline.nlp.Instance;
import io.tapeline.nlp.StagedProblem;
import java.util.Arrays;

/** Keeps an instance's bounds in step with a model's limits. */
public final class HorizonBounds {
    private final StageLayout layout;
    private final StagedProblem problem;
    private final Instance instance;
    private final double period;
    private final Interval[] controls;
    private final Interval[] rates;
    private double timeStep;

    public HorizonBounds(StageLayout layout, StagedProblem problem, double timeStep, Instance instance, double period) {
        this.layout = layout;
        this.problem = problem;
        this.instance = instance;
        this.period = period;
        controls = layout.controlBounds.toArray(Interval[]::new);
        rates = new Interval[layout.controls];
        Arrays.fill(rates, Interval.FREE);
        for (int k = 0; k < problem.steps(); k++) {
            boundStage(k);
        }
        layout.rows.forEach(this::requireStage);
        for (int i = 0; i < layout.terminalRows.size(); i++) {
            bound(problem.terminalConstraintIndex(i), layout.terminalRows.get(i).at(problem.steps()));
        }
        for (int row = 0; row < layout.rateLimited.size(); row++) {
            rates[layout.rateLimited.get(row)] = layout.rows.get(row).range();
        }
        setTimeStep(timeStep);
    }

    public void setState(int k, int i, double lower, double upper) {
        if (k < 1 || k > problem.steps()) {
            throw new IllegalArgumentException(
                    "stage " + k + " has no state to bound; those from 1 to " + problem.steps() + " have");
        }
        Interval.check("state", Checks.index("state", i, layout.states), lower, upper);
        instance.setVariableBounds(problem.stateIndex(k, i), lower, upper);
    }

    public void setControl(int i, double lower, double upper) {
        controls[Checks.index("control", i, layout.controls)] = Interval.of("control", i, lower, upper);
        for (int k = 0; k < problem.steps(); k++) {
            instance.setVariableBounds(problem.controlIndex(k, i), lower, upper);
        }
    }

    public void setRate(int i, double lower, double upper) {
        if (!layout.rateLimited.contains(i)) {
            throw new IllegalArgumentException("the model was built without rateBounds for control " + i);
        }
        rates[i] = Interval.ofRate(i, lower, upper);
        setTimeStep(timeStep);
    }

    public void setTimeStep(double seconds) {
        timeStep = seconds;
        for (int row = 0; row < layout.rateLimited.size(); row++) {
            Interval rate = rates[layout.rateLimited.get(row)];
            for (int k = 0; k < problem.steps(); k++) {
                double span = k == 0 ? period : timeStep;
                instance.setConstraintBounds(
                        problem.pathConstraintIndex(k, row), rate.lower() * span, rate.upper() * span);
            }
        }
    }

    public Interval ofControl(int i) {
        return controls[i];
    }

    /** The value nearest to a wanted one that a control can take in the next period. */
    public double allowed(int i, double wanted, double last) {
        return controls[i].clamp(Math.max(
                last + rates[i].lower() * period, Math.min(last + rates[i].upper() * period, wanted)));
    }

    private void requireStage(StageLayout.Row row) {
        int first = row.ofStateAlone() ? 1 : 0;
        int last = problem.steps() - 1 + first;
        if (row.lastStage() < first || row.firstStage() > last) {
            throw new IllegalArgumentException("a constraint on stages "
                    + row.firstStage() + " to " + row.lastStage() + " would never apply, since one on the "
                    + (row.ofStateAlone() ? "state" : "controls") + " can hold only on stages " + first + " to "
                    + last);
        }
    }

    private void boundStage(int k) {
        for (int i = 0; i < layout.states; i++) {
            setState(
                    k + 1,
                    i,
                    layout.stateBounds.get(i).lower(),
                    layout.stateBounds.get(i).upper());
        }
        for (int i = 0; i < problem.controlCount(); i++) {
            Interval range = i < layout.controls ? controls[i] : new Interval(0, Double.POSITIVE_INFINITY);
            instance.setVariableBounds(problem.controlIndex(k, i), range.lower(), range.upper());
        }
        for (int i = 0; i < layout.rows.size(); i++) {
            bound(problem.pathConstraintIndex(k, i), layout.rows.get(i).at(k));
        }
    }

    private void bound(int constraint, Interval range) {
        instance.setConstraintBounds(constraint, range.lower(), range.upper());
    }
}
