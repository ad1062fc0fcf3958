package io.tapeline.nlp.interior;

import io.tapeline.nlp.core.Bounds;
import io.tapeline.nlp.core.Vectors;
import io.tapeline.nlp.reformulation.ScaledModel;

/**
 * Decides whether the loop's iterate is a solution to a tolerance. Ipopt's test of the scaled error comes first. It
 * depends on the units, and one large gradient weakens it for all variables, so three more tests must pass:
 *
 * <ul>
 *   <li>each entry of the stationarity is small beside the terms that cancel in it;
 *   <li>the duality gap, Σ s z, is small beside the objective;
 *   <li>so is the Newton decrement, and the Newton step leaves no bound's multiplier negative.
 * </ul>
 *
 * <p>A large constant or penalty in the objective would still excuse errors in its other terms. So the strict form of
 * the tests measures against the objective's unit, and not against its value.
 */
final class OptimalityTest {
    /** The limits of one level of accuracy. The last three are absolute, in the user's units, as in Ipopt. */
    record Tolerances(double scaled, double relative, double violation, double stationarity, double complementarity) {}

    /** How well an iterate meets some tolerances. */
    enum Verdict {
        FAILS,
        PASSES,
        PASSES_STRICTLY
    }

    /**
     * A larger shift than this share of the Hessian's diagonal shows negative curvature, and not just a singular one.
     */
    private static final double SLIGHT_SHIFT = 1e-3;

    /** At a singular minimum, such as that of x⁴, each decrement is more than this share of the one before. */
    private static final double FAST_FALL = 0.125;

    /** Rounding may explain a larger scaled residual than this, but a few more steps often find a smaller one. */
    private static final double VISIBLE_RESIDUAL = 1e-5;

    private final InteriorPoint loop;
    private final KktResiduals residuals;
    private final ScaledModel scaled;
    private final ScalingChoice scaling;
    private final Bounds constraints;
    private final boolean exactHessian;
    private final Direction step;
    /** Whether a residual has passed only because rounding explains it. */
    private boolean excused;

    /** The bounds are those of the user's constraints. */
    OptimalityTest(
            InteriorPoint loop, ScaledModel scaled, ScalingChoice scaling, Bounds constraints, boolean exactHessian) {
        this.exactHessian = exactHessian;
        this.scaling = scaling;
        this.loop = loop;
        this.scaled = scaled;
        this.constraints = constraints;
        residuals = loop.residuals;
        step = new Direction(loop.barrier);
    }

    Verdict judge(Tolerances limits) {
        // Rounding inside the user's functions shows only in that negligible steps no longer lower the residuals.
        boolean stagnant = exactHessian && loop.lineSearch.tinySteps > 0 && !residuals.falling();
        excused = stagnant;
        if (!((stagnant ? residuals.errorBesidesDual(0) : residuals.error(0)) <= limits.scaled)
                || !isFeasible(limits)
                || !(stagnant || isStationary(limits, scaling.objectiveUnit()))
                || residuals.largestComplementarity > limits.complementarity * scaled.objectiveFactor()
                || dualityGap() > limits.relative * objectiveSize()
                || (excused && !deservesExcuse())) {
            return Verdict.FAILS;
        }
        double lastDecrement = Math.abs(loop.lineSearch.slope);
        boolean trusted = loop.solveForResiduals(!excused && lastDecrement <= 1e-3 * objectiveSize(), step);
        if (excused && !(trusted && (loop.inertia.shift == 0 || isMerelySingular(limits, lastDecrement)))) {
            return Verdict.FAILS;
        }
        double decrement = trusted ? decrement() : 0; // a matrix that is nearly singular tells nothing
        if (!isSmall(decrement, limits.relative * objectiveSize(), lastDecrement)
                || (trusted && leavesABound(limits))) {
            return Verdict.FAILS;
        }
        double unit = strictUnit();
        boolean strictly = residuals.largestComplementarity <= 0.1 * limits.relative * unit
                && (stagnant || isStationary(limits, unit))
                && isSmall(decrement, limits.relative * limits.relative * unit, lastDecrement)
                && (loop.inertia.shift == 0 || !shiftHidesASlope(limits, unit))
                && !hasVisibleResidual()
                && gainFromViolation() <= negligibleGain(limits)
                && !(trusted && unit < scaling.objectiveUnit() && stillGainsDigits(limits, decrement, lastDecrement));
        return strictly ? Verdict.PASSES_STRICTLY : exactHessian ? Verdict.PASSES : Verdict.FAILS;
    }

    /** The largest s · z that passes strictly. */
    double complementarityLimit(Tolerances limits) {
        double each = Math.min(limits.scaled, 0.1 * limits.relative * strictUnit());
        double forGap = limits.relative * objectiveSize() / Math.max(1, loop.barrier.count);
        return Math.min(Math.min(each, forGap), limits.complementarity * scaled.objectiveFactor());
    }

    /** What the objective may gain from constraints that do not hold exactly. */
    double negligibleGain(Tolerances limits) {
        return limits.relative * Math.min(objectiveSize(), 100 * strictUnit());
    }

    /** How far below this point's objective a later one must be to refute it, if that one is exactly feasible. */
    double significantGain(Tolerances limits) {
        double size = Math.max(strictUnit(), Math.abs(loop.current().evaluation.objective));
        return limits.relative * size + residuals.objectiveRounding + dualityGap();
    }

    /** Whether the point passed by a large allowance for rounding, in a problem that has shown negative curvature. */
    boolean hasVisibleResidual() {
        return excused && loop.inertia.hasShifted() && residuals.computedDual > VISIBLE_RESIDUAL * gradientSize();
    }

    private double dualityGap() {
        return residuals.meanComplementarity * loop.barrier.count;
    }

    /** |f|, but at least the objective's unit. */
    double objectiveSize() {
        return Math.max(scaling.objectiveUnit(), Math.abs(loop.current().evaluation.objective));
    }

    boolean isFeasible(Tolerances limits) {
        double[] values = loop.current().evaluation.original().constraints;
        double tolerance = Math.min(limits.relative, limits.violation);
        for (int i = 0; i < values.length; i++) {
            if (!constraints.holds(i, values[i], tolerance)) {
                excused = true;
                if (!constraints.holds(
                        i, values[i], tolerance, residuals.constraintRounding(i) / scaled.constraintFactor(i))) {
                    return false;
                }
            }
        }
        return true;
    }

    private double gradientSize() {
        return Math.max(1, Vectors.maxNorm(loop.current().evaluation.gradient, loop.model.variableCount()));
    }

    private double strictUnit() {
        return scaling.fineObjectiveUnit(loop.current().evaluation.objective);
    }

    /** Rounding is no excuse while the residuals still fall, or where the point or its multipliers have run away. */
    private boolean deservesExcuse() {
        Iterate at = loop.current();
        double gradient = gradientSize();
        return !residuals.falling()
                && residuals.computedDual <= 1e-3 * gradient
                && Vectors.maxNorm(at.evaluation.constraints, at.y.length) <= 1e-6
                && Vectors.maxNorm(at.y, at.y.length) <= 1e8 * gradient;
    }

    /** As in Ipopt, the residuals must also be small in the user's own units: here, beside the objective's gradient. */
    private boolean isStationary(Tolerances limits, double unit) {
        double surelyEnough = Math.min(
                limits.relative * Math.min(unit, scaled.objectiveFactor()),
                limits.stationarity * scaled.objectiveFactor());
        if (scaled.scalesOnlyObjective() && residuals.computedDual <= surelyEnough) {
            return true;
        }
        Iterate at = loop.current();
        int n = at.evaluation.original().x.length;
        double steepest = scaled.objectiveFactor();
        for (int j = 0; j < n; j++) {
            steepest = Math.max(steepest, Math.abs(at.evaluation.gradient[j]) * scaled.variableFactor(j));
        }
        double userLimit = Math.min(limits.relative * steepest, limits.stationarity * scaled.objectiveFactor());
        for (int j = 0; j < loop.model.variableCount(); j++) {
            double residual = Math.abs(residuals.stationarity[j]);
            double ceiling = j < n ? userLimit / scaled.variableFactor(j) : limits.relative * steepest;
            if (residual > Math.min(limits.relative * unit, ceiling)) {
                residuals.allowForRounding(at);
                double limit = Math.min(limits.relative * Math.max(unit, residuals.dualTerms(at, j)), ceiling);
                excused |= residual > limit;
                if (residuals.dualResidual(j) > limit) {
                    return false;
                }
            }
        }
        return true;
    }

    /**
     * A shifted matrix understates the decrement, and lets a point drift until its constraints are lost in rounding. So
     * the shift must be slight, the decrement nil, and the violation in no need of an excuse.
     */
    private boolean isMerelySingular(Tolerances limits, double lastDecrement) {
        return loop.inertia.shift <= SLIGHT_SHIFT * Math.max(1, residuals.largestCurvature)
                && Math.max(decrement(), lastDecrement) <= limits.relative * limits.relative * objectiveSize()
                && constraints.hold(loop.current().evaluation.original().constraints, limits.relative);
    }

    /** Δwᵀ(H + Σ)Δw, which is twice what the step would gain, whatever the units of the variables and constraints. */
    private double decrement() {
        double[] c = loop.current().evaluation.constraints;
        return Math.abs(Vectors.dot(c, step.y, c.length)
                - Vectors.dot(residuals.stationarity, step.w, loop.model.variableCount()));
    }

    /** A decrement is also small if it has stopped falling, and is lost in the rounding of the objective. */
    private boolean isSmall(double decrement, double limit, double lastDecrement) {
        if (decrement <= limit) {
            return true;
        }
        residuals.allowForRounding(loop.current());
        return decrement <= residuals.decrementRounding
                || (decrement >= 0.5 * lastDecrement && decrement <= residuals.objectiveRounding);
    }

    /**
     * An objective far below its unit, such as that of a close fit, can hide a long step. That step is worth taking
     * while Newton's method converges fast.
     */
    private boolean stillGainsDigits(Tolerances limits, double decrement, double lastDecrement) {
        Iterate at = loop.current();
        if (loop.inertia.shift > 0
                || decrement > FAST_FALL * lastDecrement
                || decrement <= limits.relative * limits.relative * Math.abs(at.evaluation.objective)) {
            return false;
        }
        for (int j = 0; j < loop.model.variableCount(); j++) {
            if (Math.abs(step.w[j]) > 10 * limits.scaled * Math.max(1, Math.abs(at.w[j]))) {
                return true;
            }
        }
        return false;
    }

    /** A shift stands in for curvature that a variable may lack. A slope that nothing cancels then leads far. */
    private boolean shiftHidesASlope(Tolerances limits, double unit) {
        Iterate at = loop.current();
        residuals.allowForRounding(at);
        for (int j = 0; j < loop.model.variableCount(); j++) {
            double slope = Math.min(residuals.dualResidual(j), Math.abs(at.evaluation.gradient[j]));
            if (loop.model.variableBounds().isFree(j)
                    && slope > 0.5 * residuals.dualTerms(at, j)
                    && slope * slope > limits.relative * unit * residuals.curvature(j)) {
                return true;
            }
        }
        return false;
    }

    /** Σ |y c|: by how much the objective may be too good, because the constraints do not hold exactly. */
    double gainFromViolation() {
        Iterate at = loop.current();
        double gain = 0;
        for (int i = 0; i < at.y.length; i++) {
            gain += Math.abs(at.y[i])
                    * Math.max(0, Math.abs(at.evaluation.constraints[i]) - residuals.constraintRounding(i));
        }
        return gain;
    }

    /** A multiplier that turns negative shows a pull away from its bound. It counts if there is far to go. */
    private boolean leavesABound(Tolerances limits) {
        Iterate at = loop.current();
        Bounds bounds = loop.model.variableBounds();
        for (int b = 0; b < loop.barrier.count; b++) {
            double pull = -(at.z[b] + step.z[b]);
            if (pull > 1e-3 * at.z[b] + 2 * loop.rule.mu * loop.barrier.damping[b]) {
                int j = loop.barrier.variables[b];
                residuals.allowForRounding(at);
                double distance = Math.min(bounds.upper[j] - bounds.lower[j], pull / residuals.curvature(j));
                if (residuals.dualResidual(j) > 0 && pull * distance > limits.relative * objectiveSize()) {
                    return true;
                }
            }
        }
        return false;
    }
}
