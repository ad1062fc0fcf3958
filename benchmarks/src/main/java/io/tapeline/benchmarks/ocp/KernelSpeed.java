package io.tapeline.benchmarks.ocp;

import io.tapeline.nlp.dense.DenseKernels;
import java.util.Arrays;

/** In a JVM of its own: the GFlop/s of the dense product, in the best of three seconds' batches. */
public final class KernelSpeed {
    private KernelSpeed() {}

    /** Takes the order of the matrices. */
    public static void main(String[] arguments) {
        int n = Integer.parseInt(arguments[0]);
        double[][] a = DenseKernels.matrix(n, n);
        double[][] b = DenseKernels.matrix(n, n);
        double[][] c = DenseKernels.matrix(n, n);
        Arrays.stream(a).forEach(row -> Arrays.fill(row, 2));
        Arrays.stream(b).forEach(row -> Arrays.fill(row, 3));
        int calls = Math.max(1, 20_000_000 / (n * n * n));
        double best = 0;
        for (long end = System.nanoTime() + 3_000_000_000L; System.nanoTime() < end; ) {
            long started = System.nanoTime();
            for (int call = 0; call < calls; call++) {
                DenseKernels.best().multiply(a, b, c, n, n, n);
            }
            best = Math.max(best, 2.0 * calls * n * n * n / (double) (System.nanoTime() - started));
        }
        if (c[n - 1][n - 1] != 6 * n) {
            throw new IllegalStateException("the product is wrong");
        }
        System.out.println(best);
    }
}
