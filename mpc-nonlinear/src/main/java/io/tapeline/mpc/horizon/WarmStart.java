package io.tapeline.mpc.horizon;

import io.tapeline.mpc.support.Checks;
import io.tapeline.mpc.support.Interval;
import io.tapeline.nlp.Instance;
import io.tapeline.nlp.Result;
import io.tapeline.nlp.StagedProblem;
import java.util.Arrays;

/** Makes the start of each solve: cold, or from the last good solution, which it keeps. */
public final class WarmStart {
    /** The size of the controls' changes in a start that is to break a symmetry, as a share of their range or of 1. */
    private static final double DITHER = 0.01;

    private final StageLayout layout;
    private final HorizonBounds limits;
    private final StagedProblem problem;
    private final StepFunction dynamics;
    private final int width;
    private final int height;

    private final Solution last;
    private final Solution start;
    private final double[] given;
    private final boolean[] isGiven;
    private final boolean[] hasControls;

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

    public WarmStart(StageLayout layout, StagedProblem problem, HorizonBounds limits) {
        this.limits = limits;
        this.layout = layout;
        this.problem = problem;
        dynamics = layout.dynamics.get();
        width = problem.stateCount() + problem.controlCount();
        height = problem.stateCount() + layout.rows.size();
        last = new Solution(problem);
        start = new Solution(problem);
        given = new double[problem.variableCount()];
        isGiven = new boolean[problem.steps() + 1];
        hasControls = new boolean[problem.steps()];
        stage = new double[width];
        stageParameters = new double[layout.firstParameters.length];
        next = new double[layout.states];
    }

    public void give(int k, double[] state) {
        System.arraycopy(state, 0, given, k * width, state.length);
        isGiven[k] = true;
    }

    public void giveControls(int k, double[] controls) {
        System.arraycopy(controls, 0, given, problem.controlIndex(k, 0), controls.length);
        hasControls[k] = true;
    }

    public void forgetGiven() {
        Arrays.fill(isGiven, false);
        Arrays.fill(hasControls, false);
    }

    /** A plan that ran out of time may have no multipliers. */
    public void keep(Result result) {
        boolean known = result.status().isSuccess();
        for (int j = 0; j < last.x.length; j++) {
            last.x[j] = result.variable(j);
            last.zLower[j] = known ? result.lowerBoundMultiplier(j) : 0;
            last.zUpper[j] = known ? result.upperBoundMultiplier(j) : 0;
        }
        for (int i = 0; i < last.lambda.length; i++) {
            last.lambda[i] = known ? result.constraintMultiplier(i) : 0;
        }
    }

    /** The variables of the solution that was kept. */
    public double[] kept() {
        return last.x;
    }

    /** The controls that were guessed, with the states that were given or else those that follow. */
    public void cold(Instance instance, double[] first, double[] parameters, boolean dithers) {
        Arrays.fill(start.x, 0);
        System.arraycopy(first, 0, start.x, 0, first.length);
        for (int k = 1; k <= problem.steps(); k++) {
            guessControls(k - 1, dithers);
            if (isGiven[k]) {
                System.arraycopy(given, k * width, start.x, k * width, layout.states);
            } else if (!simulate(k - 1, parameters) && k > 1 && !isGiven[k - 1]) {
                // The guessed controls have led out of the model's domain, so stay at the last state that was inside
                // it.
                System.arraycopy(start.x, (k - 2) * width, start.x, (k - 1) * width, layout.states);
                System.arraycopy(start.x, (k - 2) * width, start.x, k * width, layout.states);
            }
        }
        instance.setStart(start.x);
    }

    /** The kept solution without the steps that have passed, and with its last step repeated. */
    public void warm(Instance instance, double[] first, double[] parameters, int passed) {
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

    public void warmUp() {
        dynamics.warmUp();
    }

    private void guessControls(int k, boolean dithers) {
        for (int i = 0; i < layout.controls; i++) {
            int j = problem.controlIndex(k, i);
            Interval bounds = limits.ofControl(i);
            double dither = dithers ? DITHER * Math.min(1, bounds.upper() - bounds.lower()) * Math.cos(i + k * 0.5) : 0;
            start.x[j] = bounds.clamp((hasControls[k] ? given[j] : layout.controlGuess[i]) + dither);
        }
    }

    private void shift(double[] from, double[] to, int stride, int passed) {
        int steps = problem.steps();
        System.arraycopy(from, passed * stride, to, 0, (steps - passed) * stride);
        for (int k = steps - passed; k < steps; k++) {
            System.arraycopy(from, (steps - 1) * stride, to, k * stride, stride);
        }
        System.arraycopy(from, steps * stride, to, steps * stride, from.length - steps * stride);
    }

    /** Fills in state k + 1. Where the dynamics are not finite, it repeats state k and returns false. */
    private boolean simulate(int k, double[] parameters) {
        int shared = layout.parameters + 1;
        System.arraycopy(parameters, 0, stageParameters, 0, shared);
        System.arraycopy(
                parameters, shared + k * layout.stageParameters, stageParameters, shared, layout.stageParameters);
        System.arraycopy(start.x, k * width, stage, 0, width);
        dynamics.advance(stage, stageParameters, next);
        System.arraycopy(Checks.isUsable(next) ? next : stage, 0, start.x, (k + 1) * width, next.length);
        for (int i = 0; i < layout.carried.size(); i++) {
            start.x[(k + 1) * width + next.length + i] = stage[problem.stateCount() + layout.carried.get(i)];
        }
        return Checks.isUsable(next);
    }
}
