package io.tapeline.nlp.model;

import io.tapeline.ad.compile.Routine;
import io.tapeline.ad.compile.Runner;
import io.tapeline.nlp.core.Evaluation;
import io.tapeline.nlp.core.Order;
import io.tapeline.nlp.kkt.KktMatrix;
import io.tapeline.nlp.kkt.KktSolver;
import io.tapeline.nlp.kkt.RefiningKktSolver;
import io.tapeline.sparse.matrix.Csr;
import java.util.stream.Stream;

/** One stage repeated over the horizon, and a terminal stage. Its KKT solver is the Riccati recursion. */
final class StagedModel extends SparseModel {
    private final Stages stages;
    private final int steps;
    private final double[] stageParameters;
    private final double[] costs;
    private final double[] objectiveWeight = new double[1];
    // Each has a runner for each order.
    private final Runner[] ofStage;
    private final Runner[] ofTerminal;

    private final ConvexPart convexOfStage;
    private final ConvexPart convexOfTerminal;
    private final double[] rowCurvature;
    private final int stageHessianSize;

    StagedModel(Stages stages, int steps, Csr jacobian, Csr hessian) {
        super(jacobian, hessian, stages.stage.parameterCount() + steps * stages.stageParameters);
        this.stages = stages;
        this.steps = steps;
        stageParameters = new double[(steps + 1) * stages.stageParameters];
        costs = new double[steps + 1];
        StageFunctions each = stages.functions().get(0);
        StageFunctions last = stages.functions().get(1);
        convexOfStage = new ConvexPart(each.curvedBlocks, each.pattern.hessian());
        convexOfTerminal = new ConvexPart(last.curvedBlocks, last.pattern.hessian());
        rowCurvature = new double[steps * convexOfStage.size() + convexOfTerminal.size()];
        stageHessianSize = each.pattern.hessian().size();
        ofStage = runners(each);
        ofTerminal = runners(last);
    }

    @Override
    public void setParameters(double[] values) {
        super.setParameters(values);
        System.arraycopy(values, values.length - stageParameters.length, stageParameters, 0, stageParameters.length);
    }

    @Override
    public void warmUp() {
        stages.routines().forEach(Routine::warmUp);
    }

    /** Solving warms all the routines at once, which is quicker than warming each on its own. */
    @Override
    public void compile() {
        Stream.concat(stages.structure().routines().stream(), stages.routines()).forEach(Routine::compileNow);
    }

    @Override
    public boolean hasStages() {
        return true;
    }

    @Override
    public Order preferredOrder() {
        return Order.SECOND;
    }

    @Override
    KktSolver newKktSolver(KktMatrix matrix) {
        return new RefiningKktSolver(matrix, stages.structure());
    }

    @Override
    @SuppressWarnings("EnumOrdinal")
    void compute(Evaluation at, Order order) {
        run(at, order, order.ordinal() - 1);
    }

    @Override
    void computeConvex(Evaluation at) {
        run(at, Order.SECOND, StageFunctions.GAUSS_NEWTON);
        for (int k = 0; k <= steps && rowCurvature.length > 0; k++) {
            (k < steps ? convexOfStage : convexOfTerminal)
                    .add(rowCurvature, k * convexOfStage.size(), at.hessian, k * stageHessianSize);
        }
    }

    private void run(Evaluation at, Order order, int routine) {
        objectiveWeight[0] = at.objectiveWeight;
        bind(ofStage[routine], at, order).run(0, steps);
        bind(ofTerminal[routine], at, order).run(steps, steps + 1);
        double sum = 0;
        for (double cost : costs) {
            sum += cost;
        }
        at.objective = sum;
    }

    private Runner[] runners(StageFunctions functions) {
        Runner[] runners = functions.routines.stream().map(Runner::new).toArray(Runner[]::new);
        for (Runner runner : runners) {
            runner.bind(StageFunctions.PARAMETERS, parameters);
            runner.bind(StageFunctions.STAGE_PARAMETERS, stageParameters);
            runner.bind(StageFunctions.OBJECTIVE_WEIGHT, objectiveWeight);
            runner.bind(StageFunctions.COST, costs);
        }
        runners[StageFunctions.GAUSS_NEWTON].bind(StageFunctions.ROW_CURVATURE, rowCurvature);
        return runners;
    }

    private static Runner bind(Runner runner, Evaluation at, Order order) {
        runner.bind(StageFunctions.VARIABLES, at.x);
        runner.bind(StageFunctions.MULTIPLIERS, at.multipliers);
        runner.bind(StageFunctions.CONSTRAINTS, at.constraints);
        if (order != Order.VALUES) {
            runner.bind(StageFunctions.GRADIENT, at.gradient);
            runner.bind(StageFunctions.JACOBIAN, at.jacobian);
        }
        if (order == Order.SECOND) {
            runner.bind(StageFunctions.HESSIAN, at.hessian);
        }
        return runner;
    }
}
