package io.tapeline.nlp.core;

import io.tapeline.ad.Kernel;
import io.tapeline.ad.OptimizerOptions;
import io.tapeline.ad.Tape;
import io.tapeline.ad.access.Tapes;
import io.tapeline.sparse.Method;
import io.tapeline.sparse.SparseHessian;
import io.tapeline.sparse.SparseJacobian;
import io.tapeline.sparse.Sparsity;
import io.tapeline.sparse.SparsityPattern;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A problem on one tape, whose first output is the objective. The derivatives of linear outputs, and the Hessian of a
 * quadratic program, are computed once for each set of parameters.
 */
public final class TapeStructure extends Structure {
    private final Parts parts;

    /** Prepared derivatives, which each thread copies. */
    private static final class Parts {
        final Tape tape;
        final Rows linear;
        final Rows nonlinear;
        final SparsityPattern jacobian;
        final @Nullable SparseHessian hessian;
        final boolean linearConstraints;
        final boolean quadratic;

        Parts(Tape recorded, boolean withHessian) {
            tape = recorded.optimize(OptimizerOptions.defaults()
                    .withComparisons(false)
                    .withSums(false)
                    .withSkips(false));
            int[] degrees = Degrees.ofOutputs(Tapes.graph(tape));
            int[] curved = IntStream.range(0, degrees.length)
                    .filter(i -> degrees[i] > Degrees.LINEAR)
                    .toArray();
            int[] straight = IntStream.range(0, degrees.length)
                    .filter(i -> degrees[i] <= Degrees.LINEAR)
                    .toArray();
            Sparsity sparsity = Sparsity.of(tape);
            jacobian = sparsity.jacobian();
            linear = new Rows(SparseJacobian.of(sparsity.withOutputs(straight), Method.SUBGRAPH), jacobian);
            nonlinear = new Rows(SparseJacobian.of(sparsity.withOutputs(curved), Method.AUTOMATIC), jacobian);
            linearConstraints = Arrays.stream(curved).allMatch(i -> i == 0);
            quadratic = linearConstraints && degrees[0] <= Degrees.QUADRATIC;
            hessian = withHessian ? SparseHessian.of(sparsity.withOutputs(curved), Method.AUTOMATIC) : null;
        }

        Places constraintPlaces() {
            int first = jacobian.rowStarts()[1];
            return new Places(
                    Arrays.stream(jacobian.rows())
                            .skip(first)
                            .map(row -> row - 1)
                            .toArray(),
                    Arrays.copyOfRange(jacobian.columns(), first, jacobian.size()));
        }

        Places hessianPlaces() {
            return hessian == null
                    ? Places.NONE
                    : new Places(hessian.pattern().rows(), hessian.pattern().columns());
        }
    }

    /** Some rows of the tape's Jacobian, and where each entry belongs. */
    private static final class Rows {
        final SparseJacobian jacobian;
        /** An entry of the constraints' Jacobian, or ~j for entry j of the gradient. */
        final int[] targets;

        final double[] values;

        Rows(SparseJacobian jacobian, SparsityPattern all) {
            this.jacobian = jacobian;
            int[] rows = jacobian.pattern().rows();
            int[] columns = jacobian.pattern().columns();
            int first = all.rowStarts()[1];
            targets = new int[rows.length];
            Arrays.setAll(targets, k -> rows[k] == 0 ? ~columns[k] : all.indexOf(rows[k], columns[k]) - first);
            values = new double[0];
        }

        Rows(Rows shared) {
            jacobian = shared.jacobian.copy();
            targets = shared.targets;
            values = new double[targets.length];
        }

        void compute(Evaluation evaluation) {
            if (targets.length == 0) {
                return;
            }
            jacobian.evaluate(evaluation.x, values);
            for (int k = 0; k < targets.length; k++) {
                if (targets[k] < 0) {
                    evaluation.gradient[~targets[k]] = values[k];
                } else {
                    evaluation.jacobian[targets[k]] = values[k];
                }
            }
        }
    }

    public TapeStructure(Tape tape, boolean withHessian) {
        this(new Parts(tape, withHessian));
    }

    private TapeStructure(Parts parts) {
        super(parts.tape.inputCount(), parts.tape.outputCount() - 1, parts.constraintPlaces(), parts.hessianPlaces());
        this.parts = parts;
    }

    @Override
    public void warmUp() {
        parts.tape.compile().warmUp();
        parts.nonlinear.jacobian.warmUp();
        if (parts.hessian != null) {
            parts.hessian.warmUp();
        }
    }

    @Override
    public boolean hasLinearConstraints() {
        return parts.linearConstraints;
    }

    @Override
    Computation open(Evaluation evaluation) {
        return new Functions(evaluation);
    }

    private final class Functions implements Computation {
        private final Evaluation evaluation;
        private final Kernel kernel = parts.tape.compile();
        private final Rows linear = new Rows(parts.linear);
        private final Rows nonlinear = new Rows(parts.nonlinear);
        private final @Nullable SparseHessian hessian = parts.hessian == null ? null : parts.hessian.copy();
        private final double[] outputs = new double[constraintCount + 1];
        private final double[] weights = new double[constraintCount + 1];
        private final double[] constantHessian = new double[parts.quadratic ? hessianRows.length : 0];
        private boolean linearKnown;
        private boolean hessianKnown;

        Functions(Evaluation evaluation) {
            this.evaluation = evaluation;
        }

        @Override
        public void parametersChanged() {
            kernel.setParameters(evaluation.parameters);
            linear.jacobian.setParameters(evaluation.parameters);
            nonlinear.jacobian.setParameters(evaluation.parameters);
            if (hessian != null) {
                hessian.setParameters(evaluation.parameters);
            }
            linearKnown = false;
            hessianKnown = false;
        }

        @Override
        public void run(Level done, Level level) {
            if (done == Level.NOTHING) {
                kernel.evaluate(evaluation.x, outputs);
                evaluation.objective = outputs[0];
                System.arraycopy(outputs, 1, evaluation.constraints, 0, constraintCount);
            }
            if (done.compareTo(Level.SLOPES) < 0 && level != Level.VALUES) {
                if (!linearKnown) {
                    linear.compute(evaluation);
                    linearKnown = true;
                }
                nonlinear.compute(evaluation);
            }
            if (level == Level.CURVATURE && hessian != null) {
                curvature(hessian);
            }
        }

        private void curvature(SparseHessian prepared) {
            double weight = evaluation.objectiveWeight[0];
            weights[0] = parts.quadratic ? 1 : weight;
            System.arraycopy(evaluation.multipliers, 0, weights, 1, constraintCount);
            if (!hessianKnown) {
                prepared.evaluate(evaluation.x, weights, parts.quadratic ? constantHessian : evaluation.hessian);
                hessianKnown = parts.quadratic;
            }
            for (int k = 0; k < constantHessian.length; k++) {
                evaluation.hessian[k] = weight * constantHessian[k];
            }
        }
    }
}
