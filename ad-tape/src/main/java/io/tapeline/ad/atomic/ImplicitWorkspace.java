package io.tapeline.ad.atomic;

import io.tapeline.ad.Tape;
import io.tapeline.ad.access.Tapes;
import io.tapeline.ad.numeric.DampedNewton;
import io.tapeline.ad.numeric.DenseLu;
import io.tapeline.ad.sweep.RuleArrays;
import java.util.Arrays;

/**
 * One thread's numeric rules of an {@link ImplicitFunction}, whose arguments are the guess and then x. Every Taylor
 * coefficient of g(y(t), x(t)) is 0, and coefficient k depends on y_k through the one matrix g_y.
 */
final class ImplicitWorkspace extends RuleArrays {
    // The inherited arrays are for g, whose arguments are y and then x.
    private final int m;
    private final DampedNewton newton;
    private final CheckpointWorkspace residuals;
    private final double[] parameters;

    ImplicitWorkspace(Tape equations, Tape pure) {
        super(pure.inputCount(), equations.outputCount());
        m = resultCount;
        newton = new DampedNewton(Tapes.graph(equations));
        residuals = new CheckpointWorkspace(pure);
        parameters = new double[equations.parameterCount()];
    }

    void value(double[] arguments, double[] solution) {
        System.arraycopy(arguments, 0, solution, 0, m);
        if (!newton.solve(solution, parametersOf(arguments))) {
            Arrays.fill(solution, Double.NaN);
        }
    }

    /** g_y y_k = −g_k, where g_k is computed with y_k = 0. */
    void forward(int k, double[][] arguments, double[][] solution) {
        setCurve(k + 1, arguments, solution);
        Arrays.fill(x[k], 0, m, -0.0); // it takes no part
        residuals.forward(k, x, solution[k]);
        newton.jacobianAt(solution[0], parametersOf(arguments[0])).solve(solution[k], 0);
        for (int i = 0; i < m; i++) {
            solution[k][i] = Double.isNaN(solution[0][0]) ? Double.NaN : -solution[k][i];
        }
    }

    /**
     * From the highest order down, it finds the weights on g that cancel those on y. What they leave on x is the
     * result.
     */
    void reverse(int q, double[][] arguments, double[][] solution, double[][] given, double[][] result) {
        setCurve(q, arguments, solution);
        DenseLu jacobian = newton.jacobianAt(solution[0], parametersOf(arguments[0]));
        for (int k = 0; k < q; k++) {
            Arrays.fill(weights[k], -0.0);
            Arrays.fill(partials[k], 0);
        }
        for (int k = q - 1; k >= 0; k--) {
            for (int i = 0; i < m; i++) {
                weights[k][i] = Double.isNaN(solution[0][0]) ? Double.NaN : -given[k][i] - partials[k][i];
            }
            jacobian.solveTransposed(weights[k], 0);
            residuals.reverse(q, x, weights, partials);
        }
        for (int k = 0; k < q; k++) {
            System.arraycopy(partials[k], m, result[k], m, parameters.length);
        }
    }

    private void setCurve(int orders, double[][] arguments, double[][] solution) {
        hold(orders);
        for (int k = 0; k < orders; k++) {
            System.arraycopy(solution[k], 0, x[k], 0, m);
            System.arraycopy(arguments[k], m, x[k], m, parameters.length);
        }
    }

    private double[] parametersOf(double[] arguments) {
        System.arraycopy(arguments, m, parameters, 0, parameters.length);
        return parameters;
    }
}
