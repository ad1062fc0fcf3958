package io.tapeline.nlp.interior;

import io.tapeline.nlp.newton.Inertia;
import io.tapeline.nlp.newton.NewtonSystem;
import io.tapeline.nlp.newton.Pair;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Newton's step on the barrier problem's optimality conditions (eq. 11). The bounds' multipliers and the extras are
 * eliminated, which leaves the user's variables and rows, whatever the form.
 */
final class NewtonStep {
    private static final double LEAST_TAU = 0.99;

    private final Form form;
    private final Functions functions;
    private final NewtonSystem system;
    private final @Nullable QuasiNewton quasiNewton;
    private final Pair rhs;
    private final Pair solution;
    /** Σ: the sum of z / slack over a variable's bounds, with the form's own curvature. */
    private final double[] diagonal;

    private final double[] inverseSlacks;
    /** The reciprocals of the extras' diagonal. */
    private final double[] compliances;

    private final double[] forces;

    NewtonStep(Form form, NewtonSystem system, @Nullable QuasiNewton quasiNewton) {
        this.form = form;
        this.system = system;
        this.quasiNewton = quasiNewton;
        functions = form.functions;
        rhs = new Pair(system.matrix.structure);
        solution = new Pair(system.matrix.structure);
        diagonal = new double[form.capacity()];
        forces = new double[diagonal.length];
        compliances = new double[form.extraRows.length];
        inverseSlacks = new double[form.barrier.limits.length];
    }

    /** Gathers the matrix at the iterate that was differentiated last. */
    void linearize(Iterate at) {
        form.ownCurvature(diagonal);
        system.matrix.useHessian(quasiNewton == null);
        if (quasiNewton == null) {
            functions.computeCurvature();
        } else {
            quasiNewton.update(at, form.objectiveWeight(), diagonal);
        }
        Barrier barrier = form.barrier;
        for (int b = 0; b < barrier.count; b++) {
            inverseSlacks[b] = 1 / at.slack[b];
            diagonal[barrier.variables[b]] += at.z[b] * inverseSlacks[b];
        }
    }

    /** With shifts added to the variables' diagonal and taken from the rows'. */
    Inertia factor(double variableShift, double rowShift) {
        Inertia inertia = factorExactPart(variableShift, rowShift);
        return inertia != Inertia.RIGHT || quasiNewton == null || quasiNewton.factor(system)
                ? inertia
                : Inertia.SINGULAR;
    }

    /**
     * The step that would remove the given residual and bring each slack · z to μ. A predictor's own second-order error
     * is allowed for, if there is one. Returns whether the step can be trusted.
     */
    boolean solve(Iterate at, double mu, double[] residual, @Nullable Direction predictor, Direction step) {
        Barrier barrier = form.barrier;
        for (int j = 0; j < form.size(); j++) {
            forces[j] = -at.slope[j];
        }
        for (int b = 0; b < barrier.count; b++) {
            double target = predictor == null ? mu : mu - predictor.slack[b] * predictor.z[b];
            step.z[b] = target * inverseSlacks[b];
            forces[barrier.variables[b]] += barrier.signs[b] * (step.z[b] - mu * barrier.damping[b]);
        }
        boolean trusted = respond(forces, residual, step);
        for (int b = 0; b < barrier.count; b++) {
            step.slack[b] = barrier.signs[b] * step.w[barrier.variables[b]];
            step.z[b] -= at.z[b] * (1 + step.slack[b] * inverseSlacks[b]);
        }
        double tau = Math.max(LEAST_TAU, 1 - Math.max(mu, 1e-14));
        step.primalLimit = barrier.stepToBoundary(at.slack, step.slack, tau);
        step.dualLimit = barrier.stepToBoundary(at.z, step.z, tau);
        return trusted;
    }

    /** The multipliers of the rows that best balance the gradient (eq. 36), as a change of the iterate's. */
    boolean leastSquaresMultipliers(Iterate at, Direction step) {
        Barrier barrier = form.barrier;
        system.matrix.useHessian(false);
        Arrays.fill(diagonal, 1);
        for (int j = 0; j < form.size(); j++) {
            forces[j] = -at.slope[j];
        }
        for (int b = 0; b < barrier.count; b++) {
            forces[barrier.variables[b]] += barrier.signs[b] * at.z[b];
        }
        Arrays.fill(step.y, 0);
        return factorExactPart(0, 0) == Inertia.RIGHT && respond(forces, step.y, step);
    }

    /** Solves [H + Σ, ∇c; ∇cᵀ, 0] (w, y) = (force, −residual) with the last factorization. */
    boolean respond(double[] force, double[] residual, Direction step) {
        int n = form.n;
        System.arraycopy(force, 0, rhs.x, 0, n);
        for (int i = 0; i < form.m; i++) {
            rhs.y[i] = -residual[i];
        }
        for (int e = 0; e < form.extraCount; e++) {
            rhs.y[form.extraRows[e]] -= form.extraSigns[e] * compliances[e] * force[n + e];
        }
        unscale(rhs.y, rhs.y);
        boolean trusted = system.solve(rhs, solution);
        if (quasiNewton != null) {
            quasiNewton.correct(solution);
        }
        System.arraycopy(solution.x, 0, step.w, 0, n);
        unscale(solution.y, step.y);
        for (int e = 0; e < form.extraCount; e++) {
            step.w[n + e] = compliances[e] * (force[n + e] - form.extraSigns[e] * step.y[form.extraRows[e]]);
        }
        return trusted;
    }

    private Inertia factorExactPart(double variableShift, double rowShift) {
        double[] variables = system.matrix.variableDiagonal;
        double[] rows = system.matrix.rowDiagonal;
        for (int j = 0; j < variables.length; j++) {
            variables[j] = diagonal[j] + variableShift;
        }
        for (int k = 0; k < functions.fixedCount; k++) {
            variables[functions.fixed[k]] = Double.POSITIVE_INFINITY;
        }
        Arrays.fill(rows, rowShift);
        for (int e = 0; e < form.extraCount; e++) {
            compliances[e] = 1 / (diagonal[form.n + e] + variableShift);
            rows[form.extraRows[e]] += compliances[e];
        }
        for (int i = 0; i < rows.length; i++) {
            double scale = functions.rowScales[i];
            if (scale != 1) {
                rows[i] = scale == 0 ? Double.POSITIVE_INFINITY : rows[i] / (scale * scale);
            }
        }
        return system.factor();
    }

    /** The system has the user's own rows, which keeps the constant entries of a stage's Jacobian. */
    private void unscale(double[] values, double[] result) {
        for (int i = 0; i < form.m; i++) {
            double scale = functions.rowScales[i];
            result[i] = scale == 1 ? values[i] : scale == 0 ? 0 : values[i] / scale;
        }
    }
}
