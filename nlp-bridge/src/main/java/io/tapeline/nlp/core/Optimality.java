package io.tapeline.nlp.core;

/** The error in the first-order conditions, computed apart from any solver. */
public final class Optimality {
    /** Multipliers of a mean size above this scale the error down (Wächter and Biegler 2006, eq. 5). */
    private static final double LARGE_MULTIPLIER = 100;

    private Optimality() {}

    /** Given g and ∇f + Jᵀλ at the point. */
    public static double error(
            Point point, double[] g, double[] lagrangianGradient, Bounds variables, Bounds constraints) {
        double worst = 0;
        double total = 0;
        for (int j = 0; j < point.x.length; j++) {
            if (!variables.isFixed(j)) {
                worst = Math.max(worst, Math.abs(lagrangianGradient[j] - point.zLower[j] + point.zUpper[j]));
                worst = Math.max(worst, slackness(point.zLower[j], point.x[j] - variables.lower[j]));
                worst = Math.max(worst, slackness(point.zUpper[j], variables.upper[j] - point.x[j]));
                total += Math.abs(point.zLower[j]) + Math.abs(point.zUpper[j]);
            }
        }
        for (int i = 0; i < g.length; i++) {
            double lambda = point.lambda[i];
            if (!constraints.isFixed(i)) {
                worst = Math.max(
                        worst,
                        slackness(
                                Math.abs(lambda),
                                lambda > 0 ? constraints.upper[i] - g[i] : g[i] - constraints.lower[i]));
            }
            total += Math.abs(lambda);
        }
        double scale = Math.max(1, total / Math.max(1, point.x.length + g.length) / LARGE_MULTIPLIER);
        return Math.max(worst / scale, constraints.violation(g));
    }

    /** A multiplier must be at least 0, and 0 where its bound is far or missing. */
    private static double slackness(double multiplier, double distance) {
        return Math.max(-multiplier, multiplier * Math.max(0, Math.min(1, distance)));
    }
}
