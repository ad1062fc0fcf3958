package io.tapeline.nlp;

import static io.tapeline.ad.AdMath.pow;
import static io.tapeline.ad.AdMath.sin;

import io.tapeline.ad.Ad;

/** A staged problem with bounds, a path constraint and a terminal equality. Its parameters are dt and the targets. */
final class Pendulum {
    static final StagedProblem PROBLEM = StagedProblem.builder(2, 1, Pendulum::next)
            .parameters(0.3)
            .stageParameters(1)
            .cost(s -> error(s).plus(pow(s.controls()[0], 2).times(0.1)))
            .terminalCost(Pendulum::error)
            .pathConstraints(s -> new Ad[] {s.controls()[0].times(s.states()[1])})
            .terminalConstraints(s -> new Ad[] {pow(s.states()[1], 3).plus(s.states()[1])})
            .build(12);

    private Pendulum() {}

    static Instance from(double angle, double rate) {
        Instance instance = PROBLEM.instance().fixVariable(0, angle).fixVariable(1, rate);
        for (int k = 0; k < PROBLEM.steps(); k++) {
            instance.setVariableBounds(PROBLEM.controlIndex(k, 0), -1.5, 1.5);
            instance.setConstraintBounds(PROBLEM.pathConstraintIndex(k, 0), -2, 0.6);
        }
        return instance;
    }

    private static Ad[] next(Stage stage) {
        Ad[] x = stage.states();
        Ad dt = stage.parameters()[0];
        return new Ad[] {
            x[0].plus(x[1].times(dt)),
            x[1].plus(stage.controls()[0].minus(sin(x[0])).times(dt))
        };
    }

    private static Ad error(Stage stage) {
        return pow(stage.states()[0].minus(stage.stageParameters()[0]), 2);
    }
}
