package io.tapeline.mpc.horizon;

import io.tapeline.nlp.Result;
import io.tapeline.nlp.StagedProblem;
import java.util.Arrays;

/** Gives a horizon's instance its start: cold, or from a kept plan. */
public final class WarmStart {
    /** The size of the controls' changes in a start that is to break a symmetry, as a share of their range or of 1. */
    private static final double DITHER = 0.01;

    private final Horizon horizon;
    private final StageLayout layout;
    private final StagedProblem problem;
    private final Simulator simulator;
    private final int width;
    private final int height;

    // The start, and its multipliers.
    private final double[] x;
    private final double[] lambda;
    private final double[] zLower;
    private final double[] zUpper;

    private final double[] given;
    private final boolean[] isGiven;
    private final boolean[] hasControls;

    public WarmStart(Horizon horizon) {
        this.horizon = horizon;
        layout = horizon.layout;
        problem = horizon.problem;
        simulator = new Simulator(layout);
        width = problem.stateCount() + problem.controlCount();
        height = problem.stateCount() + layout.rows.size();
        x = new double[problem.variableCount()];
        lambda = new double[problem.constraintCount()];
        zLower = new double[x.length];
        zUpper = new double[x.length];
        given = new double[problem.variableCount()];
        isGiven = new boolean[problem.steps() + 1];
        hasControls = new boolean[problem.steps()];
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

    /** Returns an action that brings back the guesses which are now given. */
    public Runnable rememberGiven() {
        boolean[] states = isGiven.clone();
        boolean[] controls = hasControls.clone();
        return () -> {
            System.arraycopy(states, 0, isGiven, 0, states.length);
            System.arraycopy(controls, 0, hasControls, 0, controls.length);
        };
    }

    /** The controls that were guessed, with the states that were given or else those that follow. */
    public void cold(boolean dithers) {
        Arrays.fill(x, 0);
        System.arraycopy(horizon.first, 0, x, 0, horizon.first.length);
        for (int k = 1; k <= problem.steps(); k++) {
            guessControls(k - 1, dithers);
            if (isGiven[k]) {
                System.arraycopy(given, k * width, x, k * width, layout.states);
            } else if (!simulate(k - 1) && k > 1 && !isGiven[k - 1]) {
                // The guessed controls have led out of the model's domain, so stay at the last state inside it.
                System.arraycopy(x, (k - 2) * width, x, (k - 1) * width, layout.states);
                System.arraycopy(x, (k - 2) * width, x, k * width, layout.states);
            }
        }
        horizon.instance.setStart(x);
    }

    /** A plan that was made one period ago, without the steps that have passed, and with its last step repeated. */
    public void warm(KeptPlan plan, boolean withMultipliers) {
        double elapsed = plan.elapsed(1);
        shift(plan.x, x, width, elapsed);
        System.arraycopy(horizon.first, 0, x, 0, horizon.first.length);
        int last = problem.steps() - 1;
        int repeated = last;
        while (repeated > 0 && source(repeated - 1, elapsed) == last) {
            repeated--;
        }
        for (int k = layout.movingFrame ? 0 : repeated; k <= last; k++) {
            simulate(k);
        }
        if (withMultipliers) {
            shift(plan.zLower, zLower, width, elapsed);
            shift(plan.zUpper, zUpper, width, elapsed);
            shift(plan.lambda, lambda, height, elapsed);
            horizon.instance.setWarmStart(x, lambda, zLower, zUpper);
        } else {
            horizon.instance.setStart(x);
        }
    }

    /** The state that a plan predicts for one period after it was made. */
    public void predict(KeptPlan plan, double[] state) {
        System.arraycopy(plan.x, source(0, plan.elapsed(1)) * width, state, 0, state.length);
    }

    /** Starts where an iteration of this step has ended. */
    public void resume(Result result) {
        for (int j = 0; j < x.length; j++) {
            x[j] = result.variable(j);
        }
        horizon.instance.setWarmStart(result);
    }

    /** The largest change of a state or control from the start to a result. */
    public double distanceTo(Result result) {
        double largest = 0;
        for (int j = problem.stateCount(); j < x.length; j++) {
            double change = Math.abs(result.variable(j) - x[j]);
            largest = change > largest ? change : largest;
        }
        return largest;
    }

    public void warmUp() {
        simulator.warmUp();
    }

    private void guessControls(int k, boolean dithers) {
        HorizonBounds limits = horizon.limits;
        for (int i = 0; i < layout.controls; i++) {
            int j = problem.controlIndex(k, i);
            double range = limits.upper[j] - limits.lower[j];
            double dither = dithers ? DITHER * Math.min(1, range) * Math.cos(i + k * 0.5) : 0;
            x[j] = limits.clamp(j, (hasControls[k] ? given[j] : layout.controlGuess[i]) + dither);
        }
    }

    /** The old step that is in force at the time of a new one. */
    private int source(int k, double elapsed) {
        return Math.min(problem.steps() - 1, horizon.grid.stageAt(horizon.grid.time(k) + elapsed));
    }

    private void shift(double[] from, double[] to, int stride, double elapsed) {
        int steps = problem.steps();
        int passed = source(0, elapsed);
        int inOnePiece = horizon.grid.isUniform() ? steps - passed : 0;
        System.arraycopy(from, passed * stride, to, 0, inOnePiece * stride);
        for (int k = inOnePiece; k < steps; k++) {
            System.arraycopy(from, source(k, elapsed) * stride, to, k * stride, stride);
        }
        System.arraycopy(from, steps * stride, to, steps * stride, from.length - steps * stride);
    }

    /** Fills in state k + 1. Where the dynamics are not finite, it repeats state k and returns false. */
    private boolean simulate(int k) {
        layout.gatherParameters(horizon.parameters, k, simulator.parameters);
        System.arraycopy(x, k * width, simulator.stage, 0, width);
        boolean finite = simulator.advance();
        System.arraycopy(simulator.stage, 0, x, (k + 1) * width, problem.stateCount());
        return finite;
    }
}
