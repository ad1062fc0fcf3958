package io.tapeline.mpc;

import io.tapeline.mpc.horizon.Horizon;
import io.tapeline.mpc.horizon.KeptPlan;
import io.tapeline.mpc.horizon.PlanJudge;
import io.tapeline.mpc.horizon.WarmStart;
import io.tapeline.nlp.Instance;
import io.tapeline.nlp.Result;
import io.tapeline.nlp.SolverKind;
import io.tapeline.nlp.SolverOptions;
import io.tapeline.nlp.Status;
import io.tapeline.nlp.access.ControllerAccess;
import io.tapeline.nlp.access.HorizonSolver;
import java.time.Duration;
import java.util.List;

/** Tries the ways of solving a step in turn, until the {@link PlanJudge} accepts a plan. That plan is then kept. */
final class PlanSearch implements AutoCloseable {
    /** In the order in which they are tried. {@link #isDue} says when each is. */
    private enum Attempt {
        /** Real-time iteration from the last plan. */
        REAL_TIME,
        /** From the last plan and its multipliers, to convergence. */
        WARM,
        /** The general solver, from the last plan without its multipliers, or else from the model's guess. */
        COLD,
        /** Sequential quadratic programming from there, with the hard limits soft. */
        LEAST_VIOLATION,
        /** The general solver from a guess that is off any symmetry, such as an obstacle dead ahead. */
        DITHERED,
        IPOPT
    }

    private static final List<Attempt> ATTEMPTS = List.of(Attempt.values());

    /** Real-time iteration makes up to so many further iterations for a plan that breaks a limit. */
    private static final int CORRECTIONS = 4;

    /** Ipopt's warm start is given up after this many iterations more than the last cold start took. */
    private static final int WARM_ALLOWANCE = 10;

    private final Horizon horizon;
    private final Instance instance;
    private final KeptPlan kept;
    private final WarmStart start;
    private final PlanJudge judge;
    private final HorizonSolver solver;

    /** That of the present step's plan of least violation. */
    private final Result violating;

    private final boolean warmStarts;
    private final boolean recovers;
    private final boolean builtin;
    private final boolean withIpopt;

    /** The iterations of a step with real-time iteration, or 0. */
    private final int realTimeIterations;

    private boolean prepared;
    private boolean warmingUp;
    private int coldIterations;

    // The present step.
    private boolean warm;
    private boolean hasViolating;

    PlanSearch(
            ControlModel model, Settings settings, Horizon horizon, KeptPlan kept, WarmStart start, PlanJudge judge) {
        this.horizon = horizon;
        this.kept = kept;
        this.start = start;
        this.judge = judge;
        instance = horizon.instance;
        SolverKind kind = settings.get(ControlSettings.SOLVER);
        builtin = kind == SolverKind.BUILTIN;
        withIpopt = builtin && settings.get(ControlSettings.IPOPT_FALLBACK);
        warmStarts = settings.get(ControlSettings.USE_WARMSTARTING);
        recovers = settings.getOrDefault(ControlSettings.RECOVER);
        realTimeIterations = settings.get(ControlSettings.REAL_TIME_ITERATION)
                ? settings.getOrDefault(ControlSettings.ITERATIONS_PER_STEP)
                : 0;
        solver = ControllerAccess.get()
                .solver(model.problem(), model.compact, model.layout.prices, kind, optionsOf(settings), withIpopt);
        violating = model.problem().newResult();
    }

    /** Linearizes along the plan for the next step, if that will be a real-time iteration. */
    void prepare() {
        if (realTimeIterations > 0 && isWarmAfter(0) && !kept.violates() && !horizon.layout.movingFrame) {
            start.predict(kept, horizon.first);
            horizon.poseFirst();
            start.warm(kept, true);
            solver.prepare(instance);
            horizon.changed = false;
            prepared = true;
        }
    }

    /** Returns whether a plan was accepted. If not, the result is that of the last attempt. */
    boolean solve(Result result) {
        solver.startStep();
        warm = isWarmAfter(1);
        hasViolating = false;
        Status last = Status.ERROR;
        boolean found = false;
        for (int n = 0; n < ATTEMPTS.size() && !found; n++) {
            if (isDue(ATTEMPTS.get(n), last)) {
                found = run(ATTEMPTS.get(n), last, result);
                last = result.status();
            }
        }
        prepared = false;
        return found;
    }

    /** After a search that has failed, keeps its plan of least violation, if it has one that may be applied. */
    boolean recover(Result result) {
        if (recovers && hasViolating) {
            solver.restore(violating, result);
            double distance = result.status() == Status.INFEASIBLE ? 0 : Double.POSITIVE_INFINITY;
            kept.keepViolating(result, solver.leastViolation(), distance);
        }
        return recovers && hasViolating;
    }

    /** Runs sample steps. They leave out the fallback to Ipopt, which the JIT cannot speed up. */
    void warmUp(WarmUpSteps steps, Runnable pose) {
        start.warmUp();
        judge.warmUp();
        warmingUp = true;
        try {
            Runnable onceInAStep = () -> {
                pose.run();
                solver.startStep();
            };
            solver.warmUp(() -> steps.run(onceInAStep), realTimeIterations > 0);
        } finally {
            warmingUp = false;
            prepared = false;
        }
    }

    @Override
    public void close() {
        solver.close();
    }

    /** After a failure the start is cold, since the warm start may have been the cause. */
    private boolean isWarmAfter(int periods) {
        return warmStarts && kept.exists() && kept.periods() == periods;
    }

    private boolean isDue(Attempt attempt, Status last) {
        if (last == Status.STOPPED || (last == Status.TIME_LIMIT && attempt != Attempt.IPOPT)) {
            return false;
        }
        return switch (attempt) {
            case REAL_TIME -> warm && realTimeIterations > 0 && !kept.violates();
            case WARM -> warm;
            case COLD -> !(hasViolating && last == Status.INFEASIBLE);
            case LEAST_VIOLATION -> recovers && !hasViolating;
            case DITHERED -> true;
            case IPOPT -> withIpopt && !warmingUp;
        };
    }

    private boolean run(Attempt attempt, Status last, Result result) {
        place(attempt, last);
        switch (attempt) {
            case REAL_TIME -> {
                return iterate(result);
            }
            case WARM -> {
                if (builtin) {
                    converge(last == Status.INFEASIBLE || kept.violates(), result);
                } else {
                    solver.solve(instance, coldIterations + WARM_ALLOWANCE, result);
                }
            }
            case COLD -> {
                solver.solve(instance, Integer.MAX_VALUE, result);
                coldIterations = warm ? coldIterations : result.iterations();
            }
            case LEAST_VIOLATION -> converge(true, result);
            case DITHERED -> solver.solve(instance, Integer.MAX_VALUE, result);
            case IPOPT -> solver.solveByIpopt(instance, result);
        }
        boolean accepted = judge.acceptsSolve(result);
        if (accepted) {
            kept.keep(result, result.status().isSuccess() ? 0 : Double.POSITIVE_INFINITY);
        }
        return accepted;
    }

    /**
     * Real-time iterations that were solved but refused have left their last plan as the start, and Ipopt takes any.
     */
    private void place(Attempt attempt, Status last) {
        if (attempt == Attempt.IPOPT || (attempt == Attempt.WARM && last.isSuccess())) {
            return;
        }
        if (warm && attempt != Attempt.DITHERED) {
            start.warm(kept, attempt == Attempt.REAL_TIME || attempt == Attempt.WARM);
        } else {
            start.cold(attempt == Attempt.DITHERED);
        }
    }

    private void converge(boolean softens, Result result) {
        if (solver.converge(instance, softens, result)) {
            solver.restore(result, violating);
            hasViolating = true;
        }
    }

    private boolean iterate(Result result) {
        for (int count = 1; count <= realTimeIterations + CORRECTIONS; count++) {
            solver.iterateOnce(instance, count == 1 && prepared && !horizon.changed, result);
            if (!result.status().isSuccess()) {
                return false;
            }
            boolean isLast = count >= realTimeIterations || !solver.hasTimeLeft();
            if (isLast && judge.acceptsIteration(result)) {
                kept.keep(result, start.distanceTo(result));
                return true;
            }
            if (!solver.hasTimeLeft()) {
                return false;
            }
            start.resume(result);
        }
        return false;
    }

    private static SolverOptions optionsOf(Settings settings) {
        SolverOptions options = SolverOptions.defaults()
                .withTolerance(settings.get(ControlSettings.TOLERANCE))
                .withMaxIterations(settings.get(ControlSettings.MAX_ITERATIONS));
        double limit = settings.get(ControlSettings.TIME_LIMIT);
        return limit == 0 ? options : options.withTimeLimit(Duration.ofNanos(Math.round(limit * 1e9)));
    }
}
