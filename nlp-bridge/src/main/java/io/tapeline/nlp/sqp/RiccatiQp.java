package io.tapeline.nlp.sqp;

import io.tapeline.nlp.core.Evaluation;
import io.tapeline.nlp.kkt.Inertia;
import io.tapeline.nlp.kkt.KktSolver;
import io.tapeline.nlp.kkt.KktVector;
import io.tapeline.nlp.model.SparseModel;

/** Solves by the model's KKT solver. A new working set is factored only up to the last stage that has changed. */
final class RiccatiQp implements EqualityQp {
    private final SparseModel model;
    private final WorkingSet set;
    private final Evaluation matrices;
    private final PartialProduct product;
    private final KktVector diagonal;
    private final KktVector rhs;
    private double[] x = {};
    private KktVector residuals;
    private boolean factored;

    RiccatiQp(SparseModel model, WorkingSet set, Evaluation matrices) {
        this.model = model;
        this.set = set;
        this.matrices = matrices;
        product = new PartialProduct(model, set);
        rhs = model.newKktVector();
        residuals = rhs;
        diagonal = model.newKktVector();
        for (int i : set.otherRows) {
            diagonal.y[i] = KktSolver.LEFT_OUT;
        }
    }

    @Override
    public void forgetFactors() {
        factored = false;
    }

    @Override
    public void prepare() {
        boolean changed = false;
        for (int j : set.candidates) {
            double entry = set.isHeld(j) ? KktSolver.LEFT_OUT : 0;
            changed |= entry != diagonal.x[j];
            diagonal.x[j] = entry;
        }
        KktSolver solver = model.kktSolver();
        if (!factored) {
            solver.reset();
            factored = solver.factor(matrices, true, diagonal) == Inertia.RIGHT;
        } else if (changed) {
            factored = solver.factorAgain(matrices, diagonal) == Inertia.RIGHT;
        }
    }

    @Override
    public void begin(double[] point, KktVector given) {
        x = point;
        residuals = given;
    }

    @Override
    public boolean solve(KktVector step, double[] slopes) {
        prepare();
        if (!factored) {
            return false;
        }
        writeRightSide(step);
        boolean trusted = model.kktSolver().solve(rhs, step);
        product.clear();
        for (int j : set.candidates) {
            if (set.isHeld(j)) {
                step.x[j] = set.held[j] - x[j];
                if (!model.variableBounds().isFixed(j)) {
                    product.include(j);
                    slopes[j] = residuals.x[j];
                }
            }
        }
        product.add(matrices, step, slopes, rhs.y);
        return trusted;
    }

    @Override
    public void finish(KktVector step) {}

    /** The moves of the held variables onto their bounds join the residuals. */
    private void writeRightSide(KktVector work) {
        rhs.fill(0).add(-1, residuals);
        work.fill(0);
        product.clear();
        for (int j : set.candidates) {
            if (set.isHeld(j) && set.held[j] != x[j]) {
                product.include(j);
                work.x[j] = x[j] - set.held[j];
            }
        }
        product.add(matrices, work, rhs.x, rhs.y);
        for (int i : set.otherRows) {
            rhs.y[i] = 0;
        }
        for (int j : set.candidates) {
            rhs.x[j] = set.isHeld(j) ? 0 : rhs.x[j];
        }
    }
}
