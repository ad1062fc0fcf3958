package io.tapeline.nlp.core;

import io.tapeline.ad.compile.Runner;
import java.util.Arrays;

/** One thread's arrays for a problem's functions. Write the point, call {@link #run}, read the results. */
public final class Evaluation {
    public final Structure structure;
    public final double[] x;
    public final double[] multipliers;
    public final double[] constraints;
    public final double[] gradient;
    public final double[] jacobian;
    public final double[] hessian;

    private final double[] parameters;
    private final double[] stageParameters;
    private final double[] objectiveWeight = {1};
    private final double[] costs;
    private final Structure.Run[] runs;
    /** By level, then by run. */
    private final Runner[][] runners;

    public Evaluation(Structure structure, int parameterCount) {
        this.structure = structure;
        x = new double[structure.variableCount];
        multipliers = new double[structure.constraintCount];
        constraints = new double[structure.constraintCount];
        gradient = new double[structure.variableCount];
        jacobian = new double[structure.jacobianRows.length];
        hessian = new double[structure.hessianRows.length];
        parameters = new double[parameterCount - structure.stageParameterCount];
        stageParameters = new double[structure.stageParameterCount];
        costs = new double[structure.costCount];
        runs = structure.runs.toArray(Structure.Run[]::new);
        runners = Arrays.stream(Level.values())
                .map(level -> Arrays.stream(runs)
                        .map(run -> runner(run.block(), level))
                        .toArray(Runner[]::new))
                .toArray(Runner[][]::new);
    }

    /** Those of the whole problem, then those of each stage. */
    public void setParameters(double[] all) {
        System.arraycopy(all, 0, parameters, 0, parameters.length);
        System.arraycopy(all, parameters.length, stageParameters, 0, stageParameters.length);
    }

    /** The factor of the objective in the Lagrangian. */
    public void setObjectiveWeight(double weight) {
        objectiveWeight[0] = weight;
    }

    @SuppressWarnings("EnumOrdinal")
    public void run(Level level) {
        Runner[] ofLevel = runners[level.ordinal()];
        for (int i = 0; i < runs.length; i++) {
            ofLevel[i].run(runs[i].from(), runs[i].to());
        }
    }

    public double objective() {
        double sum = 0;
        for (double cost : costs) {
            sum += cost;
        }
        return sum;
    }

    /** Writes ∇f + Jᵀλ, from the slopes last computed. */
    public void lagrangianGradient(double[] lambda, double[] result) {
        System.arraycopy(gradient, 0, result, 0, gradient.length);
        for (int k = 0; k < jacobian.length; k++) {
            result[structure.jacobianColumns[k]] += lambda[structure.jacobianRows[k]] * jacobian[k];
        }
    }

    private Runner runner(Block block, Level level) {
        Runner runner = new Runner(block.routine(level));
        runner.bind(Block.VARIABLES, x);
        runner.bind(Block.PARAMETERS, parameters);
        runner.bind(Block.STAGE_PARAMETERS, stageParameters);
        runner.bind(Block.OBJECTIVE_WEIGHT, objectiveWeight);
        runner.bind(Block.MULTIPLIERS, multipliers);
        runner.bind(Block.COST, costs);
        runner.bind(Block.CONSTRAINTS, constraints);
        if (level != Level.VALUES) {
            runner.bind(Block.GRADIENT, gradient);
            runner.bind(Block.JACOBIAN, jacobian);
        }
        if (level == Level.CURVATURE) {
            runner.bind(Block.HESSIAN, hessian);
        }
        return runner;
    }
}
