package io.tapeline.nlp.kkt;

import io.tapeline.ad.compile.Routine;
import io.tapeline.ad.compile.Runner;
import java.util.Arrays;

/** The passes as the straight-line routines of a {@link RiccatiStep}. */
final class CompiledRiccati implements RiccatiPasses {
    private final RiccatiRecursion shared;
    private final RiccatiStep step;
    private final Runner factor;
    private final Runner backward;
    private final Runner forward;

    /** P of every stage. */
    private final double[] costs;

    private final double[] factors;

    CompiledRiccati(RiccatiRecursion shared, RiccatiStep step) {
        this.shared = shared;
        this.step = step;
        costs = new double[(shared.steps + 1) * step.costCount];
        factors = new double[shared.steps * step.factorCount];
        double[] later = {};
        factor = runner(step.factor, later, shared.diagonal, costs, factors);
        backward = runner(step.backward, factors, later, later, shared.linear, shared.linear);
        forward = runner(step.forward, factors, later, shared.linear, later, later, later);
    }

    private Runner runner(Routine routine, double[]... more) {
        Runner runner = new Runner(routine);
        runner.bind(RiccatiStep.WEIGHTS, shared.weights);
        runner.bind(RiccatiStep.NEXT_COST, costs);
        for (int i = 0; i < more.length; i++) {
            runner.bind(RiccatiStep.NEXT_COST + 1 + i, more[i]);
        }
        return runner;
    }

    @Override
    public void clearLastCost() {
        Arrays.fill(costs, shared.steps * step.costCount, costs.length, 0);
    }

    @Override
    public void addToLastCost(int i, int j, double value) {
        costs[shared.steps * step.costCount + step.costPlaces[i][j]] += value;
    }

    @Override
    public double factor(int from) {
        factor.bind(RiccatiStep.NEXT_COST + 1, shared.hessian);
        factor.bind(RiccatiStep.JACOBIAN, shared.jacobian);
        backward.bind(RiccatiStep.JACOBIAN, shared.jacobian);
        forward.bind(RiccatiStep.JACOBIAN, shared.jacobian);
        for (int k = from; k >= 0; k--) {
            factor.run(k, k + 1);
            for (int i = 0; i < step.width - step.states; i++) {
                double reciprocal = factors[k * step.factorCount + i]; // it is 0 for a fixed variable
                if (!(reciprocal >= 0 && reciprocal < Double.POSITIVE_INFINITY)) {
                    return reciprocal;
                }
            }
        }
        return 0;
    }

    @Override
    public double firstCost(int i, int j) {
        return step.costPlaces[i][j] < 0 ? 0 : costs[step.costPlaces[i][j]];
    }

    @Override
    public void backward(KktVector rhs) {
        backward.bind(RiccatiStep.NEXT_COST + 2, rhs.y);
        backward.bind(RiccatiStep.NEXT_COST + 3, rhs.x);
        for (int k = shared.steps - 1; k >= 0; k--) {
            backward.run(k, k + 1);
        }
    }

    @Override
    public void forward(KktVector rhs, KktVector solution) {
        forward.bind(RiccatiStep.NEXT_COST + 2, rhs.y);
        forward.bind(RiccatiStep.NEXT_COST + 4, solution.x);
        forward.bind(RiccatiStep.NEXT_COST + 5, solution.x);
        forward.bind(RiccatiStep.NEXT_COST + 6, solution.y);
        forward.run(0, shared.steps);
    }
}
