package io.tapeline.nlp.interior;

import io.tapeline.nlp.core.Bounds;
import io.tapeline.nlp.core.Evaluation;
import io.tapeline.nlp.core.Level;
import io.tapeline.nlp.core.StagedStructure;
import io.tapeline.nlp.core.Stopwatch;

/** The user's functions under one solve's bounds, scaled so that no slope at the start exceeds 100 (section 3.8). */
final class Functions {
    private static final double LARGEST_SLOPE = 100;
    private static final double SMALLEST_SCALE = 1e-8;

    final Evaluation evaluation;
    final int n;
    final int m;
    final Bounds variables;
    final Bounds constraints;
    /** 0 for a constraint without bounds. */
    final double[] rowScales;

    final int[] fixed;
    int fixedCount;
    double objectiveScale;

    private final Stopwatch stopwatch;
    /** Whether all derivatives cost no more together with the values than apart. */
    private final boolean fused;

    private boolean curvatureKnown;

    Functions(Evaluation evaluation, double[] rowScales, Stopwatch stopwatch, boolean exactHessian) {
        this.evaluation = evaluation;
        this.rowScales = rowScales;
        this.stopwatch = stopwatch;
        n = evaluation.x.length;
        m = rowScales.length;
        variables = new Bounds("variable", n, 0, 0);
        constraints = new Bounds("constraint", m, 0, 0);
        fixed = new int[n];
        fused = exactHessian && evaluation.structure instanceof StagedStructure;
    }

    void setBounds(Bounds newVariables, Bounds newConstraints) {
        variables.copyFrom(newVariables);
        constraints.copyFrom(newConstraints);
        fixedCount = 0;
        for (int j = 0; j < n; j++) {
            if (variables.isFixed(j)) {
                fixed[fixedCount++] = j;
            }
        }
    }

    /** Evaluates the start, and takes the scales from its slopes. */
    void scaleAt(double[] w) {
        System.arraycopy(w, 0, evaluation.x, 0, n);
        run(Level.SLOPES);
        double steepest = 0;
        for (int j = 0; j < n; j++) {
            steepest = steeper(steepest, evaluation.gradient[j], j);
        }
        objectiveScale = scaleFor(steepest);
        int[] rows = evaluation.structure.jacobianRows;
        int[] columns = evaluation.structure.jacobianColumns;
        int k = 0;
        for (int i = 0; i < m; i++) {
            steepest = 0;
            for (; k < rows.length && rows[k] == i; k++) {
                steepest = steeper(steepest, evaluation.jacobian[k], columns[k]);
            }
            boolean free = constraints.lower[i] == Double.NEGATIVE_INFINITY
                    && constraints.upper[i] == Double.POSITIVE_INFINITY;
            rowScales[i] = free ? 0 : scaleFor(steepest);
        }
    }

    /** If the point is likely to be kept, its derivatives may be computed at once, so its multipliers must be final. */
    void evaluate(Iterate at, double objectiveWeight, boolean likelyKept) {
        System.arraycopy(at.w, 0, evaluation.x, 0, n);
        if (fused && likelyKept) {
            weigh(at, objectiveWeight);
            run(Level.CURVATURE);
        } else {
            run(Level.VALUES);
        }
    }

    /** Adds Jᵀy to the iterate's slope. The point must be the last one evaluated. */
    void addConstraintSlopes(Iterate at, double objectiveWeight) {
        if (!curvatureKnown) {
            weigh(at, objectiveWeight);
        }
        evaluation.addTransposedJacobian(evaluation.multipliers, at.slope);
    }

    void computeSlopes() {
        if (!curvatureKnown) {
            stopwatch.switchTo(Stopwatch.EVALUATION);
            evaluation.deepen(Level.SLOPES);
            stopwatch.switchTo(Stopwatch.ALGORITHM);
        }
    }

    /** With the multipliers of the last slopes. */
    void computeCurvature() {
        if (!curvatureKnown) {
            stopwatch.switchTo(Stopwatch.EVALUATION);
            evaluation.deepen(Level.CURVATURE);
            stopwatch.switchTo(Stopwatch.ALGORITHM);
        }
    }

    boolean hasFusedDerivatives() {
        return fused;
    }

    void clearFixed(double[] values) {
        for (int k = 0; k < fixedCount; k++) {
            values[fixed[k]] = 0;
        }
    }

    private void weigh(Iterate at, double objectiveWeight) {
        evaluation.setObjectiveWeight(objectiveWeight);
        for (int i = 0; i < m; i++) {
            evaluation.multipliers[i] = rowScales[i] * at.y[i];
        }
    }

    private void run(Level level) {
        stopwatch.switchTo(Stopwatch.EVALUATION);
        evaluation.run(level);
        stopwatch.switchTo(Stopwatch.ALGORITHM);
        curvatureKnown = level == Level.CURVATURE;
    }

    private double steeper(double steepest, double slope, int variable) {
        return Math.abs(slope) > steepest && !variables.isFixed(variable) ? Math.abs(slope) : steepest;
    }

    private static double scaleFor(double steepest) {
        return steepest > LARGEST_SLOPE ? Math.max(SMALLEST_SCALE, LARGEST_SLOPE / steepest) : 1;
    }
}
