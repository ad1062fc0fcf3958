package io.tapeline.nlp.reformulation;

import io.tapeline.nlp.core.Bounds;
import io.tapeline.nlp.core.Evaluation;
import io.tapeline.nlp.core.Order;
import io.tapeline.nlp.core.Scaling;
import io.tapeline.nlp.core.TermSizes;
import io.tapeline.nlp.core.Vectors;
import io.tapeline.nlp.model.SparseModel;
import io.tapeline.sparse.matrix.Csr;
import java.util.Arrays;

/**
 * Finds the units in which a model's numbers at one point are nearest to 1, after Curtis and Reid (1972). Each number
 * gives a linear equation for the logarithms of the factors: an entry of the Jacobian, for example, asks for log r_i −
 * log s_j + log |J_ij| = 0. Rescaling the model only shifts the solution, so the scaled model stays the same.
 *
 * <p>The equations are solved by least squares, reweighted so that a few stray numbers, such as a large penalty or an
 * entry that happens to be almost 0, count little. The factors are powers of 2, and so cause no rounding.
 */
public final class Equilibration {

    /** Misfits beyond this power of 2 count by their size, and not by its square. */
    private static final double OUTLIER = 2;

    /** A difference below this share of its terms may be 0 but for rounding. */
    private static final double NOISE = 1e-11;

    private static final int ROUNDS = 5;
    private static final int MAX_STEPS = 60;
    // Weights: a bound may stand for "none", a start may lie far from its origin, and 1 is only the last resort.
    private static final double BOUND_WEIGHT = 0.3;
    private static final double START_WEIGHT = 0.1;
    private static final double PRIOR_WEIGHT = 0.01;

    private final SparseModel model;
    private final TermSizes terms;
    private final int n;
    private final int objective;
    /** An unknown that stays 0, for equations with only one other. */
    private final int none;
    /** Equation k is logs[first] + slope · logs[second] + size = 0. */
    private final int[] first;

    private final int[] second;
    private final float[] slopes;
    private final float[] sizes;
    private final float[] trust;
    private final double[] weights;
    private int count;
    /** log₂ of each variable's unit 1 / s, each constraint's factor r, and the objective's σ. */
    private final double[] logs;

    private final double[] diagonal;
    private final double[] residual;
    private final double[] search;
    private final double[] product;

    public Equilibration(SparseModel model) {
        this.model = model;
        n = model.variableCount();
        terms = new TermSizes(n, model.constraintCount());
        objective = n + model.constraintCount();
        none = objective + 1;
        int capacity = model.jacobian.size() + 4 * n + 2 * none;
        first = new int[capacity];
        second = new int[capacity];
        slopes = new float[capacity];
        sizes = new float[capacity];
        trust = new float[capacity];
        weights = new double[capacity];
        logs = new double[none + 1];
        diagonal = new double[logs.length];
        residual = new double[logs.length];
        search = new double[logs.length];
        product = new double[logs.length];
    }

    /**
     * Writes the factors. Returns by how many powers of 2 the model's own units are off, at worst.
     *
     * @param at the model near its start, with the Hessian of the objective alone if there is one
     * @param start the user's own start, which may lie on or beyond a bound
     */
    public double estimate(Evaluation at, double[] start, Scaling scaling) {
        gather(at, start);
        Arrays.fill(logs, 0);
        for (int round = 0; round < ROUNDS; round++) {
            for (int k = 0; k < count; k++) {
                double misfit = round == 0 ? 0 : misfit(k);
                weights[k] = trust[k]
                        * OUTLIER
                        / Math.max(OUTLIER, Math.abs(misfit))
                        * (misfit < -OUTLIER && k < count - none ? 0.2 : 1);
            }
            fit();
        }
        double odd = logs[objective];
        scaling.objective = power(logs[objective]);
        for (int j = 0; j < n; j++) {
            scaling.variables[j] = power(-logs[j]);
            odd = Math.max(odd, Math.abs(logs[j]));
        }
        for (int i = 0; n + i < objective; i++) {
            scaling.constraints[i] = power(logs[n + i]);
            odd = Math.max(odd, Math.max(logs[n + i], -logs[n + i] / 2));
        }
        return odd;
    }

    /**
     * Whether the last estimate brought nearly all numbers near to 1. If not, no units suit the model at that point.
     */
    public boolean isConsistent() {
        int strays = 0;
        for (int k = 0; k < count; k++) {
            strays += trust[k] == 1 && Math.abs(misfit(k)) > 10 ? 1 : 0;
        }
        return strays <= 1 + count / 20;
    }

    /** The least that one variable can change the objective by: along its unit, or along its own Newton step. */
    public double smallestTerm(Evaluation at, Scaling scaling) {
        double smallest = Double.POSITIVE_INFINITY;
        for (int j = 0; j < n; j++) {
            double slope = Math.abs(at.gradient[j]);
            if (slope > NOISE * terms.curvature[j] && !model.variableBounds().isFixed(j)) {
                double room = distance(model.variableBounds(), j, at.x[j], Math.abs(at.x[j]));
                double reach = Math.min(Math.min(1 / scaling.variables[j], room), slope / terms.hessianDiagonal[j]);
                smallest = Math.min(smallest, slope * reach);
            }
        }
        return smallest;
    }

    private void gather(Evaluation at, double[] start) {
        count = 0;
        model.measureTerms(at, terms);
        Bounds variables = model.variableBounds();
        Bounds constraints = model.constraintBounds();
        for (int j = 0; j < n; j++) {
            if (!variables.isFixed(j)) {
                int entry = at.has(Order.SECOND) ? model.hessian.indexOf(j, j) : -1;
                add(objective, 2, j, entry < 0 ? 0 : at.hessian[entry], 1);
                add(objective, 1, j, Math.abs(at.gradient[j]) > NOISE * terms.curvature[j] ? at.gradient[j] : 0, 1);
                add(none, -1, j, distance(variables, j, start[j], Math.abs(start[j])), BOUND_WEIGHT);
                add(none, -1, j, start[j], START_WEIGHT);
            }
        }
        Csr jacobian = model.jacobian;
        for (int i = 0; i < jacobian.rowCount; i++) {
            if (!constraints.isFree(i)) {
                for (int k = jacobian.starts[i]; k < jacobian.starts[i + 1]; k++) {
                    add(n + i, 1, jacobian.columns[k], variables.isFixed(jacobian.columns[k]) ? 0 : at.jacobian[k], 1);
                }
                add(n + i, 0, none, distance(constraints, i, at.constraints[i], terms.constraints[i]), BOUND_WEIGHT);
            }
        }
        for (int unknown = 0; unknown < none; unknown++) {
            add(unknown, 0, none, 1, PRIOR_WEIGHT);
        }
    }

    /** To the nearest bound on which the value does not lie. */
    private static double distance(Bounds bounds, int index, double value, double size) {
        double below = Math.abs(value - bounds.lower[index]);
        double above = Math.abs(bounds.upper[index] - value);
        double negligible = NOISE * size;
        return Math.min(
                below > negligible ? below : Double.POSITIVE_INFINITY,
                above > negligible ? above : Double.POSITIVE_INFINITY);
    }

    private void add(int one, int slope, int other, double number, double weight) {
        if (number != 0 && Double.isFinite(number)) {
            first[count] = one;
            second[count] = other;
            slopes[count] = slope;
            sizes[count] = Math.getExponent(number * Math.sqrt(2));
            trust[count++] = (float) weight;
        }
    }

    private double misfit(int k) {
        return logs[first[k]] + slopes[k] * logs[second[k]] + sizes[k];
    }

    /** Conjugate gradients on the normal equations, with their diagonal as the preconditioner. */
    private void fit() {
        Arrays.fill(diagonal, 0);
        Arrays.fill(residual, 0);
        for (int k = 0; k < count; k++) {
            diagonal[first[k]] += weights[k];
            diagonal[second[k]] += weights[k] * slopes[k] * slopes[k];
            spread(k, -misfit(k), residual);
        }
        Arrays.fill(search, 0);
        double last = 1;
        for (int step = 0; step < MAX_STEPS; step++) {
            double size = 0;
            for (int u = 0; u < none; u++) {
                size += residual[u] * residual[u] / diagonal[u];
            }
            if (size < 1e-4) {
                return;
            }
            for (int u = 0; u < none; u++) {
                search[u] = residual[u] / diagonal[u] + size / last * search[u];
            }
            last = size;
            Arrays.fill(product, 0);
            for (int k = 0; k < count; k++) {
                spread(k, search[first[k]] + slopes[k] * search[second[k]], product);
            }
            double length = size / Vectors.dot(search, product, none);
            Vectors.addScaled(logs, length, search, logs, none);
            Vectors.addScaled(residual, -length, product, residual, none);
        }
    }

    private void spread(int k, double value, double[] sums) {
        sums[first[k]] += weights[k] * value;
        sums[second[k]] += weights[k] * slopes[k] * value;
    }

    private static double power(double exponent) {
        return Math.scalb(1.0, (int) Math.max(-200, Math.min(200, Math.rint(exponent))));
    }
}
