package io.tapeline.mpc;

/**
 * An implicit Runge-Kutta method, for stiff models and for models with algebraic states. The number in each name is the
 * method's order. Radau IIA damps fast modes out, however fast they are, and is the usual choice. Gauss-Legendre damps
 * nothing, which suits oscillations that should keep their energy.
 */
public enum ImplicitIntegrator {
    /** The implicit Euler method, which is Radau IIA with one stage and order 1. */
    RADAU_IIA_1,
    /** The Radau IIA method with two stages and order 3. */
    RADAU_IIA_3,
    /** The Radau IIA method with three stages and order 5. */
    RADAU_IIA_5,
    /** The implicit midpoint rule, which is Gauss-Legendre with one stage and order 2. */
    GAUSS_LEGENDRE_2,
    /** The Gauss-Legendre method with two stages and order 4. */
    GAUSS_LEGENDRE_4,
    /** The Gauss-Legendre method with three stages and order 6. */
    GAUSS_LEGENDRE_6;

    /** The collocation points, as shares of a step. The rest of the method follows from them. */
    double[] nodes() {
        return switch (this) {
            case RADAU_IIA_1 -> new double[] {1};
            case RADAU_IIA_3 -> new double[] {1.0 / 3, 1};
            case RADAU_IIA_5 -> new double[] {0.4 - Math.sqrt(0.06), 0.4 + Math.sqrt(0.06), 1};
            case GAUSS_LEGENDRE_2 -> new double[] {0.5};
            case GAUSS_LEGENDRE_4 -> new double[] {0.5 - Math.sqrt(1.0 / 12), 0.5 + Math.sqrt(1.0 / 12)};
            case GAUSS_LEGENDRE_6 -> new double[] {0.5 - Math.sqrt(0.15), 0.5, 0.5 + Math.sqrt(0.15)};
        };
    }
}
