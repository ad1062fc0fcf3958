package io.tapeline.ad.atomic;

import io.tapeline.ad.graph.CallSite;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** Looks for first and second differences of an atomic function that its patterns deny. */
final class SparsityCheck {
    private static final double STEP = 1e-3;
    /** A difference counts when it is this many times the rounding of the values in it. */
    private static final double ABOVE_ROUNDING = 1000;

    private final CallSite site;
    private final UnaryOperator<double[]> function;

    SparsityCheck(CallSite site, UnaryOperator<double[]> function) {
        this.site = site;
        this.function = function;
    }

    List<String> faultsAt(double[] x) {
        List<String> faults = new ArrayList<>();
        double[] y = function.apply(x);
        double[][] first = IntStream.range(0, x.length)
                .mapToObj(j -> function.apply(moved(x, j)))
                .toArray(double[][]::new);
        int[][][] hessians =
                IntStream.range(0, y.length).mapToObj(this::hessianOf).toArray(int[][][]::new);
        double size = Math.max(largest(x), largest(y));
        for (int j = 0; j < x.length; j++) {
            for (int i = 0; i < y.length; i++) {
                if (counts(first[j][i] - y[i], y[i])
                        && Arrays.binarySearch(site.pattern().slopes(i), j) < 0) {
                    faults.add(
                            "jacobianSparsity: result " + i + " changes with argument " + j + ", which is not listed");
                }
            }
            for (int k = 0; k <= j; k++) {
                double[] second = function.apply(moved(moved(x, j), k));
                for (int i = 0; i < y.length; i++) {
                    double difference = (second[i] - first[j][i]) - (first[k][i] - y[i]);
                    if (counts(difference, size) && Arrays.binarySearch(hessians[i][j], k) < 0) {
                        faults.add("hessianSparsity: result " + i + " has a second derivative by arguments " + j
                                + " and " + k + ", which are not listed");
                    }
                }
            }
        }
        return faults;
    }

    private int[][] hessianOf(int result) {
        boolean[] chosen = new boolean[site.resultCount()];
        chosen[result] = true;
        return site.hessian(chosen);
    }

    private static boolean counts(double difference, double size) {
        return Math.abs(difference) > ABOVE_ROUNDING * Math.ulp(size);
    }

    private static double largest(double[] numbers) {
        return Arrays.stream(numbers).map(Math::abs).max().orElse(0);
    }

    private static double[] moved(double[] x, int j) {
        double[] moved = x.clone();
        moved[j] += STEP * Math.max(1, Math.scalb(1.0, Math.getExponent(x[j])));
        return moved;
    }
}
