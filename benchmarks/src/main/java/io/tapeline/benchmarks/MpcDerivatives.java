package io.tapeline.benchmarks;

import io.tapeline.mpc.kinematic.KinematicPlanner;
import io.tapeline.nlp.ProblemEvaluator;
import io.tapeline.nlp.Result;
import io.tapeline.nlp.SolverKind;
import java.io.IOException;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** f, gradient, g, Jacobian and Hessian, at the solution of the first reference case. */
@State(Scope.Thread)
@Warmup(iterations = 3, time = 300, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(iterations = 7, time = 300, timeUnit = TimeUnit.MILLISECONDS)
@SuppressWarnings("NullAway.Init") // JMH calls the set-up
public class MpcDerivatives {
    @Param({"10", "25", "100"})
    int n;

    private ProblemEvaluator evaluator;
    private double[] x;
    private double[] multipliers;

    @Setup
    public void prepare() throws IOException {
        KinematicCase first = KinematicCase.of(n).get(0);
        try (KinematicPlanner planner = first.planner(SolverKind.IPOPT)) {
            Result solution = first.solve(planner);
            planner.warmUp();
            evaluator = planner.model().problem().evaluator();
            evaluator.setParameters(solution.parameters());
            x = solution.variables();
            multipliers = IntStream.range(0, planner.model().problem().constraintCount())
                    .mapToDouble(solution::constraintMultiplier)
                    .toArray();
        }
        first.check(evaluate());
    }

    @Benchmark
    public double evaluate() {
        evaluator.evaluate(x, 1, multipliers);
        return evaluator.objective();
    }
}
