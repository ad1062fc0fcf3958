package io.tapeline.nlp.interior;

import io.tapeline.nlp.Status;
import io.tapeline.nlp.core.Bounds;
import io.tapeline.nlp.core.Evaluation;
import io.tapeline.nlp.core.Vectors;
import io.tapeline.nlp.reformulation.RestorationModel;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The feasibility restoration phase (section 3.3). Where the main loop can take no step, a second loop on a
 * {@link RestorationModel} seeks a less infeasible point that the main filter accepts. If the second loop converges
 * first, the problem is locally infeasible.
 */
final class Restoration implements TerminationCriterion {
    /** The violation must fall to this share of what it was. */
    private static final double REQUIRED_SHARE = 0.9;

    private static final double LARGEST_MULTIPLIER = 1000;
    private static final int CLOSE_IN_A_ROW = 15;

    /** Restoration has stalled when its very short steps outnumber the others by this many. */
    private static final int MAX_POOR_STEPS = 100;

    private final InteriorPoint main;
    private final Bounds constraints;
    private final InteriorOptions options;
    private final IterationCounter counter;
    private final RestorationModel model;
    private final InteriorPoint loop;
    private boolean started;
    /** Whether no step has been taken since the elastic variables were set. */
    private boolean elasticsAreFresh;

    private int closeInARow;
    private int poorSteps;

    /** The bounds are those of the user's constraints. */
    Restoration(InteriorPoint main, Bounds constraints, InteriorOptions options, IterationCounter counter) {
        this.main = main;
        this.constraints = constraints;
        this.options = options;
        this.counter = counter;
        model = new RestorationModel(main.model);
        loop = new InteriorPoint(model, options);
    }

    /** Moves the main loop's iterate. Returns null if the main loop can go on from there. */
    @Nullable
    Status run() {
        Iterate start = main.current();
        double worst = Vectors.maxNorm(start.evaluation.constraints, start.y.length);
        if (main.residuals.primal <= 0.01 * options.tol) {
            return Status.STALLED;
        }
        main.lineSearch.filter.addReference();
        double mu = Math.max(main.rule.mu, worst);
        model.centreAt(start.w, start.evaluation.original().x.length);
        model.setBarrierParameter(mu);
        loop.barrier.copyFrom(main.barrier);
        for (int j = main.model.variableCount(); j < model.variableCount(); j++) {
            loop.barrier.add(j, 0, 0);
        }
        Iterate at = loop.current();
        System.arraycopy(start.w, 0, at.w, 0, main.model.variableCount());
        for (int b = 0; b < main.barrier.count; b++) {
            at.s[b] = start.s[b];
            at.z[b] = Math.min(RestorationModel.PENALTY, start.z[b]);
        }
        loop.rule.start(mu, false);
        setElastics(start.evaluation.constraints);
        loop.lineSearch.filter.start(at.infeasibility, 1e8);
        started = false;
        closeInARow = 0;
        poorSteps = 0;

        Status status = loop.run(this);
        handBack();
        return status == Status.SOLVED ? null : status;
    }

    @Override
    public @Nullable Status check() {
        if (!started) {
            started = true;
            return null;
        }
        elasticsAreFresh &= loop.lineSearch.trials == 0;
        Status limit = counter.report(loop, true);
        if (limit != null) {
            return limit;
        }
        Evaluation inMain = loop.current().evaluation.inner();
        double theta = Vectors.oneNorm(inMain.constraints, inMain.constraints.length);
        double phi = inMain.objective + main.rule.mu * main.barrier.term(loop.current().s);
        boolean better = Double.isFinite(phi) && theta <= REQUIRED_SHARE * main.current().infeasibility;
        Filter filter = main.lineSearch.filter;
        if (better && filter.passes(theta, phi) && filter.improves(theta, phi)) {
            return Status.SOLVED;
        }
        double error = loop.residuals.error(0);
        closeInARow = error <= 100 * options.tol ? closeInARow + 1 : 0;
        if (error > options.tol && closeInARow < CLOSE_IN_A_ROW) {
            poorSteps = Math.max(0, poorSteps + (loop.lineSearch.primalStep < ConvergenceCheck.SHORT_STEP ? 1 : -1));
            return poorSteps > MAX_POOR_STEPS ? Status.STALLED : null;
        }
        if (!isFeasible()) {
            return Status.INFEASIBLE;
        }
        filter.clear(); // no point is more feasible, so the filter must give way
        return better ? Status.SOLVED : Status.STALLED;
    }

    /** The restoration problem is itself made feasible by setting its elastic variables. */
    @Override
    public @Nullable Status recover() {
        if (elasticsAreFresh) {
            return closeInARow > 0 && !isFeasible() ? Status.INFEASIBLE : Status.STALLED;
        }
        setElastics(loop.current().evaluation.inner().constraints);
        loop.lineSearch.reset(loop.rule.mu);
        return null;
    }

    @Override
    public double smallestBarrierParameter() {
        return options.tol / 11;
    }

    @Override
    public void barrierParameterChanged(double mu) {
        model.setBarrierParameter(mu);
        loop.current().evaluate();
        loop.current().differentiate();
    }

    private void setElastics(double[] c) {
        Iterate at = loop.current();
        model.setElasticVariables(at.w, c, loop.rule.mu);
        for (int b = main.barrier.count; b < loop.barrier.count; b++) {
            at.s[b] = at.w[loop.barrier.variables[b]];
            at.z[b] = loop.rule.mu / at.s[b];
        }
        Arrays.fill(at.y, 0);
        at.evaluate();
        elasticsAreFresh = true;
        loop.lineSearch.trials = 0;
    }

    private boolean isFeasible() {
        return constraints.hold(loop.current().evaluation.original().constraints, options.constrViolTol);
    }

    /** The bounds' multipliers move as if the whole restoration had been one Newton step. */
    private void handBack() {
        Iterate at = main.current();
        Iterate end = loop.current();
        int count = main.barrier.count;
        double[] change = main.direction.z;
        for (int b = 0; b < count; b++) {
            change[b] = (main.rule.mu - at.z[b] * end.s[b]) / at.s[b];
        }
        Vectors.addScaled(at.z, main.barrier.stepToBoundary(at.z, change, 0.99), change, at.z, count);
        if (Vectors.maxNorm(at.z, count) > LARGEST_MULTIPLIER) {
            Arrays.fill(at.z, 1);
        }
        System.arraycopy(end.w, 0, at.w, 0, main.model.variableCount());
        System.arraycopy(end.s, 0, at.s, 0, count);
        Arrays.fill(at.y, 0);
        at.evaluate();
    }
}
