package io.tapeline.mpc.kinematic;

import static io.tapeline.mpc.kinematic.KinematicModel.ACCEL;
import static io.tapeline.mpc.kinematic.KinematicModel.COEFFICIENTS;
import static io.tapeline.mpc.kinematic.KinematicModel.CONTROLS;
import static io.tapeline.mpc.kinematic.KinematicModel.LAST_STEER;
import static io.tapeline.mpc.kinematic.KinematicModel.STATES;
import static io.tapeline.mpc.kinematic.KinematicModel.STEER;

import io.tapeline.ad.Kernel;
import io.tapeline.mpc.Settings;
import io.tapeline.nlp.Instance;
import io.tapeline.nlp.Result;
import io.tapeline.nlp.Solver;
import io.tapeline.nlp.SolverKind;
import io.tapeline.nlp.SolverOptions;
import io.tapeline.nlp.StagedProblem;
import io.tapeline.nlp.Status;
import java.time.Duration;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The optimization inside {@link KinematicMpc}, for those who fit the cubic themselves. It keeps nothing from one plan
 * to the next, and serves one thread at a time.
 */
public final class KinematicPlanner implements AutoCloseable {
    private final StagedProblem problem;
    private final Instance instance;
    private final Solver solver;
    private final @Nullable Solver fallback;
    private final Kernel dynamics = KinematicModel.dynamics();
    private final double[] parameters;
    private final double[] start;
    private final double[] lambda;
    private final double[] zLower;
    private final double[] zUpper;
    private final double[] stage = new double[STATES + CONTROLS];
    private final double[] next = new double[STATES];

    /** Takes {@link KinematicSettings}. */
    public KinematicPlanner(Settings settings) {
        problem = KinematicModel.problem(settings);
        parameters = KinematicModel.parameters(settings);
        instance = problem.instance();
        double maxSteer = settings.get(KinematicSettings.MAX_STEER);
        double maxAccel = settings.get(KinematicSettings.MAX_ACCEL);
        for (int k = 0; k < problem.steps(); k++) {
            instance.setVariableBounds(problem.controlIndex(k, STEER), -maxSteer, maxSteer);
            instance.setVariableBounds(problem.controlIndex(k, ACCEL), -maxAccel, maxAccel);
            instance.setParameter(
                    problem.stageParameterIndex(k + 1, STEER), settings.get(KinematicSettings.W_STEER_CHANGE));
            instance.setParameter(
                    problem.stageParameterIndex(k + 1, ACCEL), settings.get(KinematicSettings.W_ACCEL_CHANGE));
        }
        start = new double[problem.variableCount()];
        lambda = new double[problem.constraintCount()];
        zLower = new double[start.length];
        zUpper = new double[start.length];
        SolverKind kind = settings.get(KinematicSettings.SOLVER);
        solver = problem.solver(kind, solverOptions(settings));
        fallback = kind != SolverKind.IPOPT && settings.get(KinematicSettings.IPOPT_FALLBACK)
                ? problem.solver(SolverKind.IPOPT, solverOptions(settings))
                : null;
    }

    /** The problem that is solved. Its state is (x, y, psi, v, cte, epsi, last steer, last accel). */
    public StagedProblem problem() {
        return problem;
    }

    /** Changes the reference speed for later plans. */
    public void setSpeed(double speed) {
        parameters[KinematicModel.V_REF] = KinematicSettings.V_REF.check(speed);
    }

    /**
     * Plans from a cold start: the roll-out with zero controls.
     *
     * @param state x, y, psi, v, cte and epsi
     * @param cubic c0 to c3 of the path f(x) = c0 + c1 x + c2 x² + c3 x³
     */
    public KinematicPlan plan(double[] state, double[] cubic) {
        Arrays.fill(start, 0);
        rollOut(state, cubic);
        return solve(instance.setStart(start));
    }

    /** Plans from the controls and multipliers of a solved plan, of which some steps have passed. */
    KinematicPlan replan(double[] state, double[] cubic, KinematicPlan last, int passed) {
        for (int k = 0; k < problem.steps(); k++) {
            int from = Math.min(k + passed, problem.steps() - 1);
            for (int i = 0; i < CONTROLS; i++) {
                int now = problem.controlIndex(k, i);
                int then = problem.controlIndex(from, i);
                start[now] = last.result.variable(then);
                zLower[now] = last.result.lowerBoundMultiplier(then);
                zUpper[now] = last.result.upperBoundMultiplier(then);
            }
            for (int i = 0; i < STATES; i++) {
                lambda[problem.dynamicsIndex(k, i)] = last.result.constraintMultiplier(problem.dynamicsIndex(from, i));
            }
        }
        rollOut(state, cubic);
        return solve(instance.setWarmStart(start, lambda, zLower, zUpper));
    }

    /** Returns once plans run at full speed. */
    public void warmUp() {
        dynamics.warmUp();
        Arrays.fill(start, 0);
        rollOut(new double[] {0, 0, 0, parameters[KinematicModel.V_REF], 0.3, 0.05}, new double[] {0.3, -0.05, 0, 0});
        solver.warmUp(instance.setStart(start));
    }

    /** Frees the solver. */
    @Override
    public void close() {
        solver.close();
        if (fallback != null) {
            fallback.close();
        }
    }

    private KinematicPlan solve(Instance posed) {
        Result result = solver.solve(posed);
        if (fallback != null && !result.status().isSuccess() && result.status() != Status.STOPPED) {
            result = fallback.solve(posed);
        }
        return new KinematicPlan(problem, result);
    }

    /** Sets the first state and the cubic, and fills in the start's states from its controls. */
    private void rollOut(double[] state, double[] cubic) {
        require("the state", state, LAST_STEER);
        require("the cubic", cubic, COEFFICIENTS);
        System.arraycopy(cubic, 0, parameters, 0, COEFFICIENTS);
        dynamics.setParameters(parameters);
        for (int i = 0; i < parameters.length; i++) {
            instance.setParameter(i, parameters[i]);
        }
        for (int i = 0; i < STATES; i++) {
            start[i] = i < state.length ? state[i] : 0;
            instance.fixVariable(problem.stateIndex(0, i), start[i]);
        }
        for (int k = 0; k < problem.steps(); k++) {
            System.arraycopy(start, problem.stateIndex(k, 0), stage, 0, stage.length);
            dynamics.evaluate(stage, next);
            System.arraycopy(next, 0, start, problem.stateIndex(k + 1, 0), STATES);
        }
    }

    /** Refuses NaN, and sizes at which the roll-out could overflow. */
    private static void require(String name, double[] values, int length) {
        if (values.length != length || !isUsable(values)) {
            throw new IllegalArgumentException(
                    name + " must be " + length + " numbers below 1e15, but is " + Arrays.toString(values));
        }
    }

    static boolean isUsable(double[] values) {
        for (double value : values) {
            if (!(Math.abs(value) < 1e15)) {
                return false;
            }
        }
        return true;
    }

    private static SolverOptions solverOptions(Settings settings) {
        SolverOptions options = SolverOptions.defaults()
                .withTolerance(settings.get(KinematicSettings.TOLERANCE))
                .withMaxIterations(settings.get(KinematicSettings.MAX_ITERATIONS));
        double limit = settings.get(KinematicSettings.TIME_LIMIT);
        return limit == 0 ? options : options.withTimeLimit(Duration.ofNanos(Math.round(limit * 1e9)));
    }
}
