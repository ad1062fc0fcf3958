package io.tapeline.mpc.horizon;

import io.tapeline.mpc.support.Checks;

/** One thread's work space for moving a stage of the staged problem on to the next. */
final class Simulator {
    /** A stage's variables: its states, with those that carry controls, and then its controls. */
    final double[] stage;

    /** All of a stage's parameters. */
    final double[] parameters;

    private final StageLayout layout;
    private final StepFunction dynamics;
    private final int firstControl;
    private final double[] next;

    Simulator(StageLayout layout) {
        this.layout = layout;
        dynamics = layout.recorded.dynamics().get();
        firstControl = layout.recorded.full().stateCount();
        stage = new double[firstControl + layout.recorded.full().controlCount()];
        parameters = new double[layout.firstParameters.length];
        next = new double[layout.states];
    }

    /** Replaces the states by the next ones. Where those are not finite, they stay, and this returns false. */
    boolean advance() {
        dynamics.advance(stage, parameters, next);
        boolean usable = Checks.isUsable(next);
        if (usable) {
            System.arraycopy(next, 0, stage, 0, next.length);
        }
        for (int i = 0; i < layout.carried.size(); i++) {
            stage[next.length + i] = stage[firstControl + layout.carried.get(i)];
        }
        return usable;
    }

    void warmUp() {
        dynamics.warmUp();
    }
}
