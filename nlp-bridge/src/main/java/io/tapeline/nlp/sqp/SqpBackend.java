package io.tapeline.nlp.sqp;

import io.tapeline.nlp.Status;
import io.tapeline.nlp.core.Backend;
import io.tapeline.nlp.core.Evaluation;
import io.tapeline.nlp.core.Monitor;
import io.tapeline.nlp.core.Order;
import io.tapeline.nlp.core.Point;
import io.tapeline.nlp.core.Scaling;
import io.tapeline.nlp.core.Stopwatch;
import io.tapeline.nlp.kkt.StageStructure;
import io.tapeline.nlp.model.QuadraticModel;
import io.tapeline.nlp.model.SparseModel;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The short way to a controller's next solution: full steps of sequential quadratic programming from the warm start.
 * The matrices of the first step serve the later ones, which need only the values and the Lagrangian's gradient, until
 * convergence is too slow. This has no line search, and holds only controls at their bounds. Whenever that is not
 * enough, another back end solves from the same start.
 */
public final class SqpBackend implements Backend {
    private static final int MAX_ITERATIONS = 30;

    // New matrices with the exact Hessian cost about as much as this many steps with the old ones.
    private static final double INTEGRATED_COST = 10;
    private static final double COMPILED_COST = 2;

    /** After giving up several times in a row, the method sits out ever more solves, up to this many. */
    private static final int LONGEST_PAUSE = 32;

    private final SparseModel model;
    private final Backend general;
    private final Monitor monitor;
    private final int maxIterations;
    private final WorkingSet set;
    private final ActiveSetQp qp;
    private final SqpResiduals residuals;
    private final Point iterate;

    /** Where the matrices are from. A quadratic model brings them along. */
    private final Evaluation matrices;

    private final boolean quadratic;
    private final Evaluation trial;
    private final double[] gradient;
    private boolean succeeded;
    private int pause;
    private int nextPause;

    /** The tolerances and the iteration limit are those that the general back end has. */
    public SqpBackend(
            SparseModel model,
            StageStructure stages,
            Backend general,
            Monitor monitor,
            double tolerance,
            double feasibilityTolerance,
            int maxIterations) {
        this.model = model;
        this.general = general;
        this.monitor = monitor;
        this.maxIterations = Math.min(maxIterations, MAX_ITERATIONS);
        set = new WorkingSet(model, stages);
        residuals = new SqpResiduals(model, set, tolerance, feasibilityTolerance);
        iterate = new Point(model.variableCount(), model.constraintCount());
        quadratic = model instanceof QuadraticModel;
        matrices = model instanceof QuadraticModel program ? program.base() : model.newEvaluation();
        trial = model.newEvaluation();
        gradient = residuals.vector.x;
        qp = new ActiveSetQp(model, stages, set, matrices);
    }

    @Override
    public void prepare(Point start) {
        qp.forgetFactors();
        if (pause == 0 && set.guess(start)) {
            qp.prepare();
        }
    }

    @Override
    public Status solve(Point point, boolean warm, @Nullable Scaling scaling) {
        monitor.stopwatch().switchTo(Stopwatch.ALGORITHM);
        boolean tries = warm && scaling == null && pause == 0 && set.guess(point);
        Status status = tries ? iterate(point) : null;
        if (!warm || status != null) {
            pause = 0;
            nextPause = 0;
        } else if (tries) {
            pause = nextPause;
            nextPause = Math.min(LONGEST_PAUSE, 2 * nextPause + 1);
        } else {
            pause = Math.max(0, pause - 1);
        }
        model.setGaussNewton(false);
        monitor.stopwatch().switchTo(Stopwatch.OTHER);
        succeeded = status == Status.SOLVED;
        if (status == null) {
            qp.forgetFactors();
            return general.solve(point, warm, scaling);
        }
        for (int j = 0; j < gradient.length; j++) {
            iterate.zLower[j] = iterate.x[j] == model.variableBounds().lower[j] ? Math.max(0, gradient[j]) : 0;
            iterate.zUpper[j] = iterate.x[j] == model.variableBounds().upper[j] ? Math.max(0, -gradient[j]) : 0;
        }
        point.copyFrom(iterate);
        return status;
    }

    @Override
    public double @Nullable [] lagrangianGradient() {
        return succeeded ? gradient : null;
    }

    @Override
    public void close() {
        general.close();
    }

    /** Returns null to give up. */
    private @Nullable Status iterate(Point start) {
        double refreshCost = model.setGaussNewton(true) ? INTEGRATED_COST : COMPILED_COST;
        Evaluation at = begin(start);
        double lastDecrement = Double.POSITIVE_INFINITY;
        boolean grew = false;
        for (int iteration = 0; ; iteration++) {
            boolean goesOn = monitor.count(iteration);
            residuals.measure(at);
            boolean small = residuals.error <= 1 && set.otherRowsHold(at);
            if (small && quadratic && iteration > 0) {
                return Status.SOLVED;
            }
            if (Double.isNaN(residuals.error) || !qp.solve(at.x, residuals.vector, 0.1 * residuals.stationarityLimit)) {
                return null;
            }
            double decrement = residuals.decrement(qp.step);
            if (small && decrement <= 1) {
                return Status.SOLVED;
            }
            if (!goesOn) {
                return monitor.reasonToStop();
            }
            double rate = Math.sqrt(decrement / lastDecrement);
            qp.move(iterate);
            boolean blocked =
                    model.variableBounds().violation(iterate.x) > 0 || (iteration > 0 && !set.otherRowsHold(at));
            if (blocked || iteration >= maxIterations || (!(rate < 1) && grew)) {
                return null;
            }
            grew |= !(rate < 1);
            lastDecrement = decrement;
            boolean slow = Math.max(residuals.error, Math.sqrt(decrement)) * Math.pow(rate, refreshCost) > 1;
            if (slow && !quadratic) {
                model.setGaussNewton(false);
                at = linearize();
            } else {
                at = place(trial);
                model.evaluateLagrangian(at, gradient);
            }
        }
    }

    /** A quadratic program has one solution, so it is approached from where the model is evaluated already. */
    private Evaluation begin(Point start) {
        if (quadratic) {
            System.arraycopy(matrices.x, 0, iterate.x, 0, gradient.length);
            System.arraycopy(matrices.gradient, 0, gradient, 0, gradient.length);
            Arrays.fill(iterate.lambda, 0);
            return matrices;
        }
        for (int j = 0; j < gradient.length; j++) {
            iterate.x[j] = model.variableBounds().clamp(j, start.x[j]);
        }
        System.arraycopy(start.lambda, 0, iterate.lambda, 0, start.lambda.length);
        for (int i : set.otherRows) {
            iterate.lambda[i] = 0;
        }
        return linearize();
    }

    private Evaluation linearize() {
        qp.forgetFactors();
        model.evaluate(place(matrices), Order.SECOND);
        model.evaluateLagrangian(matrices, gradient);
        return matrices;
    }

    private Evaluation place(Evaluation at) {
        System.arraycopy(iterate.x, 0, at.x, 0, at.x.length);
        System.arraycopy(iterate.lambda, 0, at.multipliers, 0, at.multipliers.length);
        at.clear();
        return at;
    }
}
