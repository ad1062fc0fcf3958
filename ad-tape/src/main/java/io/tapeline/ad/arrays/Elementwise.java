package io.tapeline.ad.arrays;

import static io.tapeline.ad.AdMath.azmul;

import io.tapeline.ad.Ad;
import io.tapeline.ad.Atomic;
import io.tapeline.ad.AtomicCall;
import io.tapeline.ad.Kind;
import io.tapeline.ad.graph.Inlinable;
import io.tapeline.ad.graph.Sizes;
import io.tapeline.ad.op.Op;
import java.io.Serializable;
import java.util.function.BinaryOperator;
import java.util.stream.IntStream;

/** z = x ∘ y for each element. The arguments are all of x, then all of y. */
public record Elementwise(Op op, String name) implements Atomic, Inlinable, Serializable {
    public static final Elementwise PLUS = new Elementwise(Op.ADD, "tapeline.plus");
    public static final Elementwise MINUS = new Elementwise(Op.SUB, "tapeline.minus");
    public static final Elementwise TIMES = new Elementwise(Op.MUL, "tapeline.times");
    public static final Elementwise DIV = new Elementwise(Op.DIV, "tapeline.div");

    public Ad[] of(Ad[] x, Ad[] y) {
        Sizes.require("y", y.length, x.length, "vector x", "entries");
        return apply(x.length, Matrices.flat(new Ad[][] {x}, new Ad[][] {y}));
    }

    @Override
    public void value(AtomicCall call, double[] x, double[] z) {
        for (int i = 0; i < z.length; i++) {
            z[i] = op.value(x[i], x[z.length + i]);
        }
    }

    @Override
    public boolean forward(AtomicCall call, int k, double[][] x, double[][] z) {
        int n = call.resultCount();
        for (int i = 0; i < n; i++) {
            if (isLinear()) {
                z[k][i] = op.value(x[k][i], x[k][n + i]);
            } else if (op == Op.MUL) {
                for (int j = 0; j <= k; j++) {
                    z[k][i] += x[j][i] * x[k - j][n + i];
                }
            } else { // from x = z y
                double rest = x[k][i];
                for (int j = 0; j < k; j++) {
                    rest -= z[j][i] * x[k - j][n + i];
                }
                z[k][i] = rest / x[0][n + i];
            }
        }
        return true;
    }

    @Override
    public boolean reverse(AtomicCall call, int q, double[][] x, double[][] z, double[][] w, double[][] partials) {
        int n = call.resultCount();
        for (int i = 0; i < n; i++) {
            for (int k = q - 1; k >= 0; k--) {
                if (isLinear()) {
                    partials[k][i] = w[k][i];
                    partials[k][n + i] = op.value(0, w[k][i]);
                } else if (op == Op.MUL) {
                    for (int j = 0; j <= k; j++) {
                        partials[j][i] += w[k][i] * x[k - j][n + i];
                        partials[j][n + i] += w[k][i] * x[k - j][i];
                    }
                } else {
                    reverseQuotient(k, q, i, n, x, z, w, partials);
                }
            }
        }
        return true;
    }

    /** The partial by x_k is the whole adjoint of z_k, what the higher orders pass back included, over y_0. */
    private static void reverseQuotient(
            int k, int q, int i, int n, double[][] x, double[][] z, double[][] w, double[][] partials) {
        double adjoint = w[k][i];
        for (int higher = k + 1; higher < q; higher++) {
            adjoint -= partials[higher][i] * x[higher - k][n + i];
        }
        partials[k][i] = adjoint / x[0][n + i];
        for (int j = 0; j <= k; j++) {
            partials[j][n + i] -= partials[k][i] * z[k - j][i];
        }
    }

    /** Element by element, so that a sparse derivative stays as cheap as it is sparse. */
    @Override
    public Ad[] recordReverse(AtomicCall call, Ad[] x, Ad[] z, Ad[] w) {
        int n = z.length;
        Ad[] partials = Ad.constants(new double[2 * n]);
        for (int i = 0; i < n; i++) {
            if (w[i].kind() == Kind.ZERO) {
                continue;
            }
            partials[i] = isLinear()
                    ? w[i]
                    : azmul(w[i], op == Op.MUL ? x[n + i] : Ad.constant(1).div(x[n + i]));
            partials[n + i] = switch (op) {
                case ADD -> w[i];
                case SUB -> w[i].unaryMinus();
                case MUL -> azmul(w[i], x[i]);
                default -> azmul(partials[i], z[i]).unaryMinus();
            };
        }
        return partials;
    }

    @Override
    public Ad[] recordValue(AtomicCall call, Ad[] x) {
        int n = call.resultCount();
        BinaryOperator<Ad> scalar = switch (op) {
            case ADD -> Ad::plus;
            case SUB -> Ad::minus;
            case MUL -> Ad::times;
            default -> Ad::div;
        };
        return IntStream.range(0, n).mapToObj(i -> scalar.apply(x[i], x[n + i])).toArray(Ad[]::new);
    }

    @Override
    public int[][] dependencies(AtomicCall call) {
        int n = call.resultCount();
        if (call.argumentCount() != 2L * n) {
            throw Matrices.badShape(this, call);
        }
        return IntStream.range(0, n).mapToObj(i -> new int[] {i, n + i}).toArray(int[][]::new);
    }

    @Override
    public int[][] hessianSparsity(AtomicCall call, boolean[] results) {
        int n = results.length;
        int[][] rows = new int[2 * n][0];
        for (int i = 0; i < n && !isLinear(); i++) {
            if (results[i]) {
                rows[n + i] = op == Op.MUL ? new int[] {i} : new int[] {i, n + i};
            }
        }
        return rows;
    }

    private boolean isLinear() {
        return op == Op.ADD || op == Op.SUB;
    }
}
