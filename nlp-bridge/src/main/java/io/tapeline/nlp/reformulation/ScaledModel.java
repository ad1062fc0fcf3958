package io.tapeline.nlp.reformulation;

import io.tapeline.nlp.core.Bounds;
import io.tapeline.nlp.core.Evaluation;
import io.tapeline.nlp.core.Point;
import io.tapeline.nlp.core.Scaling;
import io.tapeline.nlp.core.TermSizes;
import io.tapeline.nlp.core.Vectors;
import io.tapeline.nlp.kkt.Inertia;
import io.tapeline.nlp.kkt.KktVector;
import io.tapeline.nlp.model.SparseModel;

/**
 * The user's model in other units. With a factor σ for the objective, s for each variable and r for each constraint,
 * its variables are s x, its objective is σ f and its constraints are r g. A negative σ turns the objective round.
 */
public final class ScaledModel extends ModelWrapper {
    /** s and r. */
    private final KktVector factors;

    private final KktVector inverses;
    private final double[] multipliers;
    private double objectiveFactor = 1;
    /** Whether every s and r is 1, as in most control problems. The KKT system is then the inner one as it is. */
    private boolean onlyObjective = true;

    public ScaledModel(SparseModel inner) {
        super(inner, 0);
        factors = inner.scales;
        inverses = inner.newKktVector().fill(1);
        multipliers = new double[inner.constraintCount()];
    }

    /** Takes new factors, and the inner model's present bounds. Evaluations made before this must be cleared. */
    public void update(Scaling scaling, double objectiveMultiplier) {
        objectiveFactor = scaling.objective * objectiveMultiplier;
        onlyObjective = take(scaling.variables, factors.x, inverses.x, inner.variableBounds(), variables);
        onlyObjective &= take(scaling.constraints, factors.y, inverses.y, inner.constraintBounds(), constraints);
    }

    /** Writes a point of the user's model, with its multipliers, in this model's units. */
    public void scale(Point given, Point scaled) {
        convertPoint(given, scaled, factors, inverses, objectiveFactor);
    }

    /** The reverse of {@link #scale}. */
    public void unscale(Point scaled, Point result) {
        convertPoint(scaled, result, inverses, factors, 1 / objectiveFactor);
    }

    /** Writes residuals of the user's ∇f + Jᵀλ and g in this model's units. Those of fixed variables do not count. */
    public void scaleResiduals(KktVector given, KktVector scaled) {
        for (int j = 0; j < given.x.length; j++) {
            scaled.x[j] = variables.isFixed(j) ? 0 : objectiveFactor * given.x[j] * inverses.x[j];
        }
        Vectors.multiply(given.y, factors.y, scaled.y);
    }

    /** |σ|. */
    public double objectiveFactor() {
        return Math.abs(objectiveFactor);
    }

    public boolean scalesOnlyObjective() {
        return onlyObjective;
    }

    public double variableFactor(int j) {
        return factors.x[j];
    }

    public double constraintFactor(int i) {
        return factors.y[i];
    }

    @Override
    void mapPoint(Evaluation at, Evaluation innerAt) {
        convert(at.x, inverses.x, innerAt.x);
        convert(at.multipliers, factors.y, innerAt.multipliers);
        innerAt.objectiveWeight = at.objectiveWeight * objectiveFactor;
    }

    @Override
    void mapValues(Evaluation innerAt, Evaluation at) {
        at.objective = objectiveFactor * innerAt.objective;
        convert(innerAt.constraints, factors.y, at.constraints);
    }

    @Override
    void mapGradient(Evaluation innerAt, Evaluation at) {
        for (int j = 0; j < at.gradient.length; j++) {
            at.gradient[j] = objectiveFactor * innerAt.gradient[j] * inverses.x[j];
        }
    }

    @Override
    public void multiplyTransposed(Evaluation at, double[] y, double[] product) {
        if (onlyObjective) {
            inner.multiplyTransposed(at.inner(), y, product);
            return;
        }
        Vectors.multiply(y, factors.y, multipliers);
        inner.multiplyTransposed(at.inner(), multipliers, product);
        Vectors.multiply(product, inverses.x, product);
    }

    @Override
    public void measureTerms(Evaluation at, TermSizes sizes) {
        inner.measureTerms(at.inner(), sizes);
        Vectors.multiply(sizes.constraints, factors.y, sizes.constraints);
        for (int j = 0; j < inverses.x.length; j++) {
            sizes.transposedProduct[j] *= inverses.x[j];
            sizes.curvature[j] *= inverses.x[j];
            sizes.hessianDiagonal[j] *= inverses.x[j] * inverses.x[j];
        }
    }

    /** The inner system keeps the user's own entries, since the Riccati recursion builds the constant ones in. */
    @Override
    public Inertia factor(Evaluation at, boolean withHessian, KktVector diagonal) {
        if (onlyObjective) {
            return inner.kktSolver().factor(at.inner(), withHessian, diagonal);
        }
        toInner(diagonal, innerDiagonal);
        toInner(innerDiagonal, innerDiagonal);
        return inner.kktSolver().factor(at.inner(), withHessian, innerDiagonal);
    }

    @Override
    public boolean solve(KktVector rhs, KktVector solution) {
        if (onlyObjective) {
            return inner.kktSolver().solve(rhs, solution);
        }
        toInner(rhs, innerRhs);
        boolean trusted = inner.kktSolver().solve(innerRhs, innerSolution);
        toInner(innerSolution, solution);
        return trusted;
    }

    /** A short copy is several times quicker than a short product. */
    private void convert(double[] values, double[] scales, double[] result) {
        if (onlyObjective) {
            System.arraycopy(values, 0, result, 0, scales.length);
        } else {
            Vectors.multiply(values, scales, result);
        }
    }

    /** The inner matrix is T K T with T = diag(s, 1 / r), so T maps right-hand sides in and solutions out. */
    private void toInner(KktVector from, KktVector to) {
        Vectors.multiply(from.x, factors.x, to.x);
        Vectors.multiply(from.y, inverses.y, to.y);
    }

    /** Returns whether all the factors are 1. */
    private static boolean take(double[] given, double[] factors, double[] inverses, Bounds bounds, Bounds scaled) {
        boolean ones = true;
        for (int i = 0; i < given.length; i++) {
            if (factors[i] != given[i]) {
                factors[i] = given[i];
                inverses[i] = 1 / given[i];
            }
            ones &= given[i] == 1;
        }
        Vectors.multiply(bounds.lower, factors, scaled.lower);
        Vectors.multiply(bounds.upper, factors, scaled.upper);
        return ones;
    }

    private static void convertPoint(Point from, Point to, KktVector primal, KktVector dual, double objective) {
        for (int j = 0; j < from.x.length; j++) {
            to.x[j] = from.x[j] * primal.x[j];
            to.zLower[j] = from.zLower[j] * objective * dual.x[j];
            to.zUpper[j] = from.zUpper[j] * objective * dual.x[j];
        }
        for (int i = 0; i < from.lambda.length; i++) {
            to.lambda[i] = from.lambda[i] * objective * dual.y[i];
        }
    }
}
