package io.tapeline.mpc;

import io.tapeline.ad.support.WarmUp;
import java.time.Duration;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;

/**
 * Closed loops on a controller's own predictions, until the JIT has optimized its steps. The JIT leaves out the code
 * that it has not seen run, so the loops have small and large disturbances, which change the active limits.
 */
final class WarmUpSteps {
    private static final int STEPS_OF_A_LOOP = 30;

    /** By turns, the size of a loop's disturbances, as a share of each state or of 1. */
    private static final double[] DISTURBANCES = {0, 0.05, 0.001, 0.5};

    private final Mpc mpc;
    private final BiConsumer<double[], Plan> step;
    private final Plan plan;
    private final double[] typical;
    private final double[] state;
    private final SplittableRandom random = new SplittableRandom(1);
    private int steps;

    /** The given step leaves the user's guesses in place. */
    WarmUpSteps(ControlModel model, Mpc mpc, BiConsumer<double[], Plan> step, double[] typical) {
        this.mpc = mpc;
        this.step = step;
        this.typical = typical.clone();
        plan = new Plan(model, model.problem().newResult());
        state = typical.clone();
    }

    void run() {
        mpc.reset();
        WarmUp.repeat(this::stepOnce, Duration.ofMillis(300), Duration.ofSeconds(3));
    }

    /** Counts as one call, since most of a step's code runs only once in it. */
    private int stepOnce() {
        double size = DISTURBANCES[steps / STEPS_OF_A_LOOP % DISTURBANCES.length];
        boolean restarts = steps++ % STEPS_OF_A_LOOP == 0 || plan.status() != ControlStatus.SOLVED;
        double disturbance = restarts || steps % 10 == 0 ? size * random.nextDouble() : size / 100;
        for (int i = 0; i < state.length; i++) {
            double value = restarts ? typical[i] : plan.state(1, i);
            state[i] = value + disturbance * random.nextDouble(-1, 1) * Math.max(1, Math.abs(value));
            state[i] = Math.abs(state[i]) < 1e15 ? state[i] : typical[i];
        }
        if (steps % 2 == 0) {
            mpc.prepare();
        }
        step.accept(state, plan);
        return 1;
    }
}
