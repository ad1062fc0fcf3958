package io.tapeline.nlp.model;

import io.tapeline.nlp.core.Bounds;
import io.tapeline.nlp.core.Evaluation;
import io.tapeline.nlp.core.Order;
import io.tapeline.nlp.core.Point;
import io.tapeline.nlp.core.SolutionDerivatives;
import io.tapeline.nlp.core.Vectors;
import io.tapeline.nlp.kkt.Inertia;
import io.tapeline.nlp.kkt.KktSolver;
import io.tapeline.nlp.kkt.KktVector;

/**
 * The derivatives of a solution that any method may have found, from its point and multipliers alone. Each bound enters
 * the KKT matrix with its multiplier over its distance, as in an interior-point method.
 */
public final class ActiveSetDerivatives implements SolutionDerivatives {
    /** A bound that is met exactly counts as this near, so that active bounds may depend on one another. */
    private static final double NEAREST = 1e-12;

    private final SparseModel model;
    private final Point point;
    private final double[] values;
    private final Evaluation at;
    private final KktVector diagonal;
    private final KktVector step;

    /** The point and its constraints' values are read, with the model's bounds, at each factorization. */
    public ActiveSetDerivatives(SparseModel model, Point point, double[] values) {
        this.model = model;
        this.point = point;
        this.values = values;
        at = model.newEvaluation();
        diagonal = model.newKktVector();
        step = model.newKktVector();
    }

    @Override
    public boolean factorSolution(Point solution) {
        solution.copyFrom(point);
        System.arraycopy(point.x, 0, at.x, 0, at.x.length);
        System.arraycopy(point.lambda, 0, at.multipliers, 0, at.multipliers.length);
        at.clear();
        model.evaluate(at, Order.SECOND);
        Bounds variables = model.variableBounds();
        for (int j = 0; j < at.x.length; j++) {
            diagonal.x[j] = variables.isFixed(j)
                    ? KktSolver.LEFT_OUT
                    : point.zLower[j] / Math.max(NEAREST, at.x[j] - variables.lower[j])
                            + point.zUpper[j] / Math.max(NEAREST, variables.upper[j] - at.x[j]);
        }
        Bounds rows = model.constraintBounds();
        for (int i = 0; i < values.length; i++) {
            double multiplier = point.lambda[i];
            double distance = multiplier > 0 ? rows.upper[i] - values[i] : values[i] - rows.lower[i];
            diagonal.y[i] = rows.isFixed(i) ? 0 : Math.max(NEAREST, distance) / Math.abs(multiplier);
        }
        model.kktSolver().reset();
        return model.kktSolver().factor(at, true, diagonal) == Inertia.RIGHT;
    }

    @Override
    public boolean respond(double[] ofGradient, double[] ofConstraints, double[] dx) {
        boolean trusted = model.kktSolver().solve(new KktVector(ofGradient, ofConstraints), step);
        for (int j = 0; j < dx.length; j++) {
            dx[j] = 0 - step.x[j];
        }
        return trusted && Vectors.firstNotFinite(dx) < 0;
    }
}
