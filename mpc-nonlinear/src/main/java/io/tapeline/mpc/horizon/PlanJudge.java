package io.tapeline.mpc.horizon;

import io.tapeline.ad.Kernel;
import io.tapeline.nlp.Result;
import io.tapeline.nlp.StagedProblem;
import io.tapeline.nlp.Status;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Decides whether a plan may be applied. The hard limits are the state bounds and the hard constraints. A plan's own
 * states count as evidence for them only if its solve has made them obey the true model.
 */
public final class PlanJudge {
    /**
     * A real-time iteration's controls are simulated for so many steps. In an explicit model, the first controls alone
     * may decide a limit several steps ahead, as a jerk decides a position three steps later.
     */
    private static final int SIMULATED_STEPS = 3;

    /** The share of a bound that rounding may cost a value near it. */
    private static final double ROUNDING = 1e-11;

    private final Horizon horizon;
    private final StagedProblem problem;
    private final HorizonBounds limits;
    private final Simulator simulator;
    private final double tolerance;
    private final HardRows path;
    private final HardRows terminal;
    private final int states;
    private final int width;
    private final double[] keptParameters;

    /** The judged rows of a stage, or of the last stage. */
    private static final class HardRows {
        final List<ConstraintRow> all;
        final int[] judged;
        final Kernel kernel;
        final double[] inputs;
        final double[] values;

        HardRows(List<ConstraintRow> all, Kernel kernel, int inputCount) {
            this.all = all;
            this.kernel = kernel;
            judged = IntStream.range(0, all.size())
                    .filter(i -> all.get(i).isJudged())
                    .toArray();
            inputs = new double[inputCount];
            values = new double[judged.length];
        }
    }

    /** A limit may be broken by the tolerance, wherever its bound lies. */
    public PlanJudge(Horizon horizon, double tolerance) {
        this.horizon = horizon;
        this.tolerance = tolerance;
        problem = horizon.problem;
        limits = horizon.limits;
        StageLayout layout = horizon.layout;
        simulator = new Simulator(layout);
        states = problem.stateCount();
        width = states + problem.controlCount();
        path = new HardRows(layout.rows, layout.recorded.hardRows().compile(), width);
        terminal = new HardRows(
                layout.terminalRows, layout.recorded.hardTerminalRows().compile(), states);
        keptParameters = new double[simulator.parameters.length];
    }

    /**
     * For the result of a solve on the true model. One that has run out of time serves if it has improved on its start,
     * is feasible, and passes as a real-time iteration would.
     */
    public boolean acceptsSolve(Result result) {
        return result.status().isSuccess()
                || (result.status() == Status.TIME_LIMIT
                        && result.iterations() > 0
                        && result.isFeasible()
                        && keepsLimits(result));
    }

    /** For the result of a real-time iteration, which has met the limits only to first order. */
    public boolean acceptsIteration(Result result) {
        return result.status().isSuccess() && keepsLimits(result);
    }

    /**
     * Whether the rest of an earlier plan's controls keep the hard limits from the measured state. A terminal
     * constraint is left out, since that plan now ends before the horizon does.
     */
    public boolean acceptsRest(KeptPlan plan) {
        if (!hasLimits()) {
            return true;
        }
        TimeGrid grid = horizon.grid;
        double elapsed = plan.elapsed(plan.periods());
        int passed = plan.stepsPassed();
        System.arraycopy(horizon.first, 0, simulator.stage, 0, states);
        for (int old = passed; ; old++) {
            double from = Math.max(elapsed, grid.time(old));
            int nearest = grid.nearestStage((from - elapsed) * plan.timeStep() / horizon.timeStep());
            int k = old == passed ? 0 : Math.max(1, nearest);
            gatherParameters(k, plan, old);
            if (old == problem.steps()) {
                return holds(k, false, false);
            }
            for (int i = 0; i < horizon.layout.controls; i++) {
                double planned = plan.x[problem.controlIndex(old, i)];
                simulator.stage[states + i] = k == 0
                        ? limits.allowed(i, planned, horizon.lastControls[i])
                        : limits.clamp(problem.controlIndex(Math.min(k, problem.steps() - 1), i), planned);
            }
            if (!holds(k, true, false)) {
                return false;
            }
            simulator.parameters[horizon.layout.timeStepIndex] = (grid.time(old + 1) - from) * plan.timeStep();
            if (!simulator.advance()) {
                return false;
            }
        }
    }

    public void warmUp() {
        if (hasLimits()) {
            path.kernel.warmUp();
            terminal.kernel.warmUp();
        }
    }

    /**
     * The first states are simulated. The later ones are the plan's, on which the constraints must hold too, since the
     * controls may have no reserve to make up for an error later. A terminal constraint moves on with the horizon, so
     * its errors need not be made up for.
     */
    private boolean keepsLimits(Result result) {
        if (!hasLimits()) {
            return true;
        }
        int last = path.judged.length > 0 ? problem.steps() : SIMULATED_STEPS;
        for (int k = 0; k <= Math.min(last, problem.steps()); k++) {
            boolean simulated = k > 0 && k <= SIMULATED_STEPS;
            for (int j = simulated ? states : 0; j < (k < problem.steps() ? width : states); j++) {
                simulator.stage[j] = result.variable(k * width + j);
            }
            horizon.layout.gatherParameters(horizon.parameters, k, simulator.parameters);
            if (!holds(k, true, simulated)
                    || (k < Math.min(SIMULATED_STEPS, problem.steps()) && !simulator.advance())) {
                return false;
            }
        }
        return true;
    }

    private boolean hasLimits() {
        return limits.boundsStates || path.judged.length > 0 || terminal.judged.length > 0;
    }

    /** A parameter that is now NaN, and so has caused the failure, takes the value that the plan was made with. */
    private void gatherParameters(int k, KeptPlan plan, int old) {
        double[] parameters = simulator.parameters;
        horizon.layout.gatherParameters(horizon.parameters, k, parameters);
        horizon.layout.gatherParameters(plan.parameters, old, keptParameters);
        for (int i = 0; i < parameters.length; i++) {
            parameters[i] = Double.isNaN(parameters[i]) ? keptParameters[i] : parameters[i];
        }
    }

    /** Whether the simulator's stage is within the limits of stage k. */
    private boolean holds(int k, boolean hasControls, boolean withTerminal) {
        for (int i = 0; i < horizon.layout.states && k > 0; i++) {
            if (!isWithin(simulator.stage[i], limits.lower[k * width + i], limits.upper[k * width + i])) {
                return false;
            }
        }
        HardRows rows = k < problem.steps() ? path : terminal;
        if (rows.judged.length == 0) {
            return true;
        }
        System.arraycopy(simulator.stage, 0, rows.inputs, 0, rows.inputs.length);
        rows.kernel.setParameters(simulator.parameters);
        rows.kernel.evaluate(rows.inputs, rows.values);
        for (int n = 0; n < rows.judged.length; n++) {
            int row = rows.judged[n];
            ConstraintRow.Kind kind = rows.all.get(row).kind();
            int index = rows == path ? problem.pathConstraintIndex(k, row) : problem.terminalConstraintIndex(row);
            boolean applies = kind == ConstraintRow.Kind.TERMINAL
                    ? withTerminal
                    : hasControls || kind == ConstraintRow.Kind.OF_STATE;
            if (applies && !isWithin(rows.values[n], limits.rowLower[index], limits.rowUpper[index])) {
                return false;
            }
        }
        return true;
    }

    /** A value without bounds may be NaN. */
    private boolean isWithin(double value, double lower, double upper) {
        if (value >= lower && value <= upper) {
            return true;
        }
        double bound = value < lower ? lower : upper;
        return Math.abs(value - bound) <= tolerance + ROUNDING * Math.abs(bound)
                || (lower == Double.NEGATIVE_INFINITY && upper == Double.POSITIVE_INFINITY);
    }
}
