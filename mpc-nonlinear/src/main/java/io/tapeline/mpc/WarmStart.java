package io.tapeline.mpc;

import io.tapeline.nlp.Instance;
import io.tapeline.nlp.Result;
import io.tapeline.nlp.StagedProblem;
import java.util.Arrays;

/** Makes the start of each solve: cold, or from the last good solution, which it keeps. */
final class WarmStart {
    private final Layout layout;
    private final StagedProblem problem;
    private final StepFunction dynamics;
    private final int width;
    private final int height;

    private final Solution last;
    private final Solution start;
    private final double[] given;
    private final boolean[] isGiven;

    private final double[] stage;
    private final double[] stageParameters;
    private final double[] next;

    private static final class Solution {
        final double[] x;
        final double[] lambda;
        final double[] zLower;
        final double[] zUpper;

        Solution(StagedProblem problem) {
            x = new double[problem.variableCount()];
            lambda = new double[problem.constraintCount()];
            zLower = new double[x.length];
            zUpper = new double[x.length];
        }
    }

    WarmStart(ControlModel model) {
        layout = model.layout;
        problem = model.problem();
        dynamics = layout.dynamics.get();
        width = problem.stateCount() + problem.controlCount();
        height = problem.stateCount() + layout.rows.size();
        last = new Solution(problem);
        start = new Solution(problem);
        given = new double[problem.variableCount()];
        isGiven = new boolean[problem.steps() + 1];
        stage = new double[width];
        stageParameters = new double[layout.firstParameters.length];
        next = new double[layout.states];
    }

    void give(int k, double[] state) {
        System.arraycopy(state, 0, given, k * width, state.length);
        isGiven[k] = true;
    }

    void forgetGiven() {
        Arrays.fill(isGiven, false);
    }

    void keep(Result result) {
        for (int j = 0; j < last.x.length; j++) {
            last.x[j] = result.variable(j);
            last.zLower[j] = result.lowerBoundMultiplier(j);
            last.zUpper[j] = result.upperBoundMultiplier(j);
        }
        for (int i = 0; i < last.lambda.length; i++) {
            last.lambda[i] = result.constraintMultiplier(i);
        }
    }

    /** The variables of the solution that was kept. */
    double[] kept() {
        return last.x;
    }

    /** Zero controls, with the states that were given or else those that follow. */
    void cold(Instance instance, double[] first, double[] parameters) {
        Arrays.fill(start.x, 0);
        System.arraycopy(first, 0, start.x, 0, first.length);
        for (int k = 1; k <= problem.steps(); k++) {
            if (isGiven[k]) {
                System.arraycopy(given, k * width, start.x, k * width, layout.states);
            } else {
                simulate(k - 1, parameters);
            }
        }
        instance.setStart(start.x);
    }

    /** The kept solution without the steps that have passed, and with its last step repeated. */
    void warm(Instance instance, double[] first, double[] parameters, int passed) {
        shift(last.x, start.x, width, passed);
        shift(last.zLower, start.zLower, width, passed);
        shift(last.zUpper, start.zUpper, width, passed);
        shift(last.lambda, start.lambda, height, passed);
        System.arraycopy(first, 0, start.x, 0, first.length);
        for (int k = layout.movingFrame ? 0 : problem.steps() - passed - 1; k < problem.steps(); k++) {
            simulate(k, parameters);
        }
        instance.setWarmStart(start.x, start.lambda, start.zLower, start.zUpper);
    }

    void warmUp() {
        dynamics.warmUp();
    }

    private void shift(double[] from, double[] to, int stride, int passed) {
        int steps = problem.steps();
        System.arraycopy(from, passed * stride, to, 0, (steps - passed) * stride);
        for (int k = steps - passed; k < steps; k++) {
            System.arraycopy(from, (steps - 1) * stride, to, k * stride, stride);
        }
        System.arraycopy(from, steps * stride, to, steps * stride, from.length - steps * stride);
    }

    /** Fills in state k + 1. Where the dynamics overflow, the state stays as it is, and the solver has the say. */
    private void simulate(int k, double[] parameters) {
        int shared = layout.parameters + 1;
        System.arraycopy(parameters, 0, stageParameters, 0, shared);
        System.arraycopy(
                parameters, shared + k * layout.stageParameters, stageParameters, shared, layout.stageParameters);
        System.arraycopy(start.x, k * width, stage, 0, width);
        dynamics.advance(stage, stageParameters, next);
        System.arraycopy(Sizes.isUsable(next) ? next : stage, 0, start.x, (k + 1) * width, next.length);
        for (int i = 0; i < layout.carried.size(); i++) {
            start.x[(k + 1) * width + next.length + i] = stage[problem.stateCount() + layout.carried.get(i)];
        }
    }
}
