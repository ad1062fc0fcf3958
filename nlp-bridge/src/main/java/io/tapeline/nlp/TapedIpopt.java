package io.tapeline.nlp;

import io.tapeline.nlp.core.Point;
import io.tapeline.nlp.core.Scaling;
import io.tapeline.nlp.ipopt.ModelFunctions;
import io.tapeline.nlp.model.SparseModel;
import java.util.Arrays;
import org.coinor.Ipopt;
import org.jspecify.annotations.Nullable;

/**
 * Presents a recorded problem as jipopt's {@link Ipopt} class, for code that is written around that class. All
 * callbacks are implemented, with exact derivatives, and {@link #create} has been called. Other code should use a
 * {@link Solver}.
 *
 * <pre>{@code
 * TapedIpopt ipopt = new TapedIpopt(problem.instance());
 * ipopt.setIntegerOption("print_level", 0);
 * if (ipopt.OptimizeNLP() == Ipopt.SOLVE_SUCCEEDED) {
 *     System.out.println(Arrays.toString(ipopt.getVariableValues()));
 * }
 * ipopt.dispose();
 * }</pre>
 *
 * <p>For a problem that maximizes, the negated objective is minimized and reported. Ipopt uses the instance's
 * multipliers only with {@code warm_start_init_point = yes}, and its scaling factors only with
 * {@code nlp_scaling_method = user-scaling}. This class is not thread-safe.
 */
public final class TapedIpopt extends Ipopt {
    private final Instance instance;
    private final SparseModel model;
    private final ModelFunctions functions;

    /**
     * Prepares the derivatives of the instance's problem. The instance is kept, not copied, and every solve reads its
     * current parameters, bounds and start.
     *
     * @throws UnsatisfiedLinkError if Ipopt's native library cannot be loaded
     */
    public TapedIpopt(Instance instance) {
        this.instance = instance;
        model = instance.problem.newModel(true);
        functions = new ModelFunctions(model);
        create(model.variableCount(), model.constraintCount(), model.jacobian.size(), model.hessian.size(), C_STYLE);
    }

    @Override
    protected boolean get_bounds_info(int n, double[] lower, double[] upper, int m, double[] gLower, double[] gUpper) {
        instance.applyTo(model);
        functions.forget();
        return copy(instance.variables.lower, lower)
                && copy(instance.variables.upper, upper)
                && copy(instance.constraints.lower, gLower)
                && copy(instance.constraints.upper, gUpper);
    }

    @Override
    protected boolean get_starting_point(
            int n,
            boolean needsX,
            double[] x,
            boolean needsZ,
            double[] zLower,
            double[] zUpper,
            int m,
            boolean needsLambda,
            double[] lambda) {
        Point start = instance.start;
        return copy(start.x, x)
                && (!instance.warm
                        || (copy(start.zLower, zLower) && copy(start.zUpper, zUpper) && copy(start.lambda, lambda)));
    }

    /** Gives Ipopt the instance's scaling factors, and returns false if the instance has none. */
    @Override
    public boolean get_scaling_parameters(double[] objective, int n, double[] x, int m, double[] g, boolean[] used) {
        Scaling scaling = instance.scaling;
        if (scaling != null) {
            objective[0] = scaling.objective;
            Arrays.fill(used, true);
        }
        return scaling != null && copy(scaling.variables, x) && copy(scaling.constraints, g);
    }

    @Override
    protected boolean eval_f(int n, double[] x, boolean newX, double[] value) {
        value[0] = functions.objective(x, newX);
        return true;
    }

    @Override
    protected boolean eval_grad_f(int n, double[] x, boolean newX, double[] gradient) {
        return copy(functions.gradient(x, newX), gradient);
    }

    @Override
    protected boolean eval_g(int n, double[] x, boolean newX, int m, double[] g) {
        return copy(functions.constraints(x, newX), g);
    }

    @Override
    protected boolean eval_jac_g(
            int n, double[] x, boolean newX, int m, int size, int[] rows, int[] columns, double @Nullable [] values) {

        return values == null
                ? copy(model.jacobian.rows(), rows) && copy(model.jacobian.columns, columns)
                : copy(functions.jacobian(x, newX), values);
    }

    @Override
    protected boolean eval_h(
            int n,
            double[] x,
            boolean newX,
            double weight,
            int m,
            double[] lambda,
            boolean newLambda,
            int size,
            int[] rows,
            int[] columns,
            double @Nullable [] values) {

        return values == null
                ? copy(model.hessian.rows(), rows) && copy(model.hessian.columns, columns)
                : copy(functions.hessian(x, newX, weight, lambda, newLambda), values);
    }

    private static boolean copy(double[] from, double[] to) {
        System.arraycopy(from, 0, to, 0, from.length);
        return true;
    }

    private static boolean copy(int[] from, int[] to) {
        System.arraycopy(from, 0, to, 0, from.length);
        return true;
    }
}
