package io.tapeline.nlp.batch;

import io.tapeline.nlp.core.Evaluation;
import io.tapeline.nlp.core.Order;
import io.tapeline.nlp.model.SparseModel;
import java.util.stream.IntStream;

/**
 * Tells whether two local solutions are the same minimum. They are if their objectives agree, and no hill or infeasible
 * point lies on the line between them (after Ursem 1999). Unlike a distance, this needs no unit for the variables, and
 * it recognizes a flat minimum, whose solutions scatter widely.
 */
public final class HillValleyTest {
    /** Irregular, so that the samples do not all fall into the valleys of a periodic function. */
    private static final double[] FRACTIONS = {0.382, 0.764, 0.146, 0.910, 0.034};

    private static final int SAMPLED_STARTS = 9;

    private final SparseModel model;
    private final Evaluation sample;
    private final StartPoints starts;
    private final double feasibilityTolerance;
    /**
     * The scale of objectives that are near 0: 1, or the median size of the objective at the first starts if that is
     * less.
     */
    private final double objectiveUnit;

    /** The model has the bounds and parameters of the instance. */
    public HillValleyTest(SparseModel model, StartPoints starts, double feasibilityTolerance) {
        this.model = model;
        this.starts = starts;
        this.feasibilityTolerance = feasibilityTolerance;
        sample = model.newEvaluation();
        double[] sizes = IntStream.range(0, SAMPLED_STARTS)
                .mapToObj(starts::point)
                .mapToDouble(x -> Math.abs(objectiveBetween(x, x, 0)))
                .filter(Double::isFinite)
                .sorted()
                .toArray();
        objectiveUnit = sizes.length == 0 ? 1 : Math.min(1, sizes[sizes.length / 2]);
    }

    /** How far the objectives of two solutions of one minimum may differ. */
    public double objectiveTolerance(double objective) {
        return 1e-4 * Math.abs(objective) + 1e-5 * objectiveUnit;
    }

    /** The squared distance, with each variable in units of its range of starts. */
    public double distance(double[] a, double[] b) {
        double sum = 0;
        for (int j = 0; j < a.length; j++) {
            double difference = starts.width(j) > 0 ? (a[j] - b[j]) / starts.width(j) : 0;
            sum += difference * difference;
        }
        return sum;
    }

    /** The objective is the larger of the two, in the sense of minimizing. */
    public boolean connects(double[] a, double[] b, double objective) {
        if (areWithin(a, b, 1e-10, 0)) {
            return true;
        }
        // Between points that may well be the same, a low hill is more likely a rounding error of the objective.
        double noise = areWithin(a, b, 1e-7, 1e-6) ? 1e-6 : 1e-9;
        double ceiling = objective + noise * (Math.abs(objective) + objectiveUnit);
        for (double fraction : FRACTIONS) {
            if (!(objectiveBetween(a, b, fraction) <= ceiling)
                    || !model.constraintBounds().hold(sample.constraints, feasibilityTolerance)) {
                return false;
            }
        }
        return true;
    }

    private boolean areWithin(double[] a, double[] b, double relative, double absolute) {
        for (int j = 0; j < a.length; j++) {
            if (Math.abs(a[j] - b[j]) > relative * Math.abs(a[j]) + absolute * Math.min(1, starts.width(j))) {
                return false;
            }
        }
        return true;
    }

    private double objectiveBetween(double[] a, double[] b, double fraction) {
        for (int j = 0; j < a.length; j++) {
            sample.x[j] = a[j] + fraction * (b[j] - a[j]);
        }
        sample.clear();
        try {
            model.evaluate(sample, Order.VALUES);
            return sample.objective;
        } catch (RuntimeException outsideTheDomain) {
            return Double.NaN; // a user's atomic function may refuse a point that no solve has visited
        }
    }
}
