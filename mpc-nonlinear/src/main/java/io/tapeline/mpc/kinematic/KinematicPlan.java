package io.tapeline.mpc.kinematic;

import io.tapeline.mpc.CarState;
import io.tapeline.nlp.Result;
import io.tapeline.nlp.StagedProblem;

/** A solution of the kinematic problem, in the frame of its cubic. */
public final class KinematicPlan {
    final StagedProblem problem;
    final Result result;

    KinematicPlan(StagedProblem problem, Result result) {
        this.problem = problem;
        this.result = result;
    }

    /** The solver's result, with the status, the cost and the iterations. */
    public Result result() {
        return result;
    }

    /** The number of controls in time: N − 1. */
    public int steps() {
        return problem.steps();
    }

    /** The steering angle of step k. */
    public double steer(int k) {
        return result.variable(problem.controlIndex(k, KinematicModel.STEER));
    }

    /** The acceleration of step k. */
    public double accel(int k) {
        return result.variable(problem.controlIndex(k, KinematicModel.ACCEL));
    }

    /** State k, for k from 0 to {@link #steps()}. */
    public CarState state(int k) {
        return new CarState(
                entry(k, KinematicModel.X),
                entry(k, KinematicModel.Y),
                entry(k, KinematicModel.PSI),
                entry(k, KinematicModel.V));
    }

    private double entry(int k, int index) {
        return result.variable(problem.stateIndex(k, index));
    }
}
