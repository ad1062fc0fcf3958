package io.tapeline.nlp.sqp;

import io.tapeline.nlp.Status;
import io.tapeline.nlp.core.Evaluation;
import io.tapeline.nlp.core.Monitor;
import io.tapeline.nlp.core.Order;
import io.tapeline.nlp.core.Point;
import io.tapeline.nlp.core.Vectors;
import io.tapeline.nlp.kkt.StageStructure;
import io.tapeline.nlp.model.QuadraticModel;
import io.tapeline.nlp.model.SparseModel;
import io.tapeline.nlp.qp.QpStatus;
import org.jspecify.annotations.Nullable;

/**
 * Sequential quadratic programming on a control problem with soft rows: one step for real-time iteration, or steps
 * until it converges. docs/solver.md gives the rules and their reasons.
 */
public final class Sqp {
    /** With the interior-point iterations of the programs, so that giving up costs about as much as a cold solve. */
    private static final int MAX_ITERATIONS = 60;

    // New matrices with the exact Hessian cost about as much as this many steps with the old ones.
    private static final double COSTLY_REFRESH = 10;
    private static final double CHEAP_REFRESH = 2;

    /** A step is taken whole if its decrement is below this share of the smallest so far. */
    private static final double CONTRACTION = 0.8;

    private static final double ARMIJO = 1e-4;

    /** A step that must be shorter is left to the interior-point method, unless it is for a plan of least violation. */
    private static final double SHORTEST_STEP = 0.1;

    private static final double SHORTEST_ELASTIC_STEP = 1e-3;

    /** The price of violating a hard limit, as a multiple of the objective's largest slope or curvature. */
    private static final double VIOLATION_PRICE = 1e4;

    // Damping is in multiples of each control's curvature. An exact Hessian that needs more gives way to the convex
    // one.
    private static final double FIRST_DAMPING = 1e-2;
    private static final double DAMPING_GROWTH = 4;
    private static final double LAST_EXACT_DAMPING = 2;
    private static final double ELASTIC_DAMPING = 100;
    private static final double LAST_DAMPING = 1e6;

    private final SparseModel model;
    private final Monitor monitor;
    private final int maxSteps;
    private final Subproblem subproblem;
    private final SqpResiduals residuals;
    private final LinearizedStep linearized;
    private final Merit merit;

    /** The iterate that the matrices are from. */
    private final Evaluation matrices;

    private final Evaluation trial;
    private final double[] gradient;

    private Evaluation at;
    private boolean exact;
    private double damping;
    private boolean elastic;
    private boolean hardened;
    private boolean sawIndefinite;
    private int steps;
    private int iterations;

    /** The model's bounds and parameters are read at each solve. */
    public Sqp(
            SparseModel model,
            StageStructure stages,
            RowPrices prices,
            Tolerances tolerances,
            int maxSteps,
            Monitor monitor) {
        this.model = model;
        this.monitor = monitor;
        this.maxSteps = maxSteps;
        QuadraticModel quadratic = new QuadraticModel(model);
        matrices = quadratic.base();
        subproblem = new Subproblem(
                stages, matrices, model.variableBounds(), model.constraintBounds(), prices, tolerances, monitor);
        residuals = new SqpResiduals(subproblem);
        linearized = new LinearizedStep(quadratic, subproblem, residuals);
        merit = new Merit(subproblem);
        trial = linearized.solution;
        gradient = linearized.gradient;
        at = matrices;
    }

    /** The preparation phase of a real-time iteration. The first state may still change. */
    public void linearize(Point start) {
        place(start);
        exact = false;
        model.evaluateConvex(matrices);
        setDamping(0);
    }

    /** Does the rest of the work that needs no measurement, after {@link #linearize}. */
    public void factor(Point start) {
        linearized.prepare(start);
    }

    /** The feedback phase: steps to the solution of the linearized problem. */
    public Status step(Point start) {
        begin();
        QpStatus status;
        do {
            status = linearized.take(start, damping > 0);
            iterations += linearized.iterations;
        } while (status == QpStatus.NOT_CONVEX && dampMore(FIRST_DAMPING));
        at = trial;
        boolean goesOn = residuals.report(monitor, iterations, 1);
        if (status == QpStatus.SOLVED && (goesOn || monitor.reasonToStop() != Status.STOPPED)) {
            return Status.SOLVED;
        }
        if (!goesOn) {
            return monitor.reasonToStop();
        }
        return status == QpStatus.INFEASIBLE ? Status.INFEASIBLE : Status.STALLED;
    }

    /**
     * Steps until the problem is solved. If a program is infeasible, it goes on with the hard limits made soft at a
     * high price, and so ends as {@code INFEASIBLE} at a plan of least violation.
     *
     * @param softens whether they are soft from the start
     */
    public Status converge(Point start, boolean softens) {
        begin();
        subproblem.listLimits();
        place(start);
        for (int j = 0; j < matrices.x.length; j++) {
            matrices.x[j] = model.variableBounds().clamp(j, matrices.x[j]);
        }
        refresh(!softens && !model.hasCostlyHessian());
        subproblem.guess(start, at);
        if (softens) {
            residuals.measure(at, gradient);
            soften();
        }
        return iterate();
    }

    /** Whether the last solve has moved towards a plan of least violation, and still violates a hard limit. */
    public boolean endedInViolation() {
        return elastic && steps > 0 && !residuals.limitsHold && Double.isFinite(residuals.error);
    }

    /** The values where the last solve ended. After a single step, they are those of the linearized problem. */
    public Evaluation values() {
        return at;
    }

    /** ∇f + Jᵀλ there. */
    public double[] lagrangianGradient() {
        return gradient;
    }

    /** Writes that point. */
    public void write(Point point) {
        subproblem.write(at, gradient, point);
    }

    private void begin() {
        steps = 0;
        iterations = 0;
        elastic = false;
        hardened = false;
        sawIndefinite = false;
        residuals.unit = 1;
    }

    private Status iterate() {
        double smallest = Double.POSITIVE_INFINITY;
        boolean wasElastic = elastic;
        double share = 0;
        boolean searched = false;
        while (true) {
            residuals.measure(at, gradient);
            boolean goesOn = residuals.report(monitor, iterations, share);
            Status failure = Double.isNaN(residuals.error) ? Status.INVALID_NUMBER : findStep();
            monitor.count(iterations);
            if (failure != null) {
                return monitor.wasCutShort() ? monitor.reasonToStop() : failure;
            }
            if (elastic && !hardened && subproblem.keepsHardLimits()) {
                harden();
                residuals.measure(at, gradient);
            }
            double decrement = residuals.decrement(at);
            if (residuals.error <= 1 && decrement <= 1 && residuals.limitsAreSettled()) {
                return verdict();
            }
            if (!goesOn || steps >= maxSteps || iterations >= (elastic ? 2 : 1) * MAX_ITERATIONS) {
                return goesOn ? Status.ITERATION_LIMIT : monitor.reasonToStop();
            }
            iterations++;
            smallest = elastic == wasElastic ? smallest : Double.POSITIVE_INFINITY;
            wasElastic = elastic;
            if (decrement <= CONTRACTION * smallest) {
                double rate = Math.sqrt(decrement / smallest);
                share = takeWholeStep(Math.max(residuals.error, Math.sqrt(decrement)), rate);
            } else if (at != matrices) {
                share = 0;
                refresh(!elastic);
                continue;
            } else {
                if (!searched) {
                    merit.reset();
                    searched = true;
                }
                share = searchLine();
            }
            if (share == 0) {
                subproblem.move(0, trial);
                at = trial;
                model.evaluateLagrangian(at, gradient);
                residuals.measure(at, gradient);
                return Status.STALLED;
            }
            steps++;
            smallest = Math.min(smallest, decrement);
        }
    }

    /** Solves the program at the iterate, changing it until it has a solution. Returns why it has none, or null. */
    private @Nullable Status findStep() {
        while (true) {
            subproblem.pose(at, gradient);
            QpStatus status = subproblem.solver.solve(exact || damping > 0);
            iterations += subproblem.solver.iterations();
            if (status == QpStatus.SOLVED) {
                return null;
            }
            if (monitor.wasCutShort() || iterations >= 2 * MAX_ITERATIONS || !change(status)) {
                return Status.STALLED;
            }
            residuals.measure(at, gradient);
        }
    }

    /** Changes a program that was not solved, and returns whether there was a change left to try. */
    private boolean change(QpStatus status) {
        if (status == QpStatus.NOT_CONVEX) {
            sawIndefinite = true;
            boolean failedLate = subproblem.solver.iterations() > 0; // another try would cost as much again
            if (exact && (failedLate || damping >= LAST_EXACT_DAMPING || at != matrices)) {
                refresh(!failedLate && at != matrices);
                return true;
            }
            return dampMore(FIRST_DAMPING);
        }
        if (elastic) { // the high prices have swamped the Hessian
            return dampMore(ELASTIC_DAMPING);
        }
        if (exact || at != matrices) {
            refresh(false);
        }
        soften();
        return true;
    }

    /** A point at which the Hessian has been indefinite may be a saddle, such as one dead ahead of an obstacle. */
    private Status verdict() {
        if (!residuals.limitsHold) {
            return Status.INFEASIBLE;
        }
        if (sawIndefinite && (!exact || damping > 0)) {
            refresh(true);
            return subproblem.solver.prepare() ? Status.SOLVED : Status.STALLED;
        }
        return Status.SOLVED;
    }

    /** Keeps the matrices if, at this rate, they remove the error more cheaply than new ones. Returns the share. */
    private double takeWholeStep(double error, double rate) {
        subproblem.leave(at);
        double refreshCost = model.hasCostlyHessian() ? COSTLY_REFRESH : CHEAP_REFRESH;
        if (elastic || damping > 0 || error * Math.pow(rate, refreshCost) > 1) {
            subproblem.move(1, matrices);
            at = matrices;
            refresh(!elastic);
        } else {
            subproblem.move(1, trial);
            at = trial;
            model.evaluateLagrangian(at, gradient);
        }
        return isFinite(at) ? 1 : backtrack(0.5, Double.MAX_VALUE, 0);
    }

    /** Returns the share of the step that was taken, or 0. */
    private double searchLine() {
        subproblem.leave(at);
        merit.weigh(at);
        double now = merit.at(at);
        return backtrack(1, now, Math.min(0, merit.predicted(at) - now));
    }

    private double backtrack(double first, double now, double slope) {
        for (double share = first; share >= (elastic ? SHORTEST_ELASTIC_STEP : SHORTEST_STEP); share /= 2) {
            subproblem.move(share, trial);
            model.evaluate(trial, Order.VALUES);
            if (isFinite(trial) && merit.at(trial) <= now + ARMIJO * share * slope) {
                at = trial;
                refresh(!elastic);
                return share;
            }
        }
        return 0;
    }

    /** Makes new matrices at the iterate, with the exact Hessian or with the convex one. */
    private void refresh(boolean withExactHessian) {
        if (at != matrices) {
            System.arraycopy(at.x, 0, matrices.x, 0, at.x.length);
            System.arraycopy(at.multipliers, 0, matrices.multipliers, 0, at.multipliers.length);
            at = matrices;
        }
        exact = withExactHessian;
        if (exact) {
            at.clear();
            model.evaluate(at, Order.SECOND);
        } else {
            model.evaluateConvex(at);
        }
        model.evaluateLagrangian(at, gradient);
        setDamping(0);
    }

    /** A row that is now free has no multiplier. */
    private void place(Point start) {
        at = matrices;
        System.arraycopy(start.x, 0, at.x, 0, at.x.length);
        System.arraycopy(start.lambda, 0, at.multipliers, 0, at.multipliers.length);
        subproblem.dropFreeRows(at.multipliers);
    }

    private boolean dampMore(double least) {
        if (damping >= LAST_DAMPING) {
            return false;
        }
        setDamping(Math.max(least, DAMPING_GROWTH * damping));
        return true;
    }

    private void setDamping(double factor) {
        if (factor != damping) {
            damping = factor;
            subproblem.damp(factor);
        }
        subproblem.solver.forgetMatrices();
    }

    private void soften() {
        double curvature = Vectors.maxNorm(matrices.hessian, matrices.hessian.length);
        double scale = Math.max(residuals.steepest, curvature);
        double price = VIOLATION_PRICE * (scale > 0 ? scale : 1);
        subproblem.price(price);
        residuals.unit = Math.max(1, price / 1e3);
        elastic = true;
    }

    /** A step meets the limits after all. They become hard again only once, lest the steps go back and forth. */
    private void harden() {
        subproblem.price(Double.POSITIVE_INFINITY);
        residuals.unit = 1;
        elastic = false;
        hardened = true;
    }

    private static boolean isFinite(Evaluation point) {
        return Double.isFinite(point.objective + Vectors.oneNorm(point.constraints, point.constraints.length));
    }
}
