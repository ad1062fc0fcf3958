package org.coinor;

import io.tapeline.ad.graph.Sizes;
import io.tapeline.nlp.core.Bounds;
import java.util.List;
import java.util.SplittableRandom;

/**
 * Compares the hand-written derivatives of a jipopt program with finite differences. This class is Tapeline's own, and
 * jipopt does not have it.
 *
 * <pre>{@code
 * JipoptDerivativeCheck check = JipoptDerivativeCheck.of(program); // after program.create(...)
 * System.out.println(check); // such as "eval_jac_g: entry (1, 0) is 2.0, but differences give 4.0"
 * }</pre>
 *
 * <p>It checks the gradient, the Jacobian, and the Hessian of the objective and of each constraint, and it also finds
 * entries that a sparsity pattern lacks. The Hessian is left out under {@code hessian_approximation = limited-memory}.
 * The check calls each callback a few times for each variable, so give it a small instance of a large model.
 *
 * <p>An object of this class is the immutable outcome of one check.
 */
public final class JipoptDerivativeCheck {
    private static final int MAX_FAULTS = 100;

    private final List<String> faults;

    private JipoptDerivativeCheck(List<String> faults) {
        this.faults = faults;
    }

    /**
     * Checks the program's derivatives at a point within its bounds, about 1% from its start. At the start itself,
     * zeros and equal values would often hide a mistake. The point is the same in every run.
     *
     * @throws IllegalStateException if {@code create} has not been called, or the program gives no bounds or start
     * @throws IllegalArgumentException if an index of a sparsity pattern is out of range
     */
    public static JipoptDerivativeCheck of(Ipopt program) {
        UserFunctions functions = sessionOf(program).functions;
        int n = functions.n;
        int m = functions.m;
        Bounds bounds = new Bounds("variable", n, 0, 0);
        double[] x = new double[n];
        if (!program.get_bounds_info(n, bounds.lower, bounds.upper, m, new double[m], new double[m])
                || !program.get_starting_point(
                        n, true, x, false, new double[n], new double[n], m, false, new double[m])) {
            throw new IllegalStateException("get_bounds_info or get_starting_point returned false");
        }
        SplittableRandom random = new SplittableRandom(1);
        for (int j = 0; j < n; j++) {
            double start = bounds.clamp(j, x[j]);
            double reach = Math.min(start == 0 ? 1 : Math.abs(start), bounds.upper[j] - bounds.lower[j]);
            double shift = random.nextDouble(0.005, 0.02) * reach;
            x[j] = start + shift < bounds.upper[j] ? start + shift : start - shift;
        }
        return of(program, x);
    }

    /**
     * Checks the program's derivatives at a given point, around which the functions must be smooth.
     *
     * @param x one value for each variable; the array is not changed
     * @throws IllegalStateException if {@code create} has not been called
     * @throws IllegalArgumentException if x has the wrong length, or an index of a sparsity pattern is out of range
     */
    public static JipoptDerivativeCheck of(Ipopt program, double[] x) {
        Session session = sessionOf(program);
        Sizes.require("x", x.length, session.functions.n, "program", "variables");
        return new JipoptDerivativeCheck(new FiniteDifferences(session.functions.detached(), x.clone(), MAX_FAULTS)
                .faults(Session.needsHessian(session.effectiveOptions())));
    }

    /** Whether every derivative agrees with the differences, to about five digits. */
    public boolean passed() {
        return faults.isEmpty();
    }

    /**
     * Returns one line for each wrong derivative, up to 100, in an unmodifiable list. Indices count from 0, whatever
     * the program's index style. Second derivatives are checked only if the first derivatives are right.
     */
    public List<String> faults() {
        return faults;
    }

    /** Returns {@code passed}, or {@code failed} followed by one line for each fault. */
    @Override
    public String toString() {
        return passed() ? "passed" : "failed\n" + String.join("\n", faults);
    }

    private static Session sessionOf(Ipopt program) {
        Session session = program.session();
        if (session == null) {
            throw new IllegalStateException("the program has no problem to check; call create first");
        }
        return session;
    }
}
