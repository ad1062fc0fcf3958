package io.tapeline.nlp.interior;

/** How far a differentiated iterate is from the optimality conditions (eq. 5). */
final class Errors {
    private static final double LARGE_MULTIPLIER = 100;

    /** The largest entry of the Lagrangian's gradient, and of the residual. */
    double dual;

    double primal;
    /** The extremes and the mean of slack · z. */
    double largestProduct;

    double smallestProduct;
    double meanProduct;
    /** The sum of all sizes, which is not finite if any entry is not. */
    double total;

    private final Form form;
    private final double[] stationarity;
    private double dualScale;
    private double productScale;

    Errors(Form form) {
        this.form = form;
        stationarity = new double[form.capacity()];
    }

    void measure(Iterate at) {
        Barrier barrier = form.barrier;
        int size = form.size();
        System.arraycopy(at.slope, 0, stationarity, 0, size);
        double boundSum = 0;
        double productSum = 0;
        double largest = 0;
        double smallest = Double.POSITIVE_INFINITY;
        for (int b = 0; b < barrier.count; b++) {
            stationarity[barrier.variables[b]] -= barrier.signs[b] * at.z[b];
            double product = at.z[b] * at.slack[b];
            boundSum += at.z[b];
            productSum += product;
            largest = product > largest ? product : largest;
            smallest = product < smallest ? product : smallest;
        }
        largestProduct = largest;
        smallestProduct = smallest;
        meanProduct = productSum / Math.max(1, barrier.count);
        dual = largest(stationarity, size);
        primal = largest(at.residual, form.m);
        total = sum(stationarity, size) + at.infeasibility;
        double meanMultiplier = (boundSum + sum(at.y, form.m)) / Math.max(1, barrier.count + form.m);
        dualScale = Math.max(1, meanMultiplier / LARGE_MULTIPLIER);
        productScale = Math.max(1, boundSum / Math.max(1, barrier.count) / LARGE_MULTIPLIER);
    }

    /** The error in the barrier problem with this parameter; at 0, in the problem itself. */
    double at(double mu) {
        double products = form.barrier.count == 0 ? 0 : Math.max(largestProduct - mu, mu - smallestProduct);
        return Math.max(Math.max(dual / dualScale, primal), products / productScale);
    }

    static double largest(double[] values, int count) {
        double largest = 0;
        for (int i = 0; i < count; i++) {
            double size = Math.abs(values[i]);
            largest = size > largest ? size : largest;
        }
        return largest;
    }

    private static double sum(double[] values, int count) {
        double sum = 0;
        for (int i = 0; i < count; i++) {
            sum += Math.abs(values[i]);
        }
        return sum;
    }
}
