package io.tapeline.nlp.sqp;

import io.tapeline.nlp.core.Evaluation;
import io.tapeline.nlp.core.Vectors;
import io.tapeline.nlp.dense.DenseKernels;
import io.tapeline.nlp.dense.PartialLdl;
import io.tapeline.nlp.kkt.KktVector;
import io.tapeline.nlp.model.SparseModel;
import java.util.Arrays;

/**
 * Solves by condensing: the dynamics eliminate the states, which leaves a dense Hessian in the controls alone. That is
 * small where controls are few, and a new working set then costs only its Cholesky factorization. The first state must
 * be held.
 */
final class CondensedQp implements EqualityQp {
    /** A pivot below this share of its diagonal entry has lost too many digits, as unstable dynamics make it do. */
    private static final double SMALLEST_PIVOT = 1e-7;

    private final WorkingSet set;
    private final Condensing condensing;

    /** The variable that is each control. */
    private final int[] controls;

    private final int[] free;
    private final double[][] ofFree;
    private final PartialLdl cholesky;

    /** The gradient by the controls while they stay as they are. */
    private final double[] gradient;

    private final double[] change;
    private final double[] slope;
    private final double[] solution;
    private final KktVector unmoved;
    private KktVector residuals;
    private double[] x = {};
    private boolean condensed;

    CondensedQp(SparseModel model, WorkingSet set, Evaluation matrices) {
        this.set = set;
        condensing = new Condensing(model, set, matrices);
        controls = Arrays.copyOfRange(set.candidates, set.states, set.candidates.length);
        free = new int[controls.length];
        ofFree = DenseKernels.matrix(controls.length, controls.length);
        cholesky = new PartialLdl(DenseKernels.best(), controls.length, 0);
        gradient = new double[ofFree.length];
        change = new double[ofFree.length];
        slope = new double[ofFree.length];
        solution = new double[ofFree.length];
        unmoved = model.newKktVector();
        residuals = unmoved;
    }

    /** Compares the operations with those of the Riccati recursion, which must be repeated for some working sets. */
    static boolean pays(WorkingSet set) {
        double states = set.states;
        double width = set.width;
        double controls = (width - states) * set.steps;
        double condensing =
                states * width * controls + states * controls * controls / 3 + Math.pow(controls, 3) / set.steps;
        return controls > 0 && condensing < 1.5 * states * width * (2 * states + width);
    }

    @Override
    public void forgetFactors() {
        condensed = false;
    }

    @Override
    public void prepare() {
        if (!condensed) {
            condensing.condense();
            condensed = true;
        }
    }

    @Override
    public void begin(double[] point, KktVector given) {
        prepare();
        x = point;
        residuals = given;
        for (int j = 0; j < set.states; j++) {
            unmoved.x[j] = set.held[j] - x[j];
        }
        condensing.expand(residuals, unmoved, gradient);
    }

    @Override
    public boolean solve(KktVector step, double[] slopes) {
        int count = 0;
        for (int i = 0; i < controls.length; i++) {
            int j = controls[i];
            change[i] = set.isHeld(j) ? set.held[j] - x[j] : 0;
            if (!set.isHeld(j)) {
                free[count++] = i;
            }
        }
        if (!factor(count)) {
            return false;
        }
        updateSlope();
        for (int a = 0; a < count; a++) {
            solution[a] = -slope[free[a]];
        }
        cholesky.reduce(solution);
        cholesky.expand(solution);
        for (int a = 0; a < count; a++) {
            change[free[a]] = solution[a];
        }
        updateSlope();
        System.arraycopy(unmoved.x, 0, step.x, 0, set.states);
        for (int i = 0; i < controls.length; i++) {
            step.x[controls[i]] = change[i];
            slopes[controls[i]] = slope[i];
        }
        return Double.isFinite(Vectors.oneNorm(slope, controls.length));
    }

    @Override
    public void finish(KktVector step) {
        condensing.expand(residuals, step, slope);
    }

    private boolean factor(int count) {
        double[][] hessian = condensing.hessian;
        for (int a = 0; a < count; a++) {
            for (int b = 0; b <= a; b++) {
                ofFree[a][b] = hessian[free[a]][free[b]];
            }
        }
        cholesky.resize(count);
        boolean safe = cholesky.factor(ofFree, ofFree) == 0;
        for (int a = 0; a < count; a++) {
            safe &= ofFree[a][a] > SMALLEST_PIVOT * hessian[free[a]][free[a]];
        }
        return safe;
    }

    private void updateSlope() {
        System.arraycopy(gradient, 0, slope, 0, controls.length);
        DenseKernels.addTransposedProduct(condensing.hessian, change, slope, controls.length, controls.length);
    }
}
