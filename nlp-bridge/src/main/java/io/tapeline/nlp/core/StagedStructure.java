package io.tapeline.nlp.core;

import io.tapeline.ad.compile.Routine;
import io.tapeline.ad.compile.Runner;
import io.tapeline.ad.graph.IntList;
import io.tapeline.ad.transform.Entries;
import java.util.List;
import java.util.stream.Stream;

/** One block repeated over the horizon, and a terminal one. */
public final class StagedStructure extends Structure {
    public final Block stage;
    public final Block terminal;
    public final int steps;

    public StagedStructure(Block stage, int steps, Block terminal) {
        super(
                steps * stage.ownVariables + terminal.ownVariables,
                steps * stage.constraintCount + terminal.constraintCount,
                repeated(stage.jacobian, steps, terminal.jacobian, stage.constraintCount, stage.ownVariables),
                repeated(stage.hessian, steps, terminal.hessian, stage.ownVariables, stage.ownVariables));
        this.stage = stage;
        this.steps = steps;
        this.terminal = terminal;
    }

    @Override
    public void warmUp() {
        routines().forEach(Routine::warmUp);
    }

    public List<Routine> routines() {
        return Level.COMPUTED.stream()
                .flatMap(level -> Stream.of(stage.routine(level), terminal.routine(level)))
                .toList();
    }

    @Override
    Computation open(Evaluation evaluation) {
        return new Stages(evaluation);
    }

    private static Places repeated(Entries each, int steps, Entries last, int height, int width) {
        IntList rows = new IntList();
        IntList columns = new IntList();
        for (int k = 0; k <= steps; k++) {
            Entries entries = k < steps ? each : last;
            for (int e = 0; e < entries.count(); e++) {
                rows.add(k * height + entries.rows()[e]);
                columns.add(k * width + entries.columns()[e]);
            }
        }
        return new Places(rows.toArray(), columns.toArray());
    }

    private final class Stages implements Computation {
        private final Evaluation evaluation;
        private final double[] stageParameters = new double[(steps + 1) * stage.strides.stageParameters()];
        private final double[] costs = new double[steps + 1];
        // By level.
        private final Runner[] ofStage;
        private final Runner[] ofTerminal;

        Stages(Evaluation evaluation) {
            this.evaluation = evaluation;
            ofStage = Level.COMPUTED.stream().map(level -> runner(stage, level)).toArray(Runner[]::new);
            ofTerminal = Level.COMPUTED.stream()
                    .map(level -> runner(terminal, level))
                    .toArray(Runner[]::new);
        }

        @Override
        public void parametersChanged() {
            int count = stageParameters.length;
            System.arraycopy(evaluation.parameters, evaluation.parameters.length - count, stageParameters, 0, count);
        }

        @Override
        @SuppressWarnings("EnumOrdinal")
        public void run(Level done, Level level) {
            ofStage[level.ordinal() - 1].run(0, steps);
            ofTerminal[level.ordinal() - 1].run(steps, steps + 1);
            double sum = 0;
            for (double cost : costs) {
                sum += cost;
            }
            evaluation.objective = sum;
        }

        private Runner runner(Block block, Level level) {
            Runner runner = new Runner(block.routine(level));
            runner.bind(Block.VARIABLES, evaluation.x);
            runner.bind(Block.PARAMETERS, evaluation.parameters);
            runner.bind(Block.STAGE_PARAMETERS, stageParameters);
            runner.bind(Block.OBJECTIVE_WEIGHT, evaluation.objectiveWeight);
            runner.bind(Block.MULTIPLIERS, evaluation.multipliers);
            runner.bind(Block.COST, costs);
            runner.bind(Block.CONSTRAINTS, evaluation.constraints);
            if (level != Level.VALUES) {
                runner.bind(Block.GRADIENT, evaluation.gradient);
                runner.bind(Block.JACOBIAN, evaluation.jacobian);
            }
            if (level == Level.CURVATURE) {
                runner.bind(Block.HESSIAN, evaluation.hessian);
            }
            return runner;
        }
    }
}
