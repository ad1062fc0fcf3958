package io.tapeline.nlp.reformulation;

import io.tapeline.nlp.core.Bounds;
import io.tapeline.nlp.core.Evaluation;
import io.tapeline.nlp.core.Order;
import io.tapeline.nlp.core.TermSizes;
import io.tapeline.nlp.core.Vectors;
import io.tapeline.nlp.kkt.Inertia;
import io.tapeline.nlp.kkt.KktSolver;
import io.tapeline.nlp.kkt.KktVector;
import io.tapeline.nlp.model.NlpModel;
import java.util.Arrays;
import java.util.stream.Stream;

/**
 * The same model, with a limited-memory BFGS estimate for its Hessian: σ I plus two terms of rank one for each recent
 * step (Nocedal and Wright 2006, section 7.2). It learns from each new point at which it is factored. The inner KKT
 * matrix holds σ I, and the terms are applied by the Sherman-Morrison formula.
 */
public final class QuasiNewtonModel implements NlpModel, KktSolver {
    private static final double LEAST_COSINE = 1e-8;
    private static final double LEAST_SIGMA = 1e-20;
    private static final int MAX_SKIPS = 2;

    private final NlpModel inner;
    private final int n;
    private final int memory;
    private final double[][] steps;
    private final double[][] changes;
    /** Term 2k adds v vᵀ and term 2k + 1 subtracts it. */
    private final KktVector[] terms;
    /** Each term's v, solved with the matrix of the terms before it. */
    private final KktVector[] responses;

    private final double[] pivots;
    private final Evaluation last;
    private final double[] lastProduct;
    private final KktVector innerDiagonal;
    private boolean started;
    private int count;
    private int skips;
    private int factoredTerms;
    private double sigma;

    /** The memory is the number of steps that are kept. */
    public QuasiNewtonModel(NlpModel inner, int memory) {
        this.inner = inner;
        this.memory = memory;
        n = inner.variableCount();
        steps = new double[memory + 1][n];
        changes = new double[memory + 1][n];
        terms = Stream.generate(inner::newKktVector).limit(2L * memory).toArray(KktVector[]::new);
        responses = Stream.generate(inner::newKktVector).limit(2L * memory).toArray(KktVector[]::new);
        pivots = new double[2 * memory];
        last = inner.newEvaluation();
        lastProduct = new double[n];
        innerDiagonal = inner.newKktVector();
    }

    @Override
    public int variableCount() {
        return n;
    }

    @Override
    public int constraintCount() {
        return inner.constraintCount();
    }

    @Override
    public Bounds variableBounds() {
        return inner.variableBounds();
    }

    @Override
    public Bounds constraintBounds() {
        return inner.constraintBounds();
    }

    @Override
    public Evaluation newEvaluation() {
        return inner.newEvaluation();
    }

    @Override
    public void evaluate(Evaluation at, Order order) {
        inner.evaluate(at, order == Order.SECOND ? Order.FIRST : order);
    }

    @Override
    public void multiplyTransposed(Evaluation at, double[] y, double[] product) {
        inner.multiplyTransposed(at, y, product);
    }

    @Override
    public void measureTerms(Evaluation at, TermSizes sizes) {
        inner.measureTerms(at, sizes);
    }

    @Override
    public Order preferredOrder() {
        return Order.VALUES;
    }

    @Override
    public KktSolver kktSolver() {
        return this;
    }

    @Override
    public void reset() {
        inner.kktSolver().reset();
        forget();
    }

    @Override
    public Inertia factor(Evaluation at, boolean withHessian, KktVector diagonal) {
        factoredTerms = 0;
        if (!withHessian) {
            return inner.kktSolver().factor(at, false, diagonal);
        }
        learn(at);
        for (int j = 0; j < n; j++) {
            innerDiagonal.x[j] = diagonal.x[j] + sigma;
        }
        System.arraycopy(diagonal.y, 0, innerDiagonal.y, 0, diagonal.y.length);
        Inertia inertia = inner.kktSolver().factor(at, false, innerDiagonal);
        for (int k = 0; inertia == Inertia.RIGHT && k < 2 * count; factoredTerms = ++k) {
            inertia = solve(terms[k], responses[k]) ? inertia : Inertia.SINGULAR;
            pivots[k] = sign(k) + dot(terms[k].x, responses[k].x);
        }
        return inertia;
    }

    @Override
    public boolean solve(KktVector rhs, KktVector solution) {
        boolean trusted = inner.kktSolver().solve(rhs, solution);
        for (int k = 0; k < factoredTerms; k++) {
            solution.add(-dot(terms[k].x, solution.x) / pivots[k], responses[k]);
        }
        return trusted;
    }

    private void forget() {
        started = false;
        count = 0;
        skips = 0;
        sigma = 1;
    }

    /** Compares the Lagrangian's gradients here and at the last point, both with the new multipliers. */
    private void learn(Evaluation at) {
        if (at.objectiveWeight != last.objectiveWeight) {
            forget(); // restoration has begun or ended, and has another Lagrangian
        }
        if (started && !Arrays.equals(at.x, last.x)) {
            double[] change = changes[count];
            inner.multiplyTransposed(at, at.multipliers, change);
            inner.multiplyTransposed(last, at.multipliers, lastProduct);
            for (int j = 0; j < n; j++) {
                steps[count][j] = at.x[j] - last.x[j];
                double ofObjective =
                        at.objectiveWeight == 0 ? 0 : at.objectiveWeight * (at.gradient[j] - last.gradient[j]);
                change[j] = variableBounds().isFixed(j) ? 0 : ofObjective + change[j] - lastProduct[j];
            }
            remember(steps[count], change);
            unroll();
        }
        started = true;
        last.copyFrom(at);
    }

    /** A step along which the Lagrangian does not curve upward is skipped, to keep the estimate positive definite. */
    private void remember(double[] step, double[] change) {
        double curvature = dot(step, change);
        double length = dot(step, step);
        if (Vectors.maxNorm(change, n) == 0) { // the Lagrangian is linear so far, so the steps may grow
            sigma = Math.max(LEAST_SIGMA, sigma / 10);
            return;
        }
        if (!(curvature > LEAST_COSINE * Math.sqrt(length * dot(change, change)))) {
            if (++skips > MAX_SKIPS) {
                forget();
            }
            return;
        }
        skips = 0;
        sigma = Math.max(LEAST_SIGMA, Math.min(1e8, curvature / length));
        if (count < memory) {
            count++;
        } else {
            rotate(steps);
            rotate(changes);
        }
    }

    /** BFGS adds y yᵀ / sᵀy and subtracts B s sᵀB / sᵀB s. */
    private void unroll() {
        for (int k = 0; k < count; k++) {
            double[] step = steps[k];
            double[] added = terms[2 * k].x;
            double[] removed = terms[2 * k + 1].x;
            for (int j = 0; j < n; j++) {
                removed[j] = sigma * step[j];
            }
            for (int earlier = 0; earlier < 2 * k; earlier++) {
                double factor = sign(earlier) * dot(terms[earlier].x, step);
                for (int j = 0; j < n; j++) {
                    removed[j] += factor * terms[earlier].x[j];
                }
            }
            double up = 1 / Math.sqrt(dot(step, changes[k]));
            double bend = dot(step, removed);
            double down = bend > 0 ? 1 / Math.sqrt(bend) : 0;
            for (int j = 0; j < n; j++) {
                added[j] = up * changes[k][j];
                removed[j] *= down;
            }
        }
    }

    private static double sign(int term) {
        return term % 2 == 0 ? 1 : -1;
    }

    private void rotate(double[][] rows) {
        double[] oldest = rows[0];
        System.arraycopy(rows, 1, rows, 0, memory);
        rows[memory] = oldest;
    }

    private double dot(double[] a, double[] b) {
        return Vectors.dot(a, b, n);
    }
}
