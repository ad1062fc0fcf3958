package io.tapeline.nlp;

import io.tapeline.nlp.access.ControllerAccess;
import io.tapeline.nlp.access.HorizonSolver;
import io.tapeline.nlp.model.ActiveSetDerivatives;
import io.tapeline.nlp.model.SparseModel;
import io.tapeline.nlp.sqp.RowPrices;
import java.util.function.Supplier;

/** This package's side of {@link ControllerAccess}. */
final class ControllerBridge extends ControllerAccess {
    @Override
    public void setUncheckedParameters(Instance instance, double[] values) {
        System.arraycopy(values, 0, instance.parameters, 0, values.length);
    }

    @Override
    public StagedProblem withNames(StagedProblem problem, RowPrices rows) {
        return problem.withNames(rows);
    }

    @Override
    public HorizonSolver solver(
            StagedProblem full,
            StagedProblem compact,
            RowPrices rows,
            SolverKind kind,
            SolverOptions options,
            boolean withIpopt) {
        return new ControllerSolver(full, compact, rows, kind, options, withIpopt);
    }

    @Override
    public Supplier<Sensitivity> sensitivities(Result result) {
        SparseModel model = result.problem.newModel(true);
        Sensitivity sensitivity = new Sensitivity(
                result.problem, model, new ActiveSetDerivatives(model, result.point, result.constraints));
        return () -> {
            model.setParameters(result.parameters);
            model.variableBounds().copyFrom(result.variableBounds);
            model.constraintBounds().copyFrom(result.constraintBounds);
            sensitivity.forget();
            sensitivity.prepare();
            return sensitivity;
        };
    }
}
