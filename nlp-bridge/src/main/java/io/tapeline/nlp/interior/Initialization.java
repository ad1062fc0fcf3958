package io.tapeline.nlp.interior;

import io.tapeline.nlp.core.Bounds;
import io.tapeline.nlp.core.Evaluation;
import io.tapeline.nlp.core.Point;
import io.tapeline.nlp.core.Vectors;
import io.tapeline.nlp.model.SparseModel;
import io.tapeline.nlp.reformulation.ScaledModel;
import io.tapeline.nlp.reformulation.SlackModel;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Turns the user's start into the first iterate, strictly inside its bounds (section 3.6), and an iterate back. */
final class Initialization {
    /** A variable's bounds are relaxed by this share of their size, or of 1. A solution never uses that margin. */
    private static final double VARIABLE_RELAXATION = 1e-12;

    private final SparseModel original;
    private final ScaledModel scaled;
    private final ScalingChoice scaling;
    private final SlackModel standard;
    private final InteriorPoint loop;
    private final InteriorOptions options;
    private final Point scaledPoint;

    Initialization(
            SparseModel original,
            ScaledModel scaled,
            ScalingChoice scaling,
            SlackModel standard,
            InteriorPoint loop,
            InteriorOptions options) {
        this.original = original;
        this.scaled = scaled;
        this.scaling = scaling;
        this.standard = standard;
        this.loop = loop;
        this.options = options;
        scaledPoint = new Point(original.variableCount(), original.constraintCount());
    }

    /**
     * Makes the first iterate, once the scaled model has its factors. Returns whether the functions are finite there.
     *
     * @param first the user's functions at the start, which is pushed inside its bounds
     * @param warm the start with its multipliers, or null for a cold start
     */
    boolean place(Evaluation first, Push push, @Nullable Point warm) {
        standard.update();
        Iterate at = loop.current();
        Barrier barrier = loop.barrier;
        Bounds bounds = standard.variableBounds();
        barrier.clear();
        for (int j = 0; j < first.x.length; j++) {
            at.w[j] = first.x[j] * scaled.variableFactor(j);
            barrier.add(j, VARIABLE_RELAXATION, VARIABLE_RELAXATION);
        }
        for (int j = first.x.length; j < standard.variableCount(); j++) {
            int i = standard.rowOf(j);
            at.w[j] = push.slack(scaled.constraintFactor(i) * first.constraints[i], bounds.lower[j], bounds.upper[j]);
            barrier.add(j, options.boundRelaxFactor * scaling.constraintUnit(i), 0);
        }
        Arrays.fill(at.s, 0, barrier.count, 1);
        barrier.updateDistances(at);
        barrier.limitDamping(at);
        if (warm != null) {
            scaled.scale(warm, scaledPoint);
            takeMultipliers(at);
        } else {
            Arrays.fill(at.z, 0, barrier.count, options.boundMultInitVal);
            Arrays.fill(at.y, 0);
        }
        boolean finite = at.evaluate();
        loop.lineSearch.start();
        if (finite && warm == null) {
            estimateMultipliers();
        }
        return finite;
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

    /** Takes the least-squares estimate for the constraints' multipliers, unless that is large. */
    private void estimateMultipliers() {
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

    private void takeMultipliers(Iterate at) {
        for (int i = 0; i < at.y.length; i++) {
            at.y[i] = standard.constraintBounds().isFree(i) ? 0 : scaledPoint.lambda[i];
        }
        Barrier barrier = loop.barrier;
        double least = options.warmStartMultBoundPush * Math.min(1, scaled.objectiveFactor());
        for (int b = 0; b < barrier.count; b++) {
            int j = barrier.variables[b];
            int row = standard.rowOf(j);
            double given = row >= 0
                    ? -barrier.signs[b] * at.y[row]
                    : (barrier.signs[b] > 0 ? scaledPoint.zLower : scaledPoint.zUpper)[j];
            at.z[b] = Math.max(given, least);
        }
    }
}
