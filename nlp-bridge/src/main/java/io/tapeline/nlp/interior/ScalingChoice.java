package io.tapeline.nlp.interior;

import io.tapeline.nlp.core.Bounds;
import io.tapeline.nlp.core.Evaluation;
import io.tapeline.nlp.core.Order;
import io.tapeline.nlp.core.Scaling;
import io.tapeline.nlp.model.SparseModel;
import io.tapeline.nlp.reformulation.Equilibration;
import io.tapeline.nlp.reformulation.GradientScaling;
import io.tapeline.nlp.reformulation.ScaledModel;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the factors of the {@link ScaledModel}. It first gives the model its units: the user's factors, an
 * equilibration's, or all 1. Then it scales down whatever has a large gradient.
 */
final class ScalingChoice {
    // By how many powers of 2 the units must be off: to equilibrate at once, to doubt a success, and after a failure.
    private static final int VERY_ODD = 20;
    private static final int ODD = 13;
    private static final int WORTH_A_TRY = 3;
    /** A start is pushed inside its bounds as if they were at most this many estimated units in size. */
    private static final double LARGEST_PUSH = 32;
    /** An objective that ends near 0 is resolved to this share of its unit. */
    private static final double FINEST_SHARE = 1e-4;

    private final Scaling units;
    /** The equilibration's factors, whether or not they are in use. */
    private final Scaling estimate;

    private final SparseModel original;
    private final ScaledModel scaled;
    private final Evaluation first;
    private final InteriorOptions options;
    private final Scaling factors;
    private @Nullable Equilibration equilibration;
    private ScalingMethod method = ScalingMethod.NONE;
    private boolean estimated;
    private boolean equilibrated;
    private double offBy;
    // In the scaled model's units.
    private double objectiveUnit;
    private double estimatedObjectiveUnit;
    /** The least that one variable adds to the user's objective, by the estimate. */
    private double smallestTerm;

    ScalingChoice(SparseModel original, ScaledModel scaled, InteriorOptions options) {
        this.original = original;
        this.scaled = scaled;
        first = original.newEvaluation();
        this.options = options;
        units = new Scaling(original.variableCount(), original.constraintCount());
        estimate = new Scaling(original.variableCount(), original.constraintCount());
        factors = new Scaling(original.variableCount(), original.constraintCount());
    }

    /** Warm starts and staged problems must be quick, so their units are estimated only if the solve goes badly. */
    void start(double[] x, boolean warm, @Nullable Scaling given) {
        method = options.scalingMethod(given != null);
        estimated = false;
        equilibrated = false;
        if (method == ScalingMethod.USER_SCALING && given != null) {
            units.copyFrom(given);
        } else if (method == ScalingMethod.EQUILIBRATION_BASED) {
            equilibrate(x, Double.NEGATIVE_INFINITY, false);
        } else if (isAutomatic() && !warm && !original.hasStages()) {
            equilibrate(x, VERY_ODD, true);
        } else {
            units.reset();
        }
    }

    /** Changes from equilibrated units to the user's own, or the other way. Returns false if the two are alike. */
    boolean switchUnits(double[] x) {
        if (equilibrated) {
            units.reset();
            equilibrated = false;
            return true;
        }
        return isAutomatic() && equilibrate(x, estimated ? WORTH_A_TRY : ODD, false);
    }

    boolean isEquilibrated() {
        return equilibrated;
    }

    /** The factors last applied, if they are more than gradient scaling. The option's own factor is not among them. */
    @Nullable
    Scaling chosenFactors() {
        return equilibrated || method == ScalingMethod.USER_SCALING ? factors : null;
    }

    /** Whether the user's units are in use, and might be far from 1. */
    boolean isUnchecked() {
        return isAutomatic() && !equilibrated && (!estimated || offBy > ODD);
    }

    /** Evaluates the user's functions where a start is pushed to. Any Hessian is that of the objective alone. */
    Evaluation evaluateStart(double[] x, Push push, Order order) {
        Bounds bounds = original.variableBounds();
        for (int j = 0; j < x.length; j++) {
            double largest = estimated ? LARGEST_PUSH / estimate.variables[j] : Double.POSITIVE_INFINITY;
            first.x[j] = push.variable(x[j], bounds.lower[j], bounds.upper[j], 1 / units.variables[j], largest);
        }
        first.clear();
        original.evaluate(first, order);
        return first;
    }

    /** Gives the scaled model its factors, from the first derivatives at the start that was evaluated last. */
    void apply() {
        factors.copyFrom(units);
        if (isAutomatic()) {
            GradientScaling.apply(original, first, options.nlpScalingMaxGradient, options.nlpScalingMinValue, factors);
        }
        scaled.update(factors, options.objScalingFactor);
        objectiveUnit = scaled.objectiveFactor() / Math.max(1, units.objective * Math.abs(options.objScalingFactor));
        double smallest = Math.min(16 / estimate.objective, 100 * smallestTerm) * scaled.objectiveFactor();
        estimatedObjectiveUnit = Math.min(objectiveUnit, smallest);
    }

    /** An ordinary change of a scaled constraint: 1, or less if the user's 1 or the estimated unit is less. */
    double constraintUnit(int i) {
        double factor = scaled.constraintFactor(i);
        return Math.min(1, estimated ? factor / Math.max(1, estimate.constraints[i]) : factor);
    }

    /** An ordinary change of the scaled objective: the user's 1, or less if the objective was scaled up. */
    double objectiveUnit() {
        return objectiveUnit;
    }

    /** The same, but less where the estimated units or the objective's value show that the objective is small. */
    double fineObjectiveUnit(double objective) {
        double finest = FINEST_SHARE * objectiveUnit;
        return estimated ? Math.max(finest, Math.min(estimatedObjectiveUnit, Math.abs(objective))) : objectiveUnit;
    }

    private boolean isAutomatic() {
        return method == ScalingMethod.GRADIENT_BASED || method == ScalingMethod.EQUILIBRATION_BASED;
    }

    /** Returns whether the units are off by more than the limit, and are changed. */
    private boolean equilibrate(double[] x, double limit, boolean onlyIfConsistent) {
        if (equilibration == null) {
            equilibration = new Equilibration(original);
        }
        units.reset();
        estimated = false;
        evaluateStart(x, Push.NONE, options.limitedMemory ? Order.FIRST : Order.SECOND);
        offBy = equilibration.estimate(first, x, estimate);
        estimated = true;
        smallestTerm = equilibration.smallestTerm(first, estimate);
        equilibrated = offBy > limit && (equilibration.isConsistent() || !onlyIfConsistent);
        if (equilibrated) {
            units.copyFrom(estimate);
        }
        return equilibrated;
    }
}
