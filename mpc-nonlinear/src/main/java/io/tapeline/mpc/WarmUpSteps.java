package io.tapeline.mpc;

import io.tapeline.ad.support.WarmUp;
import java.time.Duration;
import java.util.SplittableRandom;

/**
 * Closed loops on a controller's own predictions, until the JIT has optimized its steps. The JIT leaves out the code
 * that it has not seen run, so the loops have small and large disturbances, which change the active limits.
 */
final class WarmUpSteps {
    private static final int CALLS_TO_OPTIMIZE = 20_000;
    private static final int STEPS_OF_A_LOOP = 40;

    /** A loop starts with so many cold steps. */
    private static final int COLD_STEPS = 5;

    /** By turns, the size of a loop's disturbances, as a share of each state or of 1. */
    private static final double[] DISTURBANCES = {0, 0.05, 0.001, 0.5};

    private final Mpc mpc;
    private final Runnable guesses;
    private final Plan plan;
    private final double[] typical;
    private final double[] state;
    private final SplittableRandom random = new SplittableRandom(1);
    private int steps;

    /** The action brings back the user's guesses for a cold start. */
    WarmUpSteps(ControlModel model, Mpc mpc, Runnable guesses, double[] typical) {
        this.mpc = mpc;
        this.guesses = guesses;
        this.typical = typical.clone();
        plan = new Plan(model, model.problem().newResult());
        state = typical.clone();
    }

    /**
     * The JIT allocates a class's strings when it first optimizes one of its methods. A slow model may not make enough
     * steps here for that, so the parts that run once in a step are first called on their own.
     */
    void run(Runnable onceInAStep) {
        for (int call = 0; call < CALLS_TO_OPTIMIZE; call++) {
            onceInAStep.run();
            mpc.reset();
            plan.controls();
        }
        WarmUp.repeat(this::stepOnce, Duration.ofMillis(300), Duration.ofSeconds(3));
    }

    /** Counts as one call, since most of a step's code runs only once in it. */
    private int stepOnce() {
        double size = DISTURBANCES[steps / STEPS_OF_A_LOOP % DISTURBANCES.length];
        boolean restarts = steps++ % STEPS_OF_A_LOOP < COLD_STEPS || plan.status() != ControlStatus.SOLVED;
        double disturbance = restarts || steps % 10 == 0 ? size * random.nextDouble() : size / 100;
        for (int i = 0; i < state.length; i++) {
            double value = restarts ? typical[i] : plan.state(1, i);
            state[i] = value + disturbance * random.nextDouble(-1, 1) * Math.max(1, Math.abs(value));
            state[i] = Math.abs(state[i]) < 1e15 ? state[i] : typical[i];
        }
        if (restarts) {
            mpc.reset();
            guesses.run();
        }
        if (steps % 2 == 0) {
            mpc.prepare();
        }
        mpc.step(state, plan);
        return 1;
    }
}
