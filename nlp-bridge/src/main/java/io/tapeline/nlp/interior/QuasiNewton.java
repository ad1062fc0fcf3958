package io.tapeline.nlp.interior;

import io.tapeline.nlp.core.Evaluation;
import io.tapeline.nlp.core.Structure;
import io.tapeline.nlp.newton.NewtonSystem;
import io.tapeline.nlp.newton.Pair;
import java.util.stream.Stream;

/**
 * A limited-memory BFGS estimate of the Hessian: σ I plus two terms of rank one for each recent step (Nocedal and
 * Wright 2006, section 7.2). The matrix holds σ I, and the terms are applied by the Sherman-Morrison formula.
 */
final class QuasiNewton {
    private static final int MEMORY = 6;
    private static final double LEAST_COSINE = 1e-8;
    private static final int MAX_SKIPS = 2;

    private final Functions functions;
    private final int n;
    private final double[][] steps;
    private final double[][] changes;
    /** Term 2k adds v vᵀ and term 2k + 1 subtracts it. */
    private final Pair[] terms;
    /** Each term's v, solved with the matrix of the terms before it. */
    private final Pair[] responses;

    private final double[] pivots = new double[2 * MEMORY];
    private final double[] lastX;
    private final double[] lastGradient;
    private final double[] lastJacobian;
    private boolean started;
    private int count;
    private int skips;
    private int factoredTerms;
    private double sigma;

    QuasiNewton(Functions functions) {
        this.functions = functions;
        n = functions.n;
        Structure structure = functions.evaluation.structure;
        steps = new double[MEMORY + 1][n];
        changes = new double[MEMORY + 1][n];
        terms = Stream.generate(() -> new Pair(structure)).limit(2 * MEMORY).toArray(Pair[]::new);
        responses = Stream.generate(() -> new Pair(structure)).limit(2 * MEMORY).toArray(Pair[]::new);
        lastX = new double[n];
        lastGradient = new double[n];
        lastJacobian = new double[structure.jacobianRows.length];
    }

    void reset() {
        started = false;
        count = 0;
        skips = 0;
        factoredTerms = 0;
        sigma = 1;
    }

    /** Learns from the step to the iterate that was differentiated last, and adds σ to the diagonal. */
    void update(Iterate at, double objectiveWeight, double[] diagonal) {
        Evaluation evaluation = functions.evaluation;
        if (started) {
            double[] change = changes[count];
            for (int j = 0; j < n; j++) {
                steps[count][j] = at.w[j] - lastX[j];
                change[j] = objectiveWeight == 0 ? 0 : objectiveWeight * (evaluation.gradient[j] - lastGradient[j]);
            }
            for (int k = 0; k < lastJacobian.length; k++) {
                double multiplier = evaluation.multipliers[evaluation.structure.jacobianRows[k]];
                change[evaluation.structure.jacobianColumns[k]] +=
                        multiplier == 0 ? 0 : multiplier * (evaluation.jacobian[k] - lastJacobian[k]);
            }
            functions.clearFixed(change);
            remember(steps[count], change);
        }
        started = true;
        System.arraycopy(at.w, 0, lastX, 0, n);
        System.arraycopy(evaluation.gradient, 0, lastGradient, 0, n);
        System.arraycopy(evaluation.jacobian, 0, lastJacobian, 0, lastJacobian.length);
        unroll();
        for (int j = 0; j < n; j++) {
            diagonal[j] += sigma;
        }
    }

    /** After the system is factored without the terms. */
    boolean factor(NewtonSystem system) {
        for (factoredTerms = 0; factoredTerms < 2 * count; factoredTerms++) {
            int k = factoredTerms;
            if (!system.solve(terms[k], responses[k])) {
                return false;
            }
            correct(responses[k]);
            pivots[k] = sign(k) + dot(terms[k].x, responses[k].x);
        }
        return true;
    }

    /** Turns a solution without the terms into one with them. */
    void correct(Pair solution) {
        for (int k = 0; k < factoredTerms; k++) {
            solution.add(-dot(terms[k].x, solution.x) / pivots[k], responses[k]);
        }
    }

    /** A step along which the Lagrangian does not curve upward is skipped, to keep the estimate positive definite. */
    private void remember(double[] step, double[] change) {
        double curvature = dot(step, change);
        double length = dot(step, step);
        if (!(curvature > LEAST_COSINE * Math.sqrt(length * dot(change, change)))) {
            if (++skips > MAX_SKIPS) {
                reset();
            }
            return;
        }
        skips = 0;
        sigma = Math.max(1e-8, Math.min(1e8, curvature / length));
        if (count < MEMORY) {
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

    private static void rotate(double[][] rows) {
        double[] oldest = rows[0];
        System.arraycopy(rows, 1, rows, 0, MEMORY);
        rows[MEMORY] = oldest;
    }

    private static double dot(double[] a, double[] b) {
        double sum = 0;
        for (int j = 0; j < a.length; j++) {
            sum += a[j] * b[j];
        }
        return sum;
    }
}
