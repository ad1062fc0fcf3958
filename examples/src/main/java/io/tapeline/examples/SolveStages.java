package io.tapeline.examples;

import static io.tapeline.ad.AdMath.pow;

import io.tapeline.ad.Ad;
import io.tapeline.nlp.Instance;
import io.tapeline.nlp.Solver;
import io.tapeline.nlp.SolverKind;
import io.tapeline.nlp.Stage;
import io.tapeline.nlp.StagedProblem;

/** An optimal control problem: bring a mass to rest at the origin with the least force. */
public final class SolveStages {
    private SolveStages() {}

    public static void main(String[] arguments) {
        StagedProblem problem = StagedProblem.builder(2, 1, stage -> {
                    Ad[] x = stage.states();
                    return new Ad[] {x[0].plus(x[1].times(0.1)), x[1].plus(stage.controls()[0].times(0.1))};
                })
                .cost(stage -> pow(stage.controls()[0], 2))
                .controlBounds(0, -1.2, 1.2)
                .terminalConstraints(Stage::states)
                .build(20);
        Instance instance =
                problem.instance().fixVariable(problem.stateIndex(0, 0), 1).fixVariable(problem.stateIndex(0, 1), 0);

        try (Solver solver = problem.solver(SolverKind.BUILTIN)) {
            System.out.println(solver.solve(instance).variable(problem.controlIndex(0, 0))); // => -1.200000
        }
    }
}
