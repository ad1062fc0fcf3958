package io.tapeline.nlp.kkt;

import io.tapeline.nlp.core.Evaluation;
import org.jspecify.annotations.Nullable;

/**
 * Solves by the Riccati recursion where that applies and is accurate, and otherwise by the sparse factorization.
 * Solutions are refined (Wächter and Biegler 2006, section 3.10).
 */
public final class RefiningKktSolver implements KktSolver {
    // Relative residuals: what refinement aims at, what asks for no better factorization, and what still serves.
    private static final double AIM = 1e-12;
    private static final double ACCURATE = 1e-10;
    private static final double USABLE = 1e-5;
    private static final int MAX_REFINEMENTS = 10;

    private final KktMatrix matrix;

    private final @Nullable RiccatiFactorization riccati;
    private final KktVector residual;
    private final KktVector correction;
    private @Nullable SparseFactorization sparse;
    private Factorization active;
    private boolean riccatiFailed;

    /** A staged matrix is analysed as a sparse one only when that is first needed. */
    public RefiningKktSolver(KktMatrix matrix, @Nullable StageStructure stages) {
        this.matrix = matrix;
        residual = matrix.newVector();
        correction = matrix.newVector();
        riccati = stages == null ? null : new RiccatiFactorization(matrix, stages);
        active = riccati != null ? riccati : sparse();
    }

    @Override
    public void reset() {
        riccatiFailed = false;
        if (sparse != null) {
            sparse.resetThreshold();
        }
    }

    @Override
    public Inertia factor(Evaluation at, boolean withHessian, KktVector diagonal) {
        matrix.set(at, withHessian, diagonal);
        return factor();
    }

    private Inertia factor() {
        if (riccati != null && !riccatiFailed && riccati.applies()) {
            active = riccati;
            Inertia inertia = riccati.factor();
            if (inertia != Inertia.NOT_FINITE) { // which may stem from a fixed variable
                return inertia;
            }
        }
        active = sparse();
        return active.factor();
    }

    @Override
    public boolean solve(KktVector rhs, KktVector solution) {
        while (true) {
            active.solve(rhs, solution);
            double error = refine(rhs, solution);
            if (error <= ACCURATE) {
                return true;
            }
            if (active == riccati) {
                riccatiFailed = true;
            } else if (!sparse().raiseThreshold()) {
                return error <= USABLE;
            }
            if (factor() != Inertia.RIGHT) {
                return error <= USABLE;
            }
        }
    }

    /** Returns the residual's size relative to the sizes of the two sides. */
    private double refine(KktVector rhs, KktVector solution) {
        if (active == riccati && riccati.isExact() && riccati.isFinite(solution)) {
            return 0;
        }
        double given = matrix.size(rhs, false);
        double before = Double.POSITIVE_INFINITY;
        for (int round = 0; ; round++) {
            matrix.residual(rhs, solution, residual);
            double left = matrix.size(residual, false);
            double error = left == 0 ? 0 : left / (given + Math.min(matrix.size(solution, true), 1e6 * given));
            if (error <= AIM || !(error < 0.9 * before) || round == MAX_REFINEMENTS) {
                return error;
            }
            before = error;
            active.solve(residual, correction);
            solution.add(1, correction);
        }
    }

    private SparseFactorization sparse() {
        if (sparse == null) {
            sparse = new SparseFactorization(matrix);
        }
        return sparse;
    }
}
