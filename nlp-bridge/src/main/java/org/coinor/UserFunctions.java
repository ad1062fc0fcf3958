package org.coinor;

import io.tapeline.nlp.core.IterationLog;
import io.tapeline.nlp.core.Point;
import io.tapeline.nlp.ipopt.IpoptFunctions;
import org.jspecify.annotations.Nullable;

/**
 * The callbacks of a user's subclass, in the form that our binding asks for. As in jipopt, the arrays of the getters
 * follow the solve: they hold the last point evaluated, and the last multipliers given for the Hessian.
 */
final class UserFunctions implements IpoptFunctions, IterationLog {
    /** Stands for the two pointers that jipopt passes, which a user only hands back. */
    private static final long TOKEN = 1;

    final Ipopt user;
    final int n;
    final int m;
    UserMatrix jacobian;
    UserMatrix hessian;
    boolean inIntermediate;

    private final Point current;
    private final int jacobianSize;
    private final int hessianSize;
    private final int offset;
    private final double[] objective = new double[1];
    private final double[] gradient;
    private final double[] constraints;

    UserFunctions(Ipopt user, Point current, int jacobianSize, int hessianSize, int offset) {
        this.user = user;
        this.current = current;
        this.jacobianSize = jacobianSize;
        this.hessianSize = hessianSize;
        this.offset = offset;
        n = current.x.length;
        m = current.lambda.length;
        gradient = new double[n];
        constraints = new double[m];
        jacobian = new UserMatrix("Jacobian", m, n, new int[0], new int[0], 0);
        hessian = jacobian;
    }

    /** The same callbacks, without any effect on what the user's getters return. */
    UserFunctions detached() {
        return new UserFunctions(user, new Point(n, m), jacobianSize, hessianSize, offset);
    }

    /** Returns false if the user refuses. */
    boolean askForJacobianPattern() {
        int[] rows = new int[jacobianSize];
        int[] columns = new int[jacobianSize];
        if (jacobianSize > 0 && !user.eval_jac_g(n, current.x.clone(), false, m, jacobianSize, rows, columns, null)) {
            return false;
        }
        jacobian = new UserMatrix("Jacobian", m, n, rows, columns, offset);
        return true;
    }

    /** Unless the Hessian is exact, the user is not asked, and its pattern is empty. */
    boolean askForHessianPattern(boolean exact) {
        int[] rows = new int[exact ? hessianSize : 0];
        int[] columns = new int[rows.length];
        if (exact
                && !user.eval_h(
                        n, current.x.clone(), false, 0, m, new double[m], false, hessianSize, rows, columns, null)) {
            return false;
        }
        hessian = new UserMatrix("Hessian", n, n, rows, columns, offset);
        return true;
    }

    @Override
    public double objective(double[] x, boolean newX) {
        return user.eval_f(n, shown(x), newX, objective) ? objective[0] : Double.NaN;
    }

    @Override
    public double @Nullable [] gradient(double[] x, boolean newX) {
        return user.eval_grad_f(n, shown(x), newX, gradient) ? gradient : null;
    }

    @Override
    public double @Nullable [] constraints(double[] x, boolean newX) {
        return user.eval_g(n, shown(x), newX, m, constraints) ? constraints : null;
    }

    @Override
    public double @Nullable [] jacobian(double[] x, boolean newX) {
        return user.eval_jac_g(n, shown(x), newX, m, jacobianSize, null, null, jacobian.given)
                ? jacobian.entries()
                : null;
    }

    @Override
    public double @Nullable [] hessian(double[] x, boolean newX, double weight, double[] lambda, boolean newLambda) {
        System.arraycopy(lambda, 0, current.lambda, 0, m);
        return user.eval_h(n, shown(x), newX, weight, m, lambda, newLambda, hessianSize, null, null, hessian.given)
                ? hessian.entries()
                : null;
    }

    @Override
    public boolean log(
            int index,
            boolean restoration,
            double objective,
            double primalInfeasibility,
            double dualInfeasibility,
            double barrier,
            double stepNorm,
            double regularization,
            double dualStep,
            double primalStep,
            int trials) {
        inIntermediate = true;
        try {
            return user.intermediate_callback(
                    restoration ? Ipopt.RESTORATIONPHASEMODE : Ipopt.REGULARMODE,
                    index,
                    objective,
                    primalInfeasibility,
                    dualInfeasibility,
                    barrier,
                    stepNorm,
                    regularization,
                    dualStep,
                    primalStep,
                    trials,
                    TOKEN,
                    TOKEN);
        } finally {
            inIntermediate = false;
        }
    }

    private double[] shown(double[] x) {
        System.arraycopy(x, 0, current.x, 0, n);
        return x;
    }
}
