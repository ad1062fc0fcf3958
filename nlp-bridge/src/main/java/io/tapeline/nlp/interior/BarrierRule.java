package io.tapeline.nlp.interior;

/**
 * Chooses the barrier parameter μ, and with it the direction. A solve begins boldly, with Mehrotra's predictor and
 * corrector at every iterate. At the first sign of trouble it turns for good to the paper's rule, which lowers μ only
 * once a barrier problem is solved (eq. 7) and is the one that is proved to converge.
 */
final class BarrierRule {
    private static final double SOLVED_WITHIN = 10;
    private static final double SHRINK = 0.2;
    /** A bold iterate's error must be below the largest of so many before it. */
    private static final int RECENT = 4;
    /** A predictor that is cut shorter than this says little about the step's second-order error. */
    private static final double USEFUL_PREDICTOR = 0.1;

    double mu;

    private final Form form;
    private final Iterate current;
    private final Errors errors;
    private final LineSearch lineSearch;
    private final NewtonStep newton;
    private final Direction predictor;
    private final double[] recentErrors = new double[RECENT];
    private int boldSteps;
    private boolean bold;
    private double first;
    private double smallest;

    BarrierRule(Form form, Iterate current, Errors errors, LineSearch lineSearch, NewtonStep newton) {
        this.form = form;
        this.current = current;
        this.errors = errors;
        this.lineSearch = lineSearch;
        this.newton = newton;
        predictor = new Direction(form);
    }

    void start(double firstMu, boolean boldly) {
        first = firstMu;
        bold = boldly && form.barrier.count > 0;
        boldSteps = 0;
        set(first);
    }

    /** Once the iterate's errors are measured. */
    void update(double smallestMu) {
        smallest = smallestMu;
        if (bold) {
            double error = errors.dual + errors.primal + errors.meanProduct;
            boolean smooth = boldSteps == 0 || (lineSearch.trials == 1 && lineSearch.tinySteps == 0);
            if (smooth && (boldSteps < RECENT || error < 0.9 * Errors.largest(recentErrors, RECENT))) {
                recentErrors[boldSteps++ % RECENT] = error;
                return;
            }
            turnCautious();
        }
        double next = mu;
        boolean stuck = lineSearch.tinySteps > 1;
        while (next > smallest && (stuck || errors.at(next) <= SOLVED_WITHIN * next)) {
            next = Math.max(smallest, next * Math.min(SHRINK, Math.sqrt(next)));
            stuck = false;
        }
        if (next != mu) {
            set(next);
            form.barrierChanged(mu, current);
        }
    }

    /** Returns whether the rule was still bold. */
    boolean turnCautious() {
        if (!bold) {
            return false;
        }
        bold = false;
        set(boldSteps <= 1 ? first : Math.max(smallest, 0.8 * errors.meanProduct));
        return true;
    }

    /** With the matrix factored. Returns whether the direction can be trusted. */
    boolean solve(Direction direction, boolean convex) {
        if (!convex) {
            turnCautious();
        }
        if (!bold) {
            return newton.solve(current, mu, current.residual, null, direction);
        }
        if (!newton.solve(current, 0, current.residual, null, predictor)) {
            turnCautious();
            return false;
        }
        double sum = 0;
        for (int b = 0; b < form.barrier.count; b++) {
            sum += (current.slack[b] + predictor.primalLimit * predictor.slack[b])
                    * (current.z[b] + predictor.dualLimit * predictor.z[b]);
        }
        double mean = errors.meanProduct;
        double share = Math.min(1, sum / form.barrier.count / mean);
        set(Math.max(smallest, share * share * share * mean));
        boolean correct = Math.min(predictor.primalLimit, predictor.dualLimit) >= USEFUL_PREDICTOR;
        return newton.solve(current, mu, current.residual, correct ? predictor : null, direction);
    }

    private void set(double next) {
        mu = next;
        lineSearch.reset(mu);
    }
}
