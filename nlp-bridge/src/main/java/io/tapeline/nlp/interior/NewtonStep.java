package io.tapeline.nlp.interior;

import io.tapeline.nlp.core.Order;
import io.tapeline.nlp.kkt.Inertia;
import io.tapeline.nlp.kkt.KktVector;
import io.tapeline.nlp.model.NlpModel;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Newton's step on the barrier problem's optimality conditions (eq. 11). The bounds' multipliers are eliminated, which
 * adds Σ = z / s to the diagonal of the model's KKT matrix.
 */
final class NewtonStep {
    private final NlpModel model;
    private final Barrier barrier;
    private final double leastTau;
    private final double[] sigma;
    private final double[] inverseDistances;
    private final KktVector diagonal;
    private final KktVector rhs;
    private @Nullable Iterate linearized;

    NewtonStep(Barrier barrier, double leastTau) {
        this.barrier = barrier;
        this.leastTau = leastTau;
        model = barrier.model;
        diagonal = model.newKktVector();
        rhs = model.newKktVector();
        sigma = new double[diagonal.x.length];
        inverseDistances = new double[barrier.capacity()];
    }

    /** Takes the matrix of a differentiated iterate, for the factorizations and steps that follow. */
    void linearize(Iterate at) {
        linearized = at;
        model.evaluate(at.evaluation, Order.SECOND);
        Arrays.fill(sigma, 0, model.variableCount(), 0);
        for (int b = 0; b < barrier.count; b++) {
            inverseDistances[b] = 1 / at.s[b];
            sigma[barrier.variables[b]] += at.z[b] * inverseDistances[b];
        }
    }

    /** With shifts added to the variables' diagonal and taken from the constraints'. */
    Inertia factor(double variableShift, double rowShift) {
        for (int j = 0, n = model.variableCount(); j < n; j++) {
            diagonal.x[j] = sigma[j] + variableShift;
        }
        Arrays.fill(diagonal.y, rowShift);
        return model.kktSolver().factor(Objects.requireNonNull(linearized).evaluation, true, diagonal);
    }

    /**
     * The step that would remove the constraints' residual c and bring each s · z to μ. Given a predictor, the step
     * corrects for its second-order term Δs Δz. Returns whether the step can be trusted.
     */
    boolean solve(double mu, double[] c, @Nullable Direction predictor, Direction step) {
        Iterate at = Objects.requireNonNull(linearized);
        negate(at.lagrangianGradient, rhs.x, model.variableCount());
        negate(c, rhs.y, c.length);
        for (int b = 0; b < barrier.count; b++) {
            double target = predictor == null ? mu : mu - predictor.s[b] * predictor.z[b];
            step.z[b] = target * inverseDistances[b];
            rhs.x[barrier.variables[b]] += barrier.signs[b] * (step.z[b] - mu * barrier.damping[b]);
        }
        boolean trusted = model.kktSolver().solve(rhs, step.vector);
        for (int b = 0; b < barrier.count; b++) {
            step.s[b] = barrier.signs[b] * step.w[barrier.variables[b]];
            step.z[b] -= at.z[b] * (1 + step.s[b] * inverseDistances[b]);
        }
        double tau = Math.max(leastTau, 1 - Math.max(mu, 1e-14));
        step.primalLimit = barrier.stepToBoundary(at.s, step.s, tau);
        step.dualLimit = barrier.stepToBoundary(at.z, step.z, tau);
        return trusted;
    }

    /** The step that would remove the given residuals, and keep each s · z. Returns whether it can be trusted. */
    boolean solveForResiduals(double[] stationarity, double[] c, Direction step) {
        Iterate at = Objects.requireNonNull(linearized);
        negate(stationarity, rhs.x, model.variableCount());
        negate(c, rhs.y, c.length);
        boolean trusted = model.kktSolver().solve(rhs, step.vector);
        for (int b = 0; b < barrier.count; b++) {
            step.z[b] = -at.z[b] * inverseDistances[b] * barrier.signs[b] * step.w[barrier.variables[b]];
        }
        return trusted;
    }

    /** The change of y that best removes an iterate's stationarity residual, by least squares (eq. 36). */
    boolean leastSquaresMultipliers(Iterate at, double[] stationarity, Direction step) {
        Arrays.fill(diagonal.x, 1);
        Arrays.fill(diagonal.y, 0);
        negate(stationarity, rhs.x, model.variableCount());
        Arrays.fill(rhs.y, 0);
        return model.kktSolver().factor(at.evaluation, false, diagonal) == Inertia.RIGHT
                && model.kktSolver().solve(rhs, step.vector);
    }

    private static void negate(double[] values, double[] result, int count) {
        for (int i = 0; i < count; i++) {
            result[i] = -values[i];
        }
    }
}
