package io.tapeline.nlp.model;

import io.tapeline.nlp.core.Evaluation;
import io.tapeline.nlp.core.Order;
import io.tapeline.nlp.dense.DenseKernels;
import io.tapeline.nlp.integration.ContinuousDynamics;
import io.tapeline.nlp.integration.RungeKuttaLoop;
import io.tapeline.nlp.kkt.KktMatrix;
import io.tapeline.nlp.kkt.KktSolver;
import io.tapeline.nlp.kkt.RefiningKktSolver;
import io.tapeline.sparse.matrix.Csr;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A staged model whose dynamics are integrated by a loop. A {@link StagedModel} gives the rest: the costs, the other
 * constraints, and the next state's −1. The rows of the integrated states and each stage's Hessian are dense.
 */
final class IntegratedModel extends SparseModel {
    private final Stages stages;
    private final StagedModel rest;
    private final Evaluation restAt;
    private final RungeKuttaLoop loop;
    private final int steps;
    private final int integrated;
    private final int width;
    private final int height;

    /** Where the rest's entries lie among this model's. */
    private final int[] jacobianPlaces;

    private final int[] hessianPlaces;

    /**
     * Each step's last linearization. A solve starts at the point that it was scaled at, and a controller's starts at
     * the last solution, moved on by a step. Both find their linearizations here.
     */
    private final Linearization[] known;

    private final double[] z;
    private final double[] p;
    private final double[] next;
    private final double[] lambda;
    private boolean gaussNewton;

    private final class Linearization {
        final double[] point = new double[width];
        final double[] parameters = new double[p.length];
        final double[] state = new double[integrated];
        final double[][] jacobian = DenseKernels.matrix(integrated, width);
        boolean valid;

        boolean isHere() {
            return valid && Arrays.equals(point, z) && Arrays.equals(parameters, p);
        }
    }

    IntegratedModel(
            Stages stages, ContinuousDynamics dynamics, StagedModel rest, int steps, Csr jacobian, Csr hessian) {
        super(jacobian, hessian, rest.parameters.length);
        this.stages = stages;
        this.rest = rest;
        this.steps = steps;
        restAt = rest.newEvaluation();
        loop = dynamics.newLoop();
        integrated = dynamics.rate().outputCount();
        width = stages.states + stages.controls;
        height = stages.stage.outputCount() - 1;
        jacobianPlaces = places(rest.jacobian, jacobian);
        hessianPlaces = places(rest.hessian, hessian);
        z = new double[width];
        p = new double[stages.stage.parameterCount()];
        next = new double[integrated];
        lambda = new double[integrated];
        known = Stream.generate(Linearization::new).limit(steps).toArray(Linearization[]::new);
    }

    @Override
    public void setParameters(double[] values) {
        super.setParameters(values);
        rest.setParameters(values);
    }

    @Override
    public void warmUp() {
        rest.warmUp();
    }

    @Override
    public void compile() {
        rest.compile();
    }

    @Override
    public boolean hasStages() {
        return true;
    }

    @Override
    public boolean setGaussNewton(boolean wanted) {
        gaussNewton = wanted;
        return wanted;
    }

    @Override
    public boolean hasCostlyHessian() {
        return true;
    }

    @Override
    public Order preferredOrder() {
        return Order.FIRST;
    }

    @Override
    public void multiplyTransposed(Evaluation at, double[] y, double[] product) {
        Arrays.fill(product, 0, variableCount(), 0);
        for (int k = 0; k < steps; k++) {
            for (int i = 0; i < integrated; i += 4) {
                addDenseRows(at.jacobian, y, k * height + i, Math.min(4, integrated - i), product, k * width);
            }
        }
        int[] rows = jacobian.rows();
        for (int e : jacobianPlaces) {
            if (y[rows[e]] != 0) {
                product[jacobian.columns[e]] += y[rows[e]] * at.jacobian[e];
            }
        }
    }

    /** Up to four rows at once. The first stands in for those that are missing, with a factor of 0. */
    private void addDenseRows(double[] entries, double[] y, int row, int count, double[] product, int column) {
        int a = jacobian.starts[row];
        int b = count > 1 ? jacobian.starts[row + 1] : a;
        int c = count > 2 ? jacobian.starts[row + 2] : a;
        int d = count > 3 ? jacobian.starts[row + 3] : a;
        double ya = y[row];
        double yb = count > 1 ? y[row + 1] : 0;
        double yc = count > 2 ? y[row + 2] : 0;
        double yd = count > 3 ? y[row + 3] : 0;
        for (int j = 0; j < width; j++) {
            product[column + j] +=
                    (ya * entries[a + j] + yb * entries[b + j]) + (yc * entries[c + j] + yd * entries[d + j]);
        }
    }

    @Override
    KktSolver newKktSolver(KktMatrix matrix) {
        return new RefiningKktSolver(matrix, stages.structure());
    }

    @Override
    Order computeAdjoint(Evaluation at, double[] product) {
        rest.compute(restAt(at), Order.FIRST);
        rest.multiplyTransposed(restAt, at.multipliers, product);
        takeRest(at, true);
        for (int k = 0; k < steps; k++) {
            gather(at, k);
            System.arraycopy(at.multipliers, k * height, lambda, 0, integrated);
            double[] adjoint = loop.adjoint(z, p, lambda, next);
            for (int j = 0; j < width; j++) {
                product[k * width + j] += adjoint[j];
            }
            addState(at, k, next);
        }
        return Order.VALUES;
    }

    @Override
    void compute(Evaluation at, Order order) {
        rest.compute(restAt(at), order);
        if (!at.has(Order.FIRST)) {
            integrate(at, order != Order.VALUES);
        }
        if (order == Order.SECOND) {
            writeHessian(at, !gaussNewton);
        }
    }

    @Override
    void computeConvex(Evaluation at) {
        rest.computeConvex(restAt(at));
        integrate(at, true);
        writeHessian(at, false);
    }

    private void writeHessian(Evaluation at, boolean withDynamics) {
        Arrays.fill(at.hessian, 0);
        for (int k = 0; k < steps && withDynamics; k++) {
            writeCurvature(at, k);
        }
        for (int e = 0; e < hessianPlaces.length; e++) {
            at.hessian[hessianPlaces[e]] += restAt.hessian[e];
        }
    }

    private Evaluation restAt(Evaluation at) {
        System.arraycopy(at.x, 0, restAt.x, 0, at.x.length);
        System.arraycopy(at.multipliers, 0, restAt.multipliers, 0, at.multipliers.length);
        restAt.objectiveWeight = at.objectiveWeight;
        return restAt;
    }

    private void takeRest(Evaluation at, boolean withGradient) {
        at.objective = restAt.objective;
        System.arraycopy(restAt.constraints, 0, at.constraints, 0, at.constraints.length);
        if (withGradient) {
            System.arraycopy(restAt.gradient, 0, at.gradient, 0, at.gradient.length);
        }
    }

    private void addState(Evaluation at, int k, double[] state) {
        for (int i = 0; i < integrated; i++) {
            at.constraints[k * height + i] += state[i];
        }
    }

    private void integrate(Evaluation at, boolean withDerivatives) {
        takeRest(at, withDerivatives);
        for (int k = 0; k < steps; k++) {
            gather(at, k);
            double[] state = next;
            if (withDerivatives) {
                Linearization step = linearization(k);
                state = step.state;
                for (int i = 0; i < integrated; i++) {
                    System.arraycopy(step.jacobian[i], 0, at.jacobian, jacobian.starts[k * height + i], width);
                }
            } else {
                loop.advance(z, p, next);
            }
            addState(at, k, state);
        }
        if (withDerivatives) {
            for (int e = 0; e < jacobianPlaces.length; e++) {
                at.jacobian[jacobianPlaces[e]] = restAt.jacobian[e];
            }
        }
    }

    private Linearization linearization(int k) {
        Linearization step = known[k];
        if (step.isHere()) {
            return step;
        }
        if (k + 1 < steps && known[k + 1].isHere()) {
            known[k] = known[k + 1];
            known[k + 1] = step;
            return known[k];
        }
        step.valid = false; // in case the rate throws
        loop.linearize(z, p, step.state, step.jacobian);
        System.arraycopy(z, 0, step.point, 0, width);
        System.arraycopy(p, 0, step.parameters, 0, p.length);
        step.valid = true;
        return step;
    }

    private void writeCurvature(Evaluation at, int k) {
        gather(at, k);
        System.arraycopy(at.multipliers, k * height, lambda, 0, integrated);
        double[][] curvature = loop.hessian(z, p, lambda);
        for (int i = 0; i < width; i++) {
            System.arraycopy(curvature[i], 0, at.hessian, hessian.starts[k * width + i], i + 1);
        }
    }

    private void gather(Evaluation at, int k) {
        int shared = p.length - stages.stageParameters;
        System.arraycopy(at.x, k * width, z, 0, width);
        System.arraycopy(parameters, 0, p, 0, shared);
        System.arraycopy(parameters, shared + k * stages.stageParameters, p, shared, stages.stageParameters);
    }

    private static int[] places(Csr part, Csr whole) {
        return IntStream.range(0, part.size())
                .map(e -> whole.indexOf(part.rows()[e], part.columns[e]))
                .toArray();
    }
}
