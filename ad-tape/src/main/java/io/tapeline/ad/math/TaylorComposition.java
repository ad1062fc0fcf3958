package io.tapeline.ad.math;

import io.tapeline.ad.Evaluator;
import io.tapeline.ad.Tape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.analysis.differentiation.DerivativeStructure;
import org.apache.commons.math3.analysis.differentiation.MultivariateDifferentiableVectorFunction;

/**
 * A tape applied to the truncated Taylor series of Commons Math. With d = x − x₀, f(x) is the sum over k of the k-th
 * derivative tensor at x₀ applied to d, k times, and divided by k!. Horner's rule gives that sum.
 */
final class TaylorComposition implements MultivariateDifferentiableVectorFunction {
    private final Tape tape;
    private final Evaluator evaluator;
    /** Entry k − 1 gives the tensor of order k, and its Jacobian the tensor of order k + 1. */
    private final List<Evaluator> tensors = new ArrayList<>();

    private Tape highest;

    TaylorComposition(Tape tape) {
        this.tape = tape;
        evaluator = tape.evaluator();
        highest = tape;
    }

    @Override
    public double[] value(double[] x) {
        double[] y = evaluator.value(x);
        requireSameBranches();
        return y;
    }

    double[][] jacobian(double[] x) {
        double[][] jacobian = evaluator.jacobian(x);
        requireSameBranches();
        return jacobian;
    }

    @Override
    public DerivativeStructure[] value(DerivativeStructure[] x) {
        double[] point =
                Arrays.stream(x).mapToDouble(DerivativeStructure::getValue).toArray();
        double[] y = value(point);
        int n = tape.inputCount();
        DerivativeStructure[] d =
                Arrays.stream(x).map(each -> each.subtract(each.getValue())).toArray(DerivativeStructure[]::new);
        DerivativeStructure[] above = {};
        for (int k = x[0].getOrder(); k >= 0; k--) {
            double[] tensor = k == 0 ? y : tensor(k, point);
            DerivativeStructure[] sums = new DerivativeStructure[tensor.length];
            for (int i = 0; i < sums.length; i++) {
                DerivativeStructure sum = x[0].createConstant(0);
                for (int j = 0; above.length > 0 && j < n; j++) {
                    sum = sum.add(above[i * n + j].multiply(d[j]));
                }
                sums[i] = withValue(sum.divide(k + 1.0), tensor[i]);
            }
            above = sums;
        }
        return above;
    }

    /** Sets the value and does not add it, since an infinite derivative times d = 0 has left a NaN there. */
    private static DerivativeStructure withValue(DerivativeStructure series, double value) {
        double[] all = series.getAllDerivatives();
        all[0] = value;
        return new DerivativeStructure(series.getFreeParameters(), series.getOrder(), all);
    }

    private double[] tensor(int order, double[] x) {
        while (tensors.size() < order - 1) {
            highest = highest.jacobian();
            tensors.add(highest.evaluator());
        }
        Evaluator below = order == 1 ? evaluator : tensors.get(order - 2);
        return Arrays.stream(below.jacobian(x)).flatMapToDouble(Arrays::stream).toArray();
    }

    private void requireSameBranches() {
        if (evaluator.changedComparisons() > 0) {
            throw new IllegalStateException("a Java branch no longer holds: "
                    + evaluator.firstChangedComparison().orElseThrow() + "; choose with AdMath.ifLess and not with if");
        }
    }
}
