package io.tapeline.nlp.access;

import io.tapeline.nlp.Instance;
import io.tapeline.nlp.Result;

/**
 * The methods by which a controller can solve its problem. Between two calls of {@link #startStep}, they share one time
 * limit, and each result has the iterations and the time of them all.
 */
public interface HorizonSolver extends AutoCloseable {
    void startStep();

    boolean hasTimeLeft();

    /** The preparation phase of a real-time iteration, at the instance's start. */
    void prepare(Instance instance);

    /**
     * One real-time iteration. The result describes the linearized problem.
     *
     * @param prepared whether the last call of {@link #prepare} was for this iteration
     */
    void iterateOnce(Instance instance, boolean prepared, Result result);

    /**
     * Sequential quadratic programming, until it converges.
     *
     * @param softens whether the hard limits are soft from the start, and not only once a step cannot meet them
     * @return whether it has ended at a plan that violates hard limits as little as it could
     */
    boolean converge(Instance instance, boolean softens, Result result);

    /** The variables of the last such plan. Unlike those of its result, they may lie outside their bounds. */
    double[] leastViolation();

    /** The general solver that the options name, stopped after some iterations if those are fewer than its limit. */
    void solve(Instance instance, int iterations, Result result);

    /** Ipopt, with the whole time limit again. It must have been asked for. */
    void solveByIpopt(Instance instance, Result result);

    /** Copies an earlier result of this step, but with the iterations and the time of the whole step. */
    void restore(Result earlier, Result result);

    /**
     * Runs sample steps, which have no time limit.
     *
     * @param anyway whether to run them even if the general solver is one that the JIT cannot speed up
     */
    void warmUp(Runnable steps, boolean anyway);

    @Override
    void close();
}
