package org.coinor;

import io.tapeline.nlp.ipopt.IpoptLibrary;
import org.jspecify.annotations.NullUnmarked;
import org.jspecify.annotations.Nullable;

/**
 * jipopt's class: extend it, call {@link #create}, set options, and call {@link #OptimizeNLP()}. It needs only the
 * system's Ipopt. Solves on several threads take turns, and an exception in a callback reaches the caller. No
 * {@code ipopt.opt} is read unless the option {@code option_file_name} names it.
 */
public abstract class Ipopt {
    /** Indices count from 0. */
    public static final int C_STYLE = 0;
    /** Indices count from 1. */
    public static final int FORTRAN_STYLE = 1;
    /** A local solution was found. */
    public static final int SOLVE_SUCCEEDED = 0;
    /** Solved to the looser tolerance. */
    public static final int ACCEPTABLE_LEVEL = 1;
    /** The point is locally infeasible. */
    public static final int INFEASIBLE_PROBLEM = 2;
    /** The steps became tiny. */
    public static final int SEARCH_DIRECTION_TOO_SMALL = 3;
    /** The iterates grew without limit. */
    public static final int DIVERGING_ITERATES = 4;
    /** The intermediate callback returned false. */
    public static final int USER_REQUESTED_STOP = 5;
    /** The iterations ran out. */
    public static final int ITERATION_EXCEEDED = -1;
    /** The search for feasibility failed. */
    public static final int RESTORATION_FAILED = -2;
    /** No step could be computed. */
    public static final int ERROR_IN_STEP_COMPUTATION = -3;
    /** The process's CPU time ran out. */
    public static final int CPUTIME_EXCEEDED = -4;
    /** The wall-clock time ran out. */
    public static final int WALLTIME_EXCEEDED = -5;
    /** There are more equalities than variables. */
    public static final int NOT_ENOUGH_DEGREES_OF_FRE = -10;
    /** The problem is missing, or its bounds cross. */
    public static final int INVALID_PROBLEM_DEFINITION = -11;
    /** An option cannot be met. */
    public static final int INVALID_OPTION = -12;
    /** A function gave NaN or infinity. */
    public static final int INVALID_NUMBER_DETECTED = -13;
    /** Ipopt failed within itself. */
    public static final int UNRECOVERABLE_EXCEPTION = -100;
    /** Something outside Ipopt threw. */
    public static final int NON_IPOPT_EXCEPTION = -101;
    /** Memory ran out. */
    public static final int INSUFFICIENT_MEMORY = -102;
    /** Ipopt has a fault. */
    public static final int INTERNAL_ERROR = -199;
    /** The mode of an ordinary iteration. */
    public static final int REGULARMODE = 0;
    /** The mode of an iteration that seeks feasibility. */
    public static final int RESTORATIONPHASEMODE = 1;
    /** The name of jipopt's native library, which is not used here. */
    public static final String DLLNAME = "jipopt";
    /** The folder of jipopt's native library, which is not used here. */
    public static final String DLLPATH = "lib";

    private @Nullable Session session;
    private Solution solution = new Solution(0, 0);

    /** Throws an UnsatisfiedLinkError, which says how to install Ipopt, if that is missing. */
    public Ipopt() {
        IpoptLibrary.get();
    }

    /** The name is ignored. To choose a library, set the system property {@code tapeline.ipopt}. */
    public Ipopt(String dll) {
        this();
    }

    /** Both arguments are ignored. */
    public Ipopt(String path, String dll) {
        this();
    }

    /** Fills in the bounds. It is asked at every solve. */
    protected abstract boolean get_bounds_info(int n, double[] x_l, double[] x_u, int m, double[] g_l, double[] g_u);

    /** Fills in the start. It is asked at every solve, and the arrays hold the last result. */
    protected abstract boolean get_starting_point(
            int n,
            boolean init_x,
            double[] x,
            boolean init_z,
            double[] z_L,
            double[] z_U,
            int m,
            boolean init_lambda,
            double[] lambda);

    /** Puts the objective in {@code obj_value[0]}. */
    protected abstract boolean eval_f(int n, double[] x, boolean new_x, double[] obj_value);

    /** Fills in the gradient of the objective. */
    protected abstract boolean eval_grad_f(int n, double[] x, boolean new_x, double[] grad_f);

    /** Fills in the constraints. */
    protected abstract boolean eval_g(int n, double[] x, boolean new_x, int m, double[] g);

    /** Fills in the Jacobian's places if {@code values} is null, and otherwise its values. */
    @NullUnmarked
    protected abstract boolean eval_jac_g(
            int n, double[] x, boolean new_x, int m, int nele_jac, int[] iRow, int[] jCol, double[] values);

    /** The same for one triangle of the Lagrangian's Hessian. It is not called under limited-memory. */
    @NullUnmarked
    protected abstract boolean eval_h(
            int n,
            double[] x,
            boolean new_x,
            double obj_factor,
            int m,
            double[] lambda,
            boolean new_lambda,
            int nele_hess,
            int[] iRow,
            int[] jCol,
            double[] values);

    /** Starts a problem, dropping any earlier one and its options. Returns false for impossible sizes. */
    public boolean create(int n, int m, int nele_jac, int nele_hess, int index_style) {
        dispose();
        if (n < 1
                || m < 0
                || nele_jac < 0
                || nele_hess < 0
                || (index_style != C_STYLE && index_style != FORTRAN_STYLE)) {
            return false;
        }
        solution = new Solution(n, m);
        session = new Session(new UserFunctions(this, solution.point, nele_jac, nele_hess, index_style), solution);
        return true;
    }

    /** Returns whether Ipopt accepted the option; false before {@link #create}. */
    public boolean setIntegerOption(String keyword, int val) {
        return session != null && session.setOption(keyword, val);
    }

    /** Returns whether Ipopt accepted the option; false before {@link #create}. */
    public boolean setNumericOption(String keyword, double val) {
        return session != null && !Double.isNaN(val) && session.setOption(keyword, val);
    }

    /** Returns whether Ipopt accepted the option; false before {@link #create}. */
    public boolean setStringOption(String keyword, String val) {
        return session != null && session.setOption(keyword, val);
    }

    /**
     * Solves the problem and returns the status, which before {@link #create} is {@link #INVALID_PROBLEM_DEFINITION}.
     *
     * @throws IllegalArgumentException if a place of the Jacobian or Hessian is out of range
     */
    public int OptimizeNLP() {
        solution.status = INVALID_PROBLEM_DEFINITION;
        if (session != null) {
            session.solve();
        }
        return solution.status;
    }

    @Nullable
    Session session() {
        return session;
    }

    /** The status of the last solve. */
    public int getStatus() {
        return solution.status;
    }

    /** The objective at the final point, or NaN if there is none. */
    public double getObjectiveValue() {
        return solution.objective;
    }

    /** The final point. Like the other arrays, it is the one that the next solve starts from. */
    public double[] getVariableValues() {
        return solution.point.x;
    }

    /** The constraints at the final point. */
    public double[] getConstraintValues() {
        return solution.constraints;
    }

    /** The constraints' multipliers. */
    public double[] getConstraintMultipliers() {
        return solution.point.lambda;
    }

    /** The multipliers of the variables' lower bounds. */
    public double[] getLowerBoundMultipliers() {
        return solution.point.zLower;
    }

    /** The multipliers of the variables' upper bounds. */
    public double[] getUpperBoundMultipliers() {
        return solution.point.zUpper;
    }

    /** Frees native memory. It may be called again. */
    public void dispose() {
        if (session != null) {
            session.close();
            session = null;
        }
    }

    /** Override this to give the factors for {@code nlp_scaling_method = user-scaling}. Its result is ignored. */
    public boolean get_scaling_parameters(
            double[] obj_scaling, int n, double[] x_scaling, int m, double[] g_scaling, boolean[] use_x_g_scaling) {
        return false;
    }

    /** Never called, since Ipopt's C interface takes no such hint. Limited-memory then covers every variable. */
    public int get_number_of_nonlinear_variables() {
        return -1;
    }

    /** Never called; see {@link #get_number_of_nonlinear_variables()}. */
    public boolean get_list_of_nonlinear_variables(int num_nonlin_vars, int[] pos_nonlin_vars) {
        return false;
    }

    /** Override this to see each iteration. Returning false stops the solve. */
    public boolean intermediate_callback(
            int algorithmmode,
            int iter,
            double obj_value,
            double inf_pr,
            double inf_du,
            double mu,
            double d_norm,
            double regularization_size,
            double alpha_du,
            double alpha_pr,
            int ls_trials,
            long ip_data,
            long ip_cq) {
        return true;
    }

    /**
     * Fills the arrays that are not null. Returns false outside {@link #intermediate_callback} or before Ipopt 3.14.
     */
    @NullUnmarked
    public boolean get_curr_iterate(
            long ip_data,
            long ip_cq,
            boolean scaled,
            int n,
            double[] x,
            double[] z_L,
            double[] z_U,
            int m,
            double[] g,
            double[] lambda) {
        return session != null
                && session.current(
                        "GetIpoptCurrentIterate", scaled, n, new double[][] {x, z_L, z_U}, m, new double[][] {g, lambda
                        });
    }

    /**
     * Fills the arrays that are not null. Returns false outside {@link #intermediate_callback} or before Ipopt 3.14.
     */
    @NullUnmarked
    public boolean get_curr_violations(
            long ip_data,
            long ip_cq,
            boolean scaled,
            int n,
            double[] x_L_violation,
            double[] x_U_violation,
            double[] compl_x_L,
            double[] compl_x_U,
            double[] grad_lag_x,
            int m,
            double[] nlp_constraint_violation,
            double[] compl_g) {
        double[][] byVariable = {x_L_violation, x_U_violation, compl_x_L, compl_x_U, grad_lag_x};
        return session != null
                && session.current("GetIpoptCurrentViolations", scaled, n, byVariable, m, new double[][] {
                    nlp_constraint_violation, compl_g
                });
    }

    @Override
    @SuppressWarnings({"deprecation", "removal", "Finalize"}) // part of jipopt's API
    protected void finalize() throws Throwable {
        dispose();
    }
}
