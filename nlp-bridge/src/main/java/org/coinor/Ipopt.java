package org.coinor;

import io.tapeline.nlp.ipopt.IpoptLibrary;
import org.jspecify.annotations.NullUnmarked;
import org.jspecify.annotations.Nullable;

/**
 * The base class of a jipopt program, which minimizes f(x) subject to bounds on x and on g(x) with Ipopt. Extend it,
 * implement the callbacks, call {@link #create}, set options, and call {@link #OptimizeNLP()}. The
 * {@linkplain org.coinor package's documentation} shows the subclass that is used here.
 *
 * <pre>{@code
 * Ipopt program = new Parabola();
 * program.setIntegerOption("print_level", 0);
 * if (program.OptimizeNLP() == Ipopt.SOLVE_SUCCEEDED) {
 *     System.out.println(program.getVariableValues()[0]); // 2.0
 * }
 * program.dispose();
 * }</pre>
 *
 * <p>In the callbacks, n is the number of variables, m the number of constraints, and {@code new_x} is false if the
 * last evaluation was at the same x. An exception in a callback ends the solve and reaches the caller. No
 * {@code ipopt.opt} is read unless the option {@code option_file_name} names it.
 *
 * <p>An object of this class is not thread-safe. Solves of different objects on several threads take turns.
 */
public abstract class Ipopt {
    /** The index style in which the rows and columns of sparse matrices count from 0. */
    public static final int C_STYLE = 0;
    /** The index style in which the rows and columns of sparse matrices count from 1. */
    public static final int FORTRAN_STYLE = 1;
    /** The status of a solve that found a local solution. */
    public static final int SOLVE_SUCCEEDED = 0;
    /** The status of a solve that met only the looser, acceptable tolerances. */
    public static final int ACCEPTABLE_LEVEL = 1;
    /** The status of a solve that converged to a point of local infeasibility. */
    public static final int INFEASIBLE_PROBLEM = 2;
    /** The status of a solve whose steps became too small to make progress. */
    public static final int SEARCH_DIRECTION_TOO_SMALL = 3;
    /** The status of a solve whose iterates grew without limit. */
    public static final int DIVERGING_ITERATES = 4;
    /** The status of a solve that {@link #intermediate_callback} stopped by returning false. */
    public static final int USER_REQUESTED_STOP = 5;
    /** The status of a solve that reached the option {@code max_iter}. */
    public static final int ITERATION_EXCEEDED = -1;
    /** The status of a solve whose feasibility restoration phase failed. */
    public static final int RESTORATION_FAILED = -2;
    /** The status of a solve in which no search direction could be computed. */
    public static final int ERROR_IN_STEP_COMPUTATION = -3;
    /** The status of a solve that reached the option {@code max_cpu_time}, which counts all threads of the JVM. */
    public static final int CPUTIME_EXCEEDED = -4;
    /** The status of a solve that reached the option {@code max_wall_time}. */
    public static final int WALLTIME_EXCEEDED = -5;
    /** The status of a problem that has more equality constraints than free variables. */
    public static final int NOT_ENOUGH_DEGREES_OF_FRE = -10;
    /** The status before any solve, and of a problem that is not defined or whose bounds cross. */
    public static final int INVALID_PROBLEM_DEFINITION = -11;
    /** The status of a solve with an option that cannot be met, or without a Hessian that it needs. */
    public static final int INVALID_OPTION = -12;
    /** The status of a solve whose start, functions or derivatives were NaN or infinite. */
    public static final int INVALID_NUMBER_DETECTED = -13;
    /** The status of a solve that ended with an exception inside Ipopt. */
    public static final int UNRECOVERABLE_EXCEPTION = -100;
    /** The status of a solve that ended with an exception from outside Ipopt, such as one in a callback. */
    public static final int NON_IPOPT_EXCEPTION = -101;
    /** The status of a solve that ran out of native memory. */
    public static final int INSUFFICIENT_MEMORY = -102;
    /** The status of a solve that met an unknown internal error of Ipopt. */
    public static final int INTERNAL_ERROR = -199;
    /** The algorithm mode that {@link #intermediate_callback} receives in an ordinary iteration. */
    public static final int REGULARMODE = 0;
    /** The algorithm mode that {@link #intermediate_callback} receives in the feasibility restoration phase. */
    public static final int RESTORATIONPHASEMODE = 1;
    /** The name of jipopt's native library, which is not used here. */
    public static final String DLLNAME = "jipopt";
    /** The folder of jipopt's native library, which is not used here. */
    public static final String DLLPATH = "lib";

    private @Nullable Session session;
    private Solution solution = new Solution(0, 0);

    /**
     * Loads the system's Ipopt library, or the file that the system property {@code tapeline.ipopt} names.
     *
     * @throws UnsatisfiedLinkError if the library cannot be loaded; the message says how to install it
     */
    public Ipopt() {
        IpoptLibrary.get();
    }

    /**
     * Loads Ipopt as {@link #Ipopt()} does, and ignores the name. To choose a library, set the system property
     * {@code tapeline.ipopt}.
     *
     * @throws UnsatisfiedLinkError if the library cannot be loaded
     */
    public Ipopt(String dll) {
        this();
    }

    /**
     * Loads Ipopt as {@link #Ipopt()} does, and ignores both arguments. To choose a library, set the system property
     * {@code tapeline.ipopt}.
     *
     * @throws UnsatisfiedLinkError if the library cannot be loaded
     */
    public Ipopt(String path, String dll) {
        this();
    }

    /**
     * Writes the bounds of the n variables into {@code x_l} and {@code x_u}, and those of the m constraints into
     * {@code g_l} and {@code g_u}. It is called at every solve. By default, a magnitude of 1e19 means no bound.
     *
     * @return true, or false to end the solve with {@link #INVALID_PROBLEM_DEFINITION}
     */
    protected abstract boolean get_bounds_info(int n, double[] x_l, double[] x_u, int m, double[] g_l, double[] g_u);

    /**
     * Writes the starting point into {@code x}, and any multipliers that are asked for. It is called at every solve,
     * and on entry the arrays hold the last result. The arrays {@code x}, {@code z_L} and {@code z_U} have n entries,
     * and {@code lambda} has m. Both {@code init_z} and {@code init_lambda} are true only with the option
     * {@code warm_start_init_point = yes}.
     *
     * @return true, or false to end the solve with {@link #INVALID_PROBLEM_DEFINITION}
     */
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

    /** Writes the objective at x into {@code obj_value[0]}, and returns false if it cannot be evaluated there. */
    protected abstract boolean eval_f(int n, double[] x, boolean new_x, double[] obj_value);

    /** Writes the n entries of the objective's gradient at x, and returns false if it cannot be evaluated there. */
    protected abstract boolean eval_grad_f(int n, double[] x, boolean new_x, double[] grad_f);

    /** Writes the m constraint values at x into {@code g}, and returns false if they cannot be evaluated there. */
    protected abstract boolean eval_g(int n, double[] x, boolean new_x, int m, double[] g);

    /**
     * Writes the sparsity pattern or the values of the constraints' Jacobian, as {@code nele_jac} triplets. If
     * {@code values} is null, write each entry's constraint into {@code iRow} and its variable into {@code jCol}, in
     * the index style given to {@link #create}. Otherwise those two are null; write the values at x in the pattern's
     * order. Entries may come in any order, and repeated ones add up.
     *
     * @return true, or false if the Jacobian cannot be evaluated
     */
    @NullUnmarked
    protected abstract boolean eval_jac_g(
            int n, double[] x, boolean new_x, int m, int nele_jac, int[] iRow, int[] jCol, double[] values);

    /**
     * Writes the sparsity pattern or the values of one triangle of the Lagrangian's Hessian, as {@code nele_hess}
     * triplets. That Hessian is obj_factor · ∇²f + Σ lambda[i] · ∇²g_i. If {@code values} is null, write each entry's
     * row and column into {@code iRow} and {@code jCol}, in the index style given to {@link #create}. Otherwise those
     * two are null; write the values at x in the pattern's order. This is not called with the option
     * {@code hessian_approximation = limited-memory}.
     *
     * @return true, or false if the Hessian cannot be evaluated
     */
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

    /**
     * Defines the sizes of a new problem, and discards any earlier problem with its options.
     *
     * @param n the number of variables, at least 1
     * @param m the number of constraints
     * @param nele_jac the number of entries that {@link #eval_jac_g} writes
     * @param nele_hess the number of entries that {@link #eval_h} writes
     * @param index_style {@link #C_STYLE} or {@link #FORTRAN_STYLE}
     * @return false if n is less than 1, another size is negative, or the index style is unknown
     */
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

    /** Sets an integer option, and returns whether Ipopt accepted it. Before {@link #create}, it returns false. */
    public boolean setIntegerOption(String keyword, int val) {
        return session != null && session.setOption(keyword, val);
    }

    /** Sets a real-valued option, and returns whether Ipopt accepted it. Before {@link #create}, it returns false. */
    public boolean setNumericOption(String keyword, double val) {
        return session != null && !Double.isNaN(val) && session.setOption(keyword, val);
    }

    /** Sets a string option, and returns whether Ipopt accepted it. Before {@link #create}, it returns false. */
    public boolean setStringOption(String keyword, String val) {
        return session != null && session.setOption(keyword, val);
    }

    /**
     * Solves the problem, and returns Ipopt's status, such as {@link #SOLVE_SUCCEEDED}. Before {@link #create} and
     * after {@link #dispose}, it returns {@link #INVALID_PROBLEM_DEFINITION}.
     *
     * @throws IllegalArgumentException if a row or column in the pattern of the Jacobian or Hessian is out of range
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

    /** Returns the status of the last solve, or {@link #INVALID_PROBLEM_DEFINITION} if there has been none. */
    public int getStatus() {
        return solution.status;
    }

    /** The objective at the final point, or NaN if there is none. */
    public double getObjectiveValue() {
        return solution.objective;
    }

    /**
     * Returns the n values of the final point; inside a callback, they are those of the last point evaluated. The array
     * is not a copy: the next solve passes it to {@link #get_starting_point}, and then overwrites it.
     */
    public double[] getVariableValues() {
        return solution.point.x;
    }

    /** Returns the m constraint values at the final point. The next solve overwrites the array. */
    public double[] getConstraintValues() {
        return solution.constraints;
    }

    /** Returns the m multipliers of the constraints. The next solve overwrites the array. */
    public double[] getConstraintMultipliers() {
        return solution.point.lambda;
    }

    /** Returns the n multipliers of the variables' lower bounds. The next solve overwrites the array. */
    public double[] getLowerBoundMultipliers() {
        return solution.point.zLower;
    }

    /** Returns the n multipliers of the variables' upper bounds. The next solve overwrites the array. */
    public double[] getUpperBoundMultipliers() {
        return solution.point.zUpper;
    }

    /** Frees the native problem and its options. The last result stays readable, and a second call does nothing. */
    public void dispose() {
        if (session != null) {
            session.close();
            session = null;
        }
    }

    /**
     * Supplies the scaling factors for the option {@code nlp_scaling_method = user-scaling}. An override writes the
     * objective's factor into {@code obj_scaling[0]}, which is 1 on entry. It sets {@code use_x_g_scaling[0]} if it has
     * written all n entries of {@code x_scaling}, and {@code use_x_g_scaling[1]} if it has written all m entries of
     * {@code g_scaling}. The return value is ignored.
     */
    public boolean get_scaling_parameters(
            double[] obj_scaling, int n, double[] x_scaling, int m, double[] g_scaling, boolean[] use_x_g_scaling) {
        return false;
    }

    /**
     * Exists for compatibility with jipopt, and is never called. Ipopt's C interface takes no list of nonlinear
     * variables, so the limited-memory Hessian covers all variables.
     */
    public int get_number_of_nonlinear_variables() {
        return -1;
    }

    /** Exists for compatibility with jipopt, and is never called; see {@link #get_number_of_nonlinear_variables()}. */
    public boolean get_list_of_nonlinear_variables(int num_nonlin_vars, int[] pos_nonlin_vars) {
        return false;
    }

    /**
     * Receives the columns of Ipopt's log once in each iteration. Override it to observe or to stop a solve.
     *
     * @param algorithmmode {@link #REGULARMODE} or {@link #RESTORATIONPHASEMODE}
     * @param ip_data a placeholder to pass to {@link #get_curr_iterate} or {@link #get_curr_violations}
     * @param ip_cq a second such placeholder
     * @return true to continue, as the default does, or false to stop with {@link #USER_REQUESTED_STOP}
     */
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
     * Writes the current iterate into those arrays that are not null. The arrays {@code x}, {@code z_L} and {@code z_U}
     * need n entries, and {@code g} and {@code lambda} need m.
     *
     * @param scaled whether to give the values of Ipopt's scaled problem
     * @return false outside {@link #intermediate_callback}, before Ipopt 3.14, or if n or m is not the problem's
     * @throws IllegalArgumentException if an array is too short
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
     * Writes the current iterate's violations of the optimality conditions into those arrays that are not null. The
     * five arrays after n need n entries, and the two after m need m.
     *
     * @param scaled whether to give the values of Ipopt's scaled problem
     * @return false outside {@link #intermediate_callback}, before Ipopt 3.14, or if n or m is not the problem's
     * @throws IllegalArgumentException if an array is too short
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

    /** Calls {@link #dispose()} when the object is collected, as jipopt does. */
    @Override
    @SuppressWarnings({"deprecation", "removal", "Finalize"}) // part of jipopt's API
    protected void finalize() throws Throwable {
        dispose();
    }
}
