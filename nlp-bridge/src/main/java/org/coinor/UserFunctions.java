package org.coinor;

import io.tapeline.nlp.core.Progress;
import io.tapeline.nlp.ipopt.IpoptFunctions;
import io.tapeline.nlp.ipopt.Triplets;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The callbacks of a user's subclass, in the form that our binding asks for. */
final class UserFunctions implements IpoptFunctions {
    /** Stands for the two pointers that jipopt passes, which a user only hands back. */
    private static final long TOKEN = 1;

    final Ipopt user;
    final int n;
    final int m;
    boolean inIntermediate;

    private final int offset;
    private final double[] objective = new double[1];
    private final double[] gradient;
    private final double[] constraints;
    private final double[] jacobian;
    private final double[] hessian;

    UserFunctions(Ipopt user, int n, int m, int jacobianSize, int hessianSize, int offset) {
        this.user = user;
        this.n = n;
        this.m = m;
        this.offset = offset;
        gradient = new double[n];
        constraints = new double[m];
        jacobian = new double[jacobianSize];
        hessian = new double[hessianSize];
    }

    /** Null if the user refuses. */
    @Nullable
    Triplets jacobianPlaces(double[] x) {
        int[] rows = new int[jacobian.length];
        int[] columns = new int[jacobian.length];
        boolean given = rows.length == 0 || user.eval_jac_g(n, x.clone(), false, m, rows.length, rows, columns, null);
        return given ? new Triplets("Jacobian", m, n, fromZero(rows), fromZero(columns)) : null;
    }

    @Nullable
    Triplets hessianPlaces(double[] x) {
        int[] rows = new int[hessian.length];
        int[] columns = new int[hessian.length];
        boolean given = user.eval_h(n, x.clone(), false, 0, m, new double[m], false, rows.length, rows, columns, null);
        return given ? new Triplets("Hessian", n, n, fromZero(rows), fromZero(columns)) : null;
    }

    @Override
    public double objective(double[] x, boolean newX) {
        return user.eval_f(n, x, newX, objective) ? objective[0] : Double.NaN;
    }

    @Override
    public double @Nullable [] gradient(double[] x, boolean newX) {
        return user.eval_grad_f(n, x, newX, gradient) ? gradient : null;
    }

    @Override
    public double @Nullable [] constraints(double[] x, boolean newX) {
        return user.eval_g(n, x, newX, m, constraints) ? constraints : null;
    }

    @Override
    public double @Nullable [] jacobian(double[] x, boolean newX) {
        return user.eval_jac_g(n, x, newX, m, jacobian.length, null, null, jacobian) ? jacobian : null;
    }

    @Override
    public double @Nullable [] hessian(
            double[] x, boolean newX, double objectiveWeight, double[] lambda, boolean newLambda) {
        return user.eval_h(n, x, newX, objectiveWeight, m, lambda, newLambda, hessian.length, null, null, hessian)
                ? hessian
                : null;
    }

    @Override
    public boolean proceed(Progress p) {
        inIntermediate = true;
        try {
            return user.intermediate_callback(
                    p.restoration ? Ipopt.RESTORATIONPHASEMODE : Ipopt.REGULARMODE,
                    p.iteration,
                    p.objective,
                    p.primalInfeasibility,
                    p.dualInfeasibility,
                    p.barrier,
                    p.stepNorm,
                    p.regularization,
                    p.dualStep,
                    p.primalStep,
                    p.lineSearchTrials,
                    TOKEN,
                    TOKEN);
        } finally {
            inIntermediate = false;
        }
    }

    private int[] fromZero(int[] indices) {
        return Arrays.stream(indices).map(index -> index - offset).toArray();
    }
}
