package io.tapeline.nlp.model;

import io.tapeline.ad.Kernel;
import io.tapeline.ad.OptimizerOptions;
import io.tapeline.ad.Tape;
import io.tapeline.ad.access.Tapes;
import io.tapeline.ad.op.Op;
import io.tapeline.nlp.core.Evaluation;
import io.tapeline.nlp.core.Order;
import io.tapeline.sparse.Method;
import io.tapeline.sparse.SparseHessian;
import io.tapeline.sparse.SparseJacobian;
import io.tapeline.sparse.Sparsity;
import io.tapeline.sparse.SparsityPattern;
import io.tapeline.sparse.matrix.Csr;
import java.util.Arrays;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A problem on one tape, whose first output is the objective. The derivatives of linear outputs, and the Hessian of a
 * quadratic program, are computed once for each set of parameters.
 */
public final class TapeModel extends SparseModel {
    private final Prepared prepared;
    private final Kernel kernel;
    private final JacobianRows linear;
    private final JacobianRows nonlinear;
    private final @Nullable SparseHessian lagrangian;
    private final double[] outputs;
    private final double[] weights;
    private final double[] constantHessian;
    private boolean linearKnown;
    private boolean hessianKnown;

    /** The derivatives, prepared once. Each thread's model copies them. */
    private static final class Prepared {
        final Tape tape;
        final JacobianRows linear;
        final JacobianRows nonlinear;
        final @Nullable SparseHessian lagrangian;
        final Csr jacobian;
        final Csr hessian;
        final boolean linearConstraints;
        final boolean quadratic;

        /** A call may hold a loop, whose data can change between solves like parameters. */
        final boolean hasCalls;

        Prepared(Tape recorded, boolean withHessian) {
            tape = recorded.optimize(OptimizerOptions.defaults()
                    .withComparisons(false)
                    .withSums(false)
                    .withSkips(false));
            int[] degrees = Degrees.ofOutputs(Tapes.graph(tape));
            hasCalls = Tapes.graph(tape).has(Op.CALL);
            int[] curved = IntStream.range(0, degrees.length)
                    .filter(i -> degrees[i] > Degrees.LINEAR)
                    .toArray();
            int[] straight = IntStream.range(0, degrees.length)
                    .filter(i -> degrees[i] <= Degrees.LINEAR)
                    .toArray();
            Sparsity sparsity = Sparsity.of(tape);
            jacobian = rowsFrom(1, sparsity.jacobian());
            linear = new JacobianRows(SparseJacobian.of(sparsity.withOutputs(straight), Method.SUBGRAPH), jacobian);
            nonlinear = new JacobianRows(SparseJacobian.of(sparsity.withOutputs(curved), Method.AUTOMATIC), jacobian);
            linearConstraints = Arrays.stream(curved).allMatch(i -> i == 0);
            quadratic = linearConstraints && degrees[0] <= Degrees.QUADRATIC;
            lagrangian = withHessian ? SparseHessian.of(sparsity.withOutputs(curved), Method.AUTOMATIC) : null;
            int n = tape.inputCount();
            hessian = lagrangian == null ? Csr.ofRows(n, n, i -> new int[0]) : rowsFrom(0, lagrangian.pattern());
        }

        private static Csr rowsFrom(int first, SparsityPattern pattern) {
            int[] starts = pattern.rowStarts();
            int[] columns = pattern.columns();
            return Csr.ofRows(
                    pattern.rowCount() - first,
                    pattern.columnCount(),
                    i -> Arrays.copyOfRange(columns, starts[first + i], starts[first + i + 1]));
        }
    }

    /** Some rows of the tape's Jacobian, and where each entry belongs in an evaluation. */
    private static final class JacobianRows {
        final SparseJacobian derivative;
        /** An entry of the constraints' Jacobian, or ~j for entry j of the gradient. */
        final int[] targets;

        final double[] values;

        JacobianRows(SparseJacobian derivative, Csr constraints) {
            this.derivative = derivative;
            int[] rows = derivative.pattern().rows();
            int[] columns = derivative.pattern().columns();
            targets = new int[rows.length];
            Arrays.setAll(targets, k -> rows[k] == 0 ? ~columns[k] : constraints.indexOf(rows[k] - 1, columns[k]));
            values = new double[0];
        }

        JacobianRows(JacobianRows shared) {
            derivative = shared.derivative.copy();
            targets = shared.targets;
            values = new double[targets.length];
        }

        void write(Evaluation at, boolean known) {
            if (!known && targets.length > 0) {
                derivative.evaluate(at.x, values);
            }
            for (int k = 0; k < targets.length; k++) {
                if (targets[k] < 0) {
                    at.gradient[~targets[k]] = values[k];
                } else {
                    at.jacobian[targets[k]] = values[k];
                }
            }
        }
    }

    private TapeModel(Prepared prepared) {
        super(prepared.jacobian, prepared.hessian, prepared.tape.parameterCount());
        this.prepared = prepared;
        kernel = prepared.tape.compile();
        linear = new JacobianRows(prepared.linear);
        nonlinear = new JacobianRows(prepared.nonlinear);
        lagrangian = prepared.lagrangian == null ? null : prepared.lagrangian.copy();
        outputs = new double[constraintCount() + 1];
        weights = new double[outputs.length];
        constantHessian = new double[prepared.quadratic ? hessian.size() : 0];
        super.setParameters(prepared.tape.parameters());
    }

    /** Differentiates the tape, and returns the source of each thread's model. */
    public static Supplier<SparseModel> prepare(Tape tape, boolean withHessian) {
        Prepared prepared = new Prepared(tape, withHessian);
        return () -> new TapeModel(prepared);
    }

    @Override
    public void setParameters(double[] values) {
        if (Arrays.equals(values, parameters) && !prepared.hasCalls) {
            return;
        }
        super.setParameters(values);
        kernel.setParameters(values);
        linear.derivative.setParameters(values);
        nonlinear.derivative.setParameters(values);
        if (lagrangian != null) {
            lagrangian.setParameters(values);
        }
        linearKnown = false;
        hessianKnown = false;
    }

    @Override
    public void warmUp() {
        kernel.warmUp();
        nonlinear.derivative.warmUp();
        if (lagrangian != null) {
            lagrangian.warmUp();
        }
    }

    @Override
    public boolean hasLinearConstraints() {
        return prepared.linearConstraints;
    }

    @Override
    void compute(Evaluation at, Order order) {
        if (!at.has(Order.VALUES)) {
            kernel.evaluate(at.x, outputs);
            at.objective = outputs[0];
            System.arraycopy(outputs, 1, at.constraints, 0, constraintCount());
        }
        if (!at.has(Order.FIRST) && order != Order.VALUES) {
            linear.write(at, linearKnown);
            linearKnown = true;
            nonlinear.write(at, false);
        }
        if (order == Order.SECOND && lagrangian != null) {
            weights[0] = prepared.quadratic ? 1 : at.objectiveWeight;
            System.arraycopy(at.multipliers, 0, weights, 1, constraintCount());
            if (!hessianKnown) {
                lagrangian.evaluate(at.x, weights, prepared.quadratic ? constantHessian : at.hessian);
                hessianKnown = prepared.quadratic;
            }
            for (int k = 0; k < constantHessian.length; k++) {
                at.hessian[k] = at.objectiveWeight * constantHessian[k];
            }
        }
    }
}
