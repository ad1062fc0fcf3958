package io.tapeline.nlp.integration;

/**
 * An explicit Runge-Kutta method in which each stage uses only the one before it, as Euler's, the midpoint rule and the
 * classical one do. Stage s takes the rate k_s at x + h c_s k_(s−1), and the step is x + h Σ b_s k_s.
 */
public enum ExplicitMethod {
    EULER(new double[] {0}, new double[] {1}),
    MIDPOINT(new double[] {0, 0.5}, new double[] {0, 1}),
    RK4(new double[] {0, 0.5, 0.5, 1}, new double[] {1.0 / 6, 1.0 / 3, 1.0 / 3, 1.0 / 6});

    @SuppressWarnings("ImmutableEnumChecker") // never written
    private final double[] nodes;

    @SuppressWarnings("ImmutableEnumChecker")
    private final double[] weights;

    ExplicitMethod(double[] nodes, double[] weights) {
        this.nodes = nodes;
        this.weights = weights;
    }

    int stages() {
        return nodes.length;
    }

    /** c_(s+1), or 0 after the last stage. */
    double nextNode(int stage) {
        return stage + 1 < nodes.length ? nodes[stage + 1] : 0;
    }

    double weight(int stage) {
        return weights[stage];
    }

    /** b_s / c_(s+1), or 0 from the last stage on. */
    double share(int stage) {
        return stage + 1 < nodes.length ? weights[stage] / nodes[stage + 1] : 0;
    }
}
