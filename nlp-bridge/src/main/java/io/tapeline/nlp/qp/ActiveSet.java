package io.tapeline.nlp.qp;

/**
 * Guesses which limits are active, solves for that guess, and corrects it. From a warm start, one of the first guesses
 * is usually right.
 *
 * <p>While only controls are concerned, all wrong limits are corrected at once, as in the primal-dual active-set
 * method. That often diverges with limits on states, whose multipliers depend strongly on one another. They are
 * corrected as in the dual method: the multipliers move towards the guess's forces only until the first of them leave
 * their range, and just those limits are released. New limits join once no force is out of range.
 *
 * <p>An active control is held rigidly. Any other active limit is a stiff spring, whose stretch the method of
 * multipliers removes. So a guess with dependent or conflicting limits still has a solution, whose forces show which to
 * release.
 */
final class ActiveSet {
    // A limit's place. The sign says which bound, and is positive for the upper one.
    static final int INSIDE = 0;
    static final int ON_BOUND = 1;
    static final int BEYOND = 2;

    /** A spring's stiffness times its limit's compliance. It leaves half of the digits for the rest of the matrix. */
    static final double STIFF = 1e8;

    private static final int MAX_REFINEMENTS = 4;

    /** The multipliers go this many times as far as to the first end of a range, so that near ties leave together. */
    private static final double OVERSTEP = 2;

    /** The dual method also takes over once this many guesses have had no fewer wrong limits than an earlier one. */
    private static final int PATIENCE = 3;

    final Equilibrium solution;

    /** The corrections of the guess since this was last set to 0. */
    int corrections;

    private final Limits limits;
    private final Compliance compliance;
    private final QpSolver.Accuracy accuracy;
    private final Equilibrium refinement;
    private final int[] places;
    private final double[] springs;
    private final double[] pulls;

    /** Multipliers that are within their ranges. */
    private final double[] duals;

    // The limits that are in the wrong place, and where each should go.
    private final int[] wrong;
    private final int[] destinations;

    private int fewest;
    private int patience;

    ActiveSet(StageQp qp, Compliance compliance, QpSolver.Accuracy accuracy) {
        this.compliance = compliance;
        this.accuracy = accuracy;
        limits = qp.limits;
        solution = new Equilibrium(qp);
        refinement = new Equilibrium(qp);
        places = new int[limits.values.length];
        springs = new double[places.length];
        pulls = new double[places.length];
        duals = new double[places.length];
        wrong = new int[places.length];
        destinations = new int[places.length];
    }

    /** Takes the guess that the limits' multipliers stand for. */
    void guessFromMultipliers() {
        for (int i = 0; i < limits.count; i++) {
            double multiplier = limits.multipliers[i];
            int side = multiplier < 0 ? -1 : 1;
            boolean active = multiplier != 0 && Double.isFinite(limits.bound(i, side));
            int depth = Math.abs(multiplier) >= limits.linearPrices[i] ? BEYOND : ON_BOUND;
            guess(i, active ? side * depth : INSIDE, multiplier);
        }
    }

    /** Sets a limit's place, or the nearest that it can have. */
    void guess(int i, int place, double multiplier) {
        places[i] = place == INSIDE && isEquality(i) ? ON_BOUND : place;
        if (Math.abs(places[i]) == ON_BOUND && !canRest(i)) {
            places[i] = INSIDE;
        }
        duals[i] = places[i] == INSIDE ? 0 : multiplier;
        fewest = Integer.MAX_VALUE;
        patience = PATIENCE;
    }

    /** Factors for the present guess. */
    boolean factor(NewtonSystem system) {
        for (int i = 0; i < limits.count; i++) {
            int place = places[i];
            double force = 0;
            if (place == INSIDE) {
                springs[i] = 0;
            } else if (Math.abs(place) == BEYOND) {
                springs[i] = limits.quadraticPrices[i];
                force = Integer.signum(place) * limits.linearPrices[i];
            } else if (limits.kinds[i] == Limits.Kind.CONTROL) {
                springs[i] = NewtonSystem.RIGID;
            } else {
                springs[i] = STIFF / compliance.of(i);
                force = duals[i];
            }
            pulls[i] = place == INSIDE ? 0 : force - springs[i] * limits.bound(i, place);
        }
        return system.factor(springs);
    }

    /** Tries the present guess and those that follow from it, up to some number in all. */
    QpStatus search(NewtonSystem system, int maxGuesses) {
        for (int guess = 0; guess < maxGuesses; guess++) {
            if (!factor(system)) {
                return QpStatus.NOT_CONVEX;
            }
            system.solve(1, pulls, solution);
            int count = listWrong();
            double before = Double.POSITIVE_INFINITY;
            for (int round = 0; count == 0; round++) {
                double stretch = measureStretch();
                if (stretch <= accuracy.value || !(stretch < before / 2) || round == MAX_REFINEMENTS) {
                    return judge();
                }
                before = stretch;
                system.solve(0, pulls, refinement);
                solution.add(1, refinement);
                count = listWrong();
            }
            correct(count);
        }
        return QpStatus.UNDECIDED;
    }

    private int listWrong() {
        int count = 0;
        for (int i = 0; i < limits.count; i++) {
            int place = nextPlace(i);
            if (place != places[i]) {
                wrong[count] = i;
                destinations[count++] = place;
            }
        }
        return count;
    }

    /** A limit moves by one place at a time. */
    private int nextPlace(int i) {
        double value = solution.values[i];
        int side = Integer.signum(places[i]);
        if (side == 0) {
            if (!(limits.violation(i, value) > (limits.kinds[i] == Limits.Kind.CONTROL ? 0 : accuracy.value))) {
                return INSIDE;
            }
            return (value > limits.upper[i] ? 1 : -1) * (canRest(i) ? ON_BOUND : limits.isHard(i) ? INSIDE : BEYOND);
        }
        if (Math.abs(places[i]) == BEYOND) {
            boolean returns = side * (limits.bound(i, side) - value) > accuracy.value;
            return !returns ? places[i] : canRest(i) ? side : INSIDE;
        }
        double force = side * solution.forces[i];
        if (force < -accuracy.force && !isEquality(i)) {
            return INSIDE;
        }
        return force > limits.linearPrices[i] + accuracy.force ? side * BEYOND : side;
    }

    private void correct(int count) {
        corrections++;
        double step = 1;
        boolean blocked = false;
        boolean onlyControls = true;
        for (int n = 0; n < count; n++) {
            onlyControls &= limits.kinds[wrong[n]] == Limits.Kind.CONTROL;
            if (isOnBound(wrong[n])) {
                step = Math.min(step, OVERSTEP * stepToLeave(n));
                blocked = true;
            }
        }
        for (int i = 0; i < limits.count; i++) {
            onlyControls &= !isOnBound(i) || limits.kinds[i] == Limits.Kind.CONTROL;
        }
        patience = !onlyControls ? 0 : count < fewest ? patience : patience - 1;
        fewest = Math.min(fewest, count);
        boolean allAtOnce = patience > 0 || !blocked;
        step = allAtOnce ? 1 : step;
        for (int n = 0; n < count; n++) {
            boolean moves = allAtOnce || (isOnBound(wrong[n]) && stepToLeave(n) <= step);
            destinations[n] = moves ? destinations[n] : places[wrong[n]];
        }
        for (int i = 0; i < limits.count; i++) {
            duals[i] = isOnBound(i) ? duals[i] + step * (solution.forces[i] - duals[i]) : endOfRange(i, places[i]);
        }
        for (int n = 0; n < count; n++) {
            places[wrong[n]] = destinations[n];
        }
    }

    /** The share of the way to its force after which a wrong limit's multiplier leaves its range. */
    private double stepToLeave(int n) {
        int i = wrong[n];
        return Math.max(0, (endOfRange(i, destinations[n]) - duals[i]) / (solution.forces[i] - duals[i]));
    }

    /** The multiplier at which a limit passes between its bound and another place. */
    private double endOfRange(int i, int place) {
        return place == INSIDE ? 0 : Integer.signum(place) * limits.linearPrices[i];
    }

    private boolean isOnBound(int i) {
        return Math.abs(places[i]) == ON_BOUND;
    }

    private boolean isEquality(int i) {
        return limits.lower[i] == limits.upper[i] && limits.isHard(i);
    }

    /** A value stays on its bound only if a control moves it, and if leaving the bound has a price from the start. */
    private boolean canRest(int i) {
        return limits.kinds[i] == Limits.Kind.CONTROL || (limits.linearPrices[i] > 0 && !compliance.isConstant(i));
    }

    /** Returns the longest stretch of a stiff spring, and writes the pulls that take the stretches back. */
    private double measureStretch() {
        double longest = 0;
        for (int i = 0; i < limits.count; i++) {
            pulls[i] = 0;
            if (isOnBound(i) && springs[i] != NewtonSystem.RIGID) {
                double stretch = solution.values[i] - limits.bound(i, places[i]);
                pulls[i] = springs[i] * stretch;
                longest = Math.max(longest, Math.abs(stretch));
            }
        }
        return longest;
    }

    /** For a guess in which no limit is in the wrong place. */
    private QpStatus judge() {
        QpStatus status = QpStatus.SOLVED;
        for (int i = 0; i < limits.count; i++) {
            double value = solution.values[i];
            if (isOnBound(i)) {
                boolean near = Math.abs(value - limits.bound(i, places[i])) <= limits.allowances[i];
                status = near ? status : QpStatus.UNDECIDED;
            } else if (limits.isHard(i) && limits.violation(i, value) > limits.allowances[i]) {
                return QpStatus.INFEASIBLE; // it is a constant, or it would be in the wrong place
            }
        }
        return status;
    }
}
