package io.tapeline.ad.numeric;

import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.sweep.Sweeps;
import java.util.Arrays;

/**
 * Newton's method for g(y; p) = 0, on a graph with as many outputs as inputs. One object serves one thread, and
 * allocates nothing once it has run.
 *
 * <p>No test depends on units. An equation is met when its residual is within the rounding error of its evaluation,
 * which is about ε Σ |v ∂g/∂v| over the graph's values v. A step is halved until the next one, with the same matrix,
 * would be shorter (Deuflhard's natural monotonicity test).
 */
public final class DampedNewton {
    private static final int MAX_STEPS = 200;
    private static final int MAX_HALVINGS = 200;
    private static final double ROUNDING = 8 * Math.ulp(1.0);

    private final Graph graph;
    private final Sweeps sweeps;
    private final int m;
    private final DenseLu lu;
    private final double[] jacobian;
    private final double[] tolerances;
    private final double[] step;
    private final double[] trial;
    private final double[] work;
    private final double[] unit;

    public DampedNewton(Graph graph) {
        this.graph = graph;
        sweeps = new Sweeps(graph, new double[graph.parameterCount()]);
        sweeps.point().setPrinter(text -> {});
        m = graph.inputCount();
        lu = new DenseLu(m);
        jacobian = new double[m * m];
        tolerances = new double[m];
        step = new double[m];
        trial = new double[m];
        work = new double[m];
        unit = new double[m];
    }

    /** Moves y from a guess to a solution. Returns false if it finds none; y is then the last point that it reached. */
    public boolean solve(double[] y, double[] p) {
        sweeps.setParameters(p);
        sweeps.moveTo(y);
        for (int steps = 0; steps < MAX_STEPS; steps++) {
            linearize();
            if (unmetResiduals(step)) {
                polish(y);
                return true;
            }
            lu.solve(step, 0);
            if (!Double.isFinite(length(step)) || !descend(y)) {
                return false;
            }
        }
        return false;
    }

    /** The factors of the Jacobian by y, which hold until the next call. */
    public DenseLu jacobianAt(double[] y, double[] p) {
        sweeps.setParameters(p);
        sweeps.moveTo(y);
        linearize();
        return lu;
    }

    private void linearize() {
        for (int i = 0; i < m; i++) {
            Arrays.fill(unit, 0);
            unit[i] = 1;
            sweeps.gradient(unit, work);
            System.arraycopy(work, 0, jacobian, i * m, m);
            tolerances[i] = 0;
            for (int node = 0; node < graph.size(); node++) {
                double error = ROUNDING * Math.abs(sweeps.partial(node) * sweeps.value(node));
                tolerances[i] += Double.isFinite(error) ? error : 0;
            }
        }
        lu.factor(jacobian);
    }

    /** Writes the residuals, with 0 for each equation that is met. Returns whether all are. */
    private boolean unmetResiduals(double[] residuals) {
        boolean all = true;
        for (int i = 0; i < m; i++) {
            double residual = sweeps.value(graph.output(i));
            boolean met = Math.abs(residual) <= tolerances[i];
            residuals[i] = met ? 0 : residual;
            all &= met;
        }
        return all;
    }

    private boolean descend(double[] y) {
        double fraction = 1;
        for (int halvings = 0; halvings <= MAX_HALVINGS; halvings++, fraction /= 2) {
            moveAlong(y, fraction);
            unmetResiduals(work);
            lu.solve(work, 0);
            if (length(work) < length(step)) {
                System.arraycopy(trial, 0, y, 0, m);
                return true;
            }
        }
        return false;
    }

    /** One more step gains the last bits. It is dropped if it leaves the solution, as near a singular Jacobian. */
    private void polish(double[] y) {
        for (int i = 0; i < m; i++) {
            step[i] = sweeps.value(graph.output(i));
        }
        lu.solve(step, 0);
        if (Double.isFinite(length(step))) {
            moveAlong(y, 1);
            System.arraycopy(unmetResiduals(work) ? trial : y, 0, y, 0, m);
        }
    }

    private void moveAlong(double[] y, double fraction) {
        for (int i = 0; i < m; i++) {
            trial[i] = y[i] - fraction * step[i];
        }
        sweeps.moveTo(trial);
    }

    private static double length(double[] vector) {
        double sum = 0;
        for (double entry : vector) {
            sum += Math.abs(entry);
        }
        return sum;
    }
}
