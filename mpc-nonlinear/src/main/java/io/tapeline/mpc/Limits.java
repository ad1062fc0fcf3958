package io.tapeline.mpc;

import io.tapeline.nlp.Instance;
import io.tapeline.nlp.StagedProblem;
import java.util.Arrays;

/** Keeps an instance's bounds in step with a model's limits. */
final class Limits {
    private final Layout layout;
    private final StagedProblem problem;
    private final Instance instance;
    private final double period;
    private final Range[] controls;
    private final Range[] rates;
    private double timeStep;

    Limits(ControlModel model, Instance instance, double period) {
        layout = model.layout;
        problem = model.problem();
        this.instance = instance;
        this.period = period;
        controls = layout.controlBounds.toArray(Range[]::new);
        rates = new Range[layout.controls];
        Arrays.fill(rates, Range.FREE);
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
        setTimeStep(model.timeStep());
    }

    void setState(int k, int i, double lower, double upper) {
        if (k < 1 || k > problem.steps()) {
            throw new IllegalArgumentException(
                    "stage " + k + " has no state to bound; those from 1 to " + problem.steps() + " have");
        }
        Range.check("state", Sizes.index("state", i, layout.states), lower, upper);
        instance.setVariableBounds(problem.stateIndex(k, i), lower, upper);
    }

    void setControl(int i, double lower, double upper) {
        controls[Sizes.index("control", i, layout.controls)] = Range.of("control", i, lower, upper);
        for (int k = 0; k < problem.steps(); k++) {
            instance.setVariableBounds(problem.controlIndex(k, i), lower, upper);
        }
    }

    void setRate(int i, double lower, double upper) {
        if (!layout.rateLimited.contains(i)) {
            throw new IllegalArgumentException("the model was built without rateBounds for control " + i);
        }
        rates[i] = Range.ofRate(i, lower, upper);
        setTimeStep(timeStep);
    }

    void setTimeStep(double seconds) {
        timeStep = seconds;
        for (int row = 0; row < layout.rateLimited.size(); row++) {
            Range rate = rates[layout.rateLimited.get(row)];
            for (int k = 0; k < problem.steps(); k++) {
                double span = k == 0 ? period : timeStep;
                instance.setConstraintBounds(
                        problem.pathConstraintIndex(k, row), rate.lower() * span, rate.upper() * span);
            }
        }
    }

    Range ofControl(int i) {
        return controls[i];
    }

    /** The value nearest to a wanted one that a control can take in the next period. */
    double allowed(int i, double wanted, double last) {
        return controls[i].clamp(Math.max(
                last + rates[i].lower() * period, Math.min(last + rates[i].upper() * period, wanted)));
    }

    private void requireStage(Layout.Row row) {
        int first = row.ofStateAlone() ? 1 : 0;
        int last = problem.steps() - 1 + first;
        if (row.stages().last() < first || row.stages().first() > last) {
            throw new IllegalArgumentException("a constraint on stages "
                    + row.stages().first() + " to " + row.stages().last() + " would never apply, since one on the "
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
            Range range = i < layout.controls ? controls[i] : new Range(0, Double.POSITIVE_INFINITY);
            instance.setVariableBounds(problem.controlIndex(k, i), range.lower(), range.upper());
        }
        for (int i = 0; i < layout.rows.size(); i++) {
            bound(problem.pathConstraintIndex(k, i), layout.rows.get(i).at(k));
        }
    }

    private void bound(int constraint, Range range) {
        instance.setConstraintBounds(constraint, range.lower(), range.upper());
    }
}
