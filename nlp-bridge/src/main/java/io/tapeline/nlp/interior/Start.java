package io.tapeline.nlp.interior;

import io.tapeline.nlp.core.Bounds;
import io.tapeline.nlp.core.Point;
import java.util.Arrays;

/** Turns the user's start into the first iterate, strictly inside its bounds (section 3.6). */
final class Start {
    private static final double COLD_PUSH = 1e-2;

    private static final double WARM_PUSH = 1e-9;

    private static final double LARGEST_ESTIMATE = 1000;

    private Start() {}

    /** Returns whether the functions are finite there. */
    static boolean place(InteriorPoint loop, Point point, boolean warm) {
        Form form = loop.form;
        Functions functions = form.functions;
        Iterate at = loop.current;
        double push = warm ? WARM_PUSH : COLD_PUSH;
        Bounds variables = functions.variables;
        for (int j = 0; j < form.n; j++) {
            at.w[j] = inside(point.x[j], variables.lower[j], variables.upper[j], push);
        }
        functions.scaleAt(at.w);
        form.takeBounds();
        Bounds constraints = functions.constraints;
        for (int e = 0; e < form.extraCount; e++) {
            int i = form.extraRows[e];
            double scale = functions.rowScales[i];
            at.w[form.n + e] = inside(
                    scale * functions.evaluation.constraints[i],
                    scale * constraints.lower[i],
                    scale * constraints.upper[i],
                    push);
        }
        Arrays.fill(at.slack, 0, form.barrier.count, 1);
        form.barrier.settle(at);
        if (!form.readValues(at)) {
            return false;
        }
        if (warm) {
            takeMultipliers(form, point, at);
        } else {
            Arrays.fill(at.z, 0, form.barrier.count, 1);
            Arrays.fill(at.y, 0);
        }
        loop.lineSearch.filter.start(at.infeasibility, 1e4);

        return true;
    }

    private static double inside(double value, double lower, double upper, double push) {
        double moved = value;
        if (lower > Double.NEGATIVE_INFINITY) {
            moved = Math.max(moved, lower + push * Math.min(Math.max(1, Math.abs(lower)), upper - lower));
        }
        if (upper < Double.POSITIVE_INFINITY) {
            moved = Math.min(moved, upper - push * Math.min(Math.max(1, Math.abs(upper)), upper - lower));
        }
        return moved;
    }

    /** Replaces the rows' multipliers of a cold start by their least-squares estimate, unless that is large. */
    static void estimateMultipliers(InteriorPoint loop) {
        Form form = loop.form;
        Iterate at = loop.current;
        if (form.m > 0) {
            form.differentiate(at);
            if (loop.newton.leastSquaresMultipliers(at, loop.direction)
                    && Errors.largest(loop.direction.y, form.m) <= LARGEST_ESTIMATE) {
                System.arraycopy(loop.direction.y, 0, at.y, 0, form.m);
            }
        }
    }

    private static void takeMultipliers(Form form, Point point, Iterate at) {
        Functions functions = form.functions;
        for (int i = 0; i < form.m; i++) {
            double scale = functions.rowScales[i];
            at.y[i] = scale == 0 ? 0 : point.lambda[i] * functions.objectiveScale / scale;
        }
        Barrier barrier = form.barrier;
        for (int b = 0; b < barrier.count; b++) {
            int j = barrier.variables[b];
            double given = j < form.n
                    ? functions.objectiveScale * (barrier.signs[b] > 0 ? point.zLower[j] : point.zUpper[j])
                    : -barrier.signs[b] * at.y[form.extraRows[j - form.n]];
            at.z[b] = Math.max(given, WARM_PUSH);
        }
    }
}
