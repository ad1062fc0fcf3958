package io.tapeline.nlp.interior;

import io.tapeline.nlp.core.Bounds;
import io.tapeline.nlp.core.Evaluation;
import io.tapeline.nlp.core.Order;
import io.tapeline.nlp.core.Point;
import io.tapeline.nlp.core.Scaling;
import io.tapeline.nlp.core.Vectors;
import io.tapeline.nlp.model.SparseModel;
import io.tapeline.nlp.reformulation.GradientScaling;
import io.tapeline.nlp.reformulation.ScaledModel;
import io.tapeline.nlp.reformulation.SlackModel;
import java.util.Arrays;

/** Turns the user's start into the first iterate, strictly inside its bounds (section 3.6), and an iterate back. */
final class Initialization {
    /** A variable's bounds are relaxed by this share of their size, or of 1. A solution never uses that margin. */
    private static final double VARIABLE_RELAXATION = 1e-12;

    private final SparseModel original;
    private final ScaledModel scaled;
    private final SlackModel standard;
    private final InteriorPoint loop;
    private final InteriorOptions options;
    private final Scaling scaling;
    private final Point scaledPoint;

    Initialization(
            SparseModel original,
            ScaledModel scaled,
            SlackModel standard,
            InteriorPoint loop,
            InteriorOptions options) {
        this.original = original;
        this.scaled = scaled;
        this.standard = standard;
        this.loop = loop;
        this.options = options;
        scaling = new Scaling(original.variableCount(), original.constraintCount());
        scaledPoint = new Point(original.variableCount(), original.constraintCount());
    }

    /** Returns whether the functions are finite at the start. */
    boolean place(Point start, boolean warm) {
        InteriorOptions.Push push = warm ? options.warmPush : options.coldPush;
        Iterate at = loop.current();
        Evaluation first = at.evaluation.original();
        int n = original.variableCount();
        for (int j = 0; j < n; j++) {
            first.x[j] = inside(start.x[j], original.variableBounds(), j, push.bound, push.boundFraction);
        }
        first.clear();
        original.evaluate(first, Order.FIRST);
        scaling.reset();
        GradientScaling.apply(original, first, options.nlpScalingMaxGradient, options.nlpScalingMinValue, scaling);
        scaled.update(scaling);
        standard.update();
        scaled.scale(start, scaledPoint);

        Barrier barrier = loop.barrier;
        barrier.clear();
        for (int j = 0; j < n; j++) {
            at.w[j] = first.x[j] * scaling.variables[j];
            barrier.add(j, VARIABLE_RELAXATION, VARIABLE_RELAXATION);
        }
        for (int j = n; j < standard.variableCount(); j++) {
            int i = standard.rowOf(j);
            double value = scaling.constraints[i] * first.constraints[i];
            at.w[j] = inside(value, standard.variableBounds(), j, push.slack, push.slackFraction);
            barrier.add(j, options.boundRelaxFactor * Math.min(1, scaling.constraints[i]), 0);
        }
        Arrays.fill(at.s, 0, barrier.count, 1);
        barrier.updateDistances(at);
        if (warm) {
            takeMultipliers(at);
        } else {
            Arrays.fill(at.z, 0, barrier.count, options.boundMultInitVal);
            Arrays.fill(at.y, 0);
        }
        boolean finite = at.evaluate();
        loop.lineSearch.filter.start(at.infeasibility, 1e4);
        return finite;
    }

    /** Replaces the constraints' multipliers of a cold start by their least-squares estimate, unless that is large. */
    void estimateMultipliers() {
        int m = original.constraintCount();
        if (m > 0 && options.constrMultInitMax > 0) {
            loop.measure();
            if (loop.newton.leastSquaresMultipliers(loop.current(), loop.residuals.stationarity, loop.direction)
                    && Vectors.maxNorm(loop.direction.y, m) <= options.constrMultInitMax) {
                System.arraycopy(loop.direction.y, 0, loop.current().y, 0, m);
                loop.current().evaluate();
            }
        }
    }

    /** Writes the current iterate as a point of the user's model. */
    void write(Point point) {
        Iterate at = loop.current();
        Barrier barrier = loop.barrier;
        int n = point.x.length;
        scaledPoint.fillMultipliers(0);
        System.arraycopy(at.w, 0, scaledPoint.x, 0, n);
        System.arraycopy(at.y, 0, scaledPoint.lambda, 0, at.y.length);
        for (int b = 0; b < barrier.count && barrier.variables[b] < n; b++) {
            (barrier.signs[b] > 0 ? scaledPoint.zLower : scaledPoint.zUpper)[barrier.variables[b]] = at.z[b];
        }
        scaled.unscale(scaledPoint, point);
    }

    private void takeMultipliers(Iterate at) {
        for (int i = 0; i < at.y.length; i++) {
            at.y[i] = standard.constraintBounds().isFree(i) ? 0 : scaledPoint.lambda[i];
        }
        Barrier barrier = loop.barrier;
        for (int b = 0; b < barrier.count; b++) {
            int j = barrier.variables[b];
            int row = standard.rowOf(j);
            double given = row >= 0
                    ? -barrier.signs[b] * at.y[row]
                    : (barrier.signs[b] > 0 ? scaledPoint.zLower : scaledPoint.zUpper)[j];
            at.z[b] = Math.max(given, options.warmStartMultBoundPush);
        }
    }

    /** Keeps from each bound a share of its size, or of 1, but at most a fraction of the width between the two. */
    private static double inside(double value, Bounds bounds, int j, double push, double fraction) {
        double lower = bounds.lower[j];
        double upper = bounds.upper[j];
        double moved = value;
        if (lower > Double.NEGATIVE_INFINITY) {
            moved = Math.max(moved, lower + Math.min(push * Math.max(1, Math.abs(lower)), fraction * (upper - lower)));
        }
        if (upper < Double.POSITIVE_INFINITY) {
            moved = Math.min(moved, upper - Math.min(push * Math.max(1, Math.abs(upper)), fraction * (upper - lower)));
        }
        return moved;
    }
}
