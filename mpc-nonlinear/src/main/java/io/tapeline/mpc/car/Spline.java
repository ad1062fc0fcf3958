package io.tapeline.mpc.car;

import io.tapeline.mpc.support.Breakpoints;
import org.apache.commons.math3.analysis.interpolation.SplineInterpolator;
import org.apache.commons.math3.analysis.polynomials.PolynomialFunction;

/** One coordinate of a route: a natural cubic spline, continued by straight lines beyond its ends. */
final class Spline {
    private final double[] knots;
    /** Four for each piece, in rising powers of the distance from its first knot. */
    private final double[] coefficients;

    /** There must be at least two knots. */
    Spline(double[] knots, double[] values) {
        this.knots = knots;
        coefficients = new double[4 * (knots.length - 1)];
        if (knots.length == 2) {
            coefficients[0] = values[0];
            coefficients[1] = (values[1] - values[0]) / (knots[1] - knots[0]);
            return;
        }
        PolynomialFunction[] pieces =
                new SplineInterpolator().interpolate(knots, values).getPolynomials();
        for (int i = 0; i < pieces.length; i++) {
            System.arraycopy(pieces[i].getCoefficients(), 0, coefficients, 4 * i, pieces[i].degree() + 1);
        }
    }

    /** The piece that s lies on, or the nearest one. */
    int piece(double s) {
        return Breakpoints.containing(knots, s);
    }

    double value(int piece, double s) {
        double t = offset(piece, s);
        int c = 4 * piece;
        double inside =
                coefficients[c] + t * (coefficients[c + 1] + t * (coefficients[c + 2] + t * coefficients[c + 3]));
        double beyond = s - knots[piece] - t;
        return beyond == 0 ? inside : inside + beyond * slope(piece, s);
    }

    double slope(int piece, double s) {
        double t = offset(piece, s);
        int c = 4 * piece;
        return coefficients[c + 1] + t * (2 * coefficients[c + 2] + 3 * t * coefficients[c + 3]);
    }

    double bend(int piece, double s) {
        return 2 * coefficients[4 * piece + 2] + 6 * offset(piece, s) * coefficients[4 * piece + 3];
    }

    private double offset(int piece, double s) {
        return s < knots[piece] ? 0 : (s > knots[piece + 1] ? knots[piece + 1] : s) - knots[piece];
    }
}
