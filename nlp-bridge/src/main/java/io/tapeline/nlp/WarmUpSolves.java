package io.tapeline.nlp;

import io.tapeline.ad.support.WarmUp;
import java.time.Duration;
import java.util.SplittableRandom;
import java.util.function.Consumer;

/** Solves variations of an instance, cold and warm, until the JIT has optimized the built-in solver. */
final class WarmUpSolves {
    private static final double VARIATION = 0.05;

    private final Solver solver;
    private final Instance typical;
    private final Consumer<Instance> before;
    private final Instance varied;
    private final Result result;
    private final SplittableRandom random = new SplittableRandom(1);

    /** Each instance is shown to the given step before it is solved. */
    WarmUpSolves(Solver solver, Instance typical, Consumer<Instance> before) {
        this.before = before;
        this.solver = solver;
        this.typical = typical;
        varied = typical.problem.instance();
        System.arraycopy(typical.parameters, 0, varied.parameters, 0, varied.parameters.length);
        varied.scaling = typical.scaling;
        varied.variables.copyFrom(typical.variables);
        varied.constraints.copyFrom(typical.constraints);
        result = new Result(typical.problem);
    }

    void run() {
        WarmUp.repeat(this::solveColdAndWarm, Duration.ofMillis(200), Duration.ofSeconds(3));
    }

    /** Returns the number of iterations. */
    private int solveColdAndWarm() {
        int cold = solveVaried(varied.setStart(typical.start.x));
        return cold + (result.status.isSuccess() ? solveVaried(varied.setWarmStart(result)) : 0);
    }

    private int solveVaried(Instance instance) {
        for (int j = 0; j < typical.start.x.length; j++) {
            if (typical.variables.isFixed(j)) {
                instance.fixVariable(j, typical.variables.lower[j] * (1 + random.nextDouble(-VARIATION, VARIATION)));
            }
        }
        before.accept(instance);
        solver.solve(instance, result);
        return result.iterations + 1;
    }
}
