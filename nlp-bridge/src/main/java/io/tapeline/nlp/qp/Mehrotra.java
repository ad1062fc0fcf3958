package io.tapeline.nlp.qp;

import java.util.Arrays;

/**
 * Mehrotra's predictor-corrector method, whose number of iterations hardly depends on the start.
 *
 * <p>Each finite bound is a side, with the sign ς = 1 if it is an upper one. It has a gap s = ς (bound − v) + t ≥ 0
 * with the multiplier λ. A soft side also has its violation t ≥ 0, with the multiplier ν = z + Z t − λ. Eliminating
 * these from Newton's equations leaves Δλ = w (ς Δv + e), which is a spring and a pull. A proximal term δ Δλ in the
 * gap's equation keeps w from swamping the Hessian, and does not move the solution.
 */
final class Mehrotra {
    private static final double TO_BOUNDARY = 0.995;

    /** The largest w times its limit's compliance. A direction needs fewer digits than a guess's solution does. */
    private static final double STIFFEST = 100 * ActiveSet.STIFF;

    /** That of a control, which costs no digits. It only keeps the multipliers of a fixed control finite. */
    private static final double STIFFEST_CONTROL = 1e20;

    /** The first products of the pairs are this many times the energy that the start's violations stand for. */
    private static final double FIRST_MARGIN = 20;

    // See isStuck.
    private static final int FUTILE_ITERATIONS = 3;
    private static final double FUTILE_PUSH = 0.1;
    private static final double FUTILE_FALL = 0.95;

    /** The iterate. Its forces are the limits' multipliers. */
    final Equilibrium point;

    private final Limits limits;
    private final Compliance compliance;
    private final Equilibrium direction;
    private final double[] springs;
    private final double[] pulls;

    // For each side.
    private final int[] owners;
    private final int[] signs;
    private final double[] bounds;
    private final double[] proximal;
    private final double[] weights;
    private final double[] shifts;

    /** For each side: where its t and ν lie among the pairs, or −1 if it is hard. */
    private final int[] violations;

    // The complementary pairs: (s, λ) of each side, and then (t, ν) of each soft one.
    private final double[] primal;
    private final double[] dual;
    private final double[] primalStep;
    private final double[] dualStep;

    /** What each pair's product is to change by. */
    private final double[] targets;

    private int sides;
    private int pairs;

    /** The share of the start's residuals that is left. */
    private double unmet;

    /** The worst violation of a hard limit beyond its allowance, as a multiple of that, or 0. */
    private double excess;

    private int futileIterations;
    private double firstProduct;
    private double meanProduct;

    Mehrotra(StageQp qp, Compliance compliance) {
        this.compliance = compliance;
        limits = qp.limits;
        point = new Equilibrium(qp);
        direction = new Equilibrium(qp);
        springs = new double[limits.values.length];
        pulls = new double[springs.length];
        int capacity = 2 * springs.length;
        owners = new int[capacity];
        signs = new int[capacity];
        violations = new int[capacity];
        bounds = new double[capacity];
        proximal = new double[capacity];
        weights = new double[capacity];
        shifts = new double[capacity];
        primal = new double[2 * capacity];
        dual = new double[primal.length];
        primalStep = new double[primal.length];
        dualStep = new double[primal.length];
        targets = new double[primal.length];
    }

    /** Starts from the equilibrium with a weak spring on every limit. Returns false if there is none. */
    boolean start(NewtonSystem system) {
        for (int i = 0; i < limits.count; i++) {
            springs[i] = compliance.isConstant(i) ? 0 : 1 / compliance.of(i);
            pulls[i] = -springs[i] * Math.max(limits.lower[i], Math.min(limits.upper[i], 0));
        }
        if (!system.factor(springs)) {
            return false;
        }
        system.solve(1, pulls, point);
        listSides();
        firstProduct = typicalProduct();
        meanProduct = firstProduct;
        for (int side = 0; side < sides; side++) {
            placeSide(side);
        }
        unmet = 1;
        excess = Double.POSITIVE_INFINITY;
        futileIterations = 0;
        return true;
    }

    /** Makes one iteration. Returns false if the matrix is not positive definite. */
    boolean iterate(NewtonSystem system) {
        weigh();
        if (!system.factor(springs)) {
            return false;
        }
        for (int p = 0; p < pairs; p++) {
            targets[p] = -primal[p] * dual[p];
        }
        findDirection(system);
        double centring = Math.pow(meanProductAfter(longestStep()) / meanProduct, 3);
        for (int p = 0; p < pairs; p++) {
            targets[p] += centring * meanProduct - primalStep[p] * dualStep[p];
        }
        findDirection(system);
        double step = Math.min(1, TO_BOUNDARY * longestStep());
        meanProduct = meanProductAfter(step);
        for (int p = 0; p < pairs; p++) {
            primal[p] += step * primalStep[p];
            dual[p] += step * dualStep[p];
        }
        point.add(step, direction);
        unmet *= 1 - step;
        measureViolation(step);
        return Double.isFinite(meanProduct);
    }

    /** How far the products of the pairs, and the residuals, have fallen since the start. */
    double progress() {
        return Math.max(unmet, meanProduct / firstProduct);
    }

    /** Whether every hard limit is within its allowance. */
    boolean isFeasible() {
        return excess <= 1;
    }

    /**
     * Whether the hard limits are out of reach. In several iterations in a row, the worst violation has then hardly
     * fallen, although a multiplier has grown by as much as the force of a stiff spring.
     */
    boolean isStuck() {
        return futileIterations >= FUTILE_ITERATIONS;
    }

    /**
     * Guesses where each limit will end up: of each pair, the member that has fallen faster in the last step goes to 0
     * (Tapia's indicators).
     */
    void predict(ActiveSet activeSet) {
        for (int i = 0; i < limits.count; i++) {
            activeSet.guess(i, ActiveSet.INSIDE, 0);
        }
        for (int side = 0; side < sides; side++) {
            double force = point.forces[owners[side]];
            if (vanishes(side) && signs[side] * force > 0) {
                boolean beyond = violations[side] >= 0 && !vanishes(violations[side]);
                activeSet.guess(owners[side], signs[side] * (beyond ? ActiveSet.BEYOND : ActiveSet.ON_BOUND), force);
            }
        }
    }

    private void measureViolation(double step) {
        double before = excess;
        boolean pushed = false;
        excess = 0;
        for (int side = 0; side < sides; side++) {
            int i = owners[side];
            double violation = signs[side] * (point.values[i] - bounds[side]);
            if (violations[side] < 0 && violation > limits.allowances[i]) {
                excess = Math.max(excess, violation / limits.allowances[i]);
                pushed |= proximal[side] * step * dualStep[side] > FUTILE_PUSH * violation;
            }
        }
        futileIterations = pushed && excess > FUTILE_FALL * before ? futileIterations + 1 : 0;
    }

    private boolean vanishes(int p) {
        return primalStep[p] * dual[p] < dualStep[p] * primal[p];
    }

    /** A hard limit that is constant takes no part. */
    private void listSides() {
        sides = 0;
        for (int i = 0; i < limits.count; i++) {
            for (int sign = -1; sign <= 1; sign += 2) {
                if (Double.isFinite(limits.bound(i, sign)) && !(limits.isHard(i) && compliance.isConstant(i))) {
                    owners[sides] = i;
                    signs[sides] = sign;
                    bounds[sides] = limits.bound(i, sign);
                    double stiffest = limits.kinds[i] == Limits.Kind.CONTROL ? STIFFEST_CONTROL : STIFFEST;
                    proximal[sides++] = compliance.isConstant(i) ? 0 : compliance.of(i) / stiffest;
                }
            }
        }
        pairs = sides;
        for (int side = 0; side < sides; side++) {
            violations[side] = limits.isHard(owners[side]) ? -1 : pairs++;
        }
    }

    /** From the energy in the start's springs, and the prices of its violations. */
    private double typicalProduct() {
        double sum = Double.MIN_NORMAL * NewtonSystem.RIGID;
        for (int i = 0; i < limits.count; i++) {
            sum += point.forces[i] * point.forces[i] * compliance.of(i);
            sum += limits.isHard(i) ? 0 : limits.price(i, limits.violation(i, point.values[i]));
        }
        return FIRST_MARGIN * sum / Math.max(1, limits.count);
    }

    private void placeSide(int side) {
        int i = owners[side];
        double length = Math.sqrt(firstProduct * compliance.of(i));
        primal[side] = Math.abs(signs[side] * (bounds[side] - point.values[i])) + length;
        dual[side] = firstProduct / primal[side];
        int p = violations[side];
        if (p >= 0) {
            dual[p] = Math.max(limits.linearPrices[i] + limits.quadraticPrices[i] * length - dual[side], dual[side]);
            primal[p] = firstProduct / dual[p];
        }
    }

    /** w = 1 / (s / λ + δ + a), where a = 1 / (Z + ν / t) for a soft side. */
    private void weigh() {
        Arrays.fill(springs, 0, limits.count, 0);
        for (int side = 0; side < sides; side++) {
            double give = primal[side] / dual[side] + proximal[side];
            weights[side] = 1 / (violations[side] < 0 ? give : give + softness(side));
            springs[owners[side]] += weights[side];
        }
    }

    private double softness(int side) {
        int p = violations[side];
        return primal[p] / (limits.quadraticPrices[owners[side]] * primal[p] + dual[p]);
    }

    /** The q in Δt = a (Δλ + q). */
    private double softShift(int side) {
        int p = violations[side];
        int i = owners[side];
        double residual = limits.linearPrices[i] + limits.quadraticPrices[i] * primal[p] - dual[side] - dual[p];
        return targets[p] / primal[p] - residual;
    }

    private void findDirection(NewtonSystem system) {
        for (int i = 0; i < limits.count; i++) {
            pulls[i] = -point.forces[i];
        }
        for (int side = 0; side < sides; side++) {
            int i = owners[side];
            double shift = targets[side] / dual[side] - signs[side] * (bounds[side] - point.values[i]) + primal[side];
            if (violations[side] >= 0) {
                shift -= primal[violations[side]] + softness(side) * softShift(side);
            }
            shifts[side] = shift;
            pulls[i] += signs[side] * (dual[side] + weights[side] * shift);
        }
        system.solve(0, pulls, direction);
        for (int side = 0; side < sides; side++) {
            dualStep[side] = weights[side] * (signs[side] * direction.values[owners[side]] + shifts[side]);
            primalStep[side] = (targets[side] - primal[side] * dualStep[side]) / dual[side];
            int p = violations[side];
            if (p >= 0) {
                primalStep[p] = softness(side) * (dualStep[side] + softShift(side));
                dualStep[p] = (targets[p] - dual[p] * primalStep[p]) / primal[p];
            }
        }
    }

    /** Up to 1 / TO_BOUNDARY. */
    private double longestStep() {
        double step = 1 / TO_BOUNDARY;
        for (int p = 0; p < pairs; p++) {
            if (primal[p] + step * primalStep[p] < 0) {
                step = -primal[p] / primalStep[p];
            }
            if (dual[p] + step * dualStep[p] < 0) {
                step = -dual[p] / dualStep[p];
            }
        }
        return step;
    }

    private double meanProductAfter(double step) {
        double length = Math.min(1, step);
        double sum = 0;
        for (int p = 0; p < pairs; p++) {
            sum += (primal[p] + length * primalStep[p]) * (dual[p] + length * dualStep[p]);
        }
        return sum / Math.max(1, pairs);
    }
}
