package io.tapeline.benchmarks.loops;

import static io.tapeline.ad.AdMath.dot;
import static io.tapeline.ad.AdMath.exp;
import static io.tapeline.ad.AdMath.sin;
import static io.tapeline.ad.AdMath.sum;

import io.tapeline.ad.Ad;
import io.tapeline.ad.Evaluator;
import io.tapeline.ad.Tape;
import io.tapeline.sparse.SparseHessian;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** In a JVM of its own: the times of a dense Hessian of 500 inputs, in milliseconds. */
public final class HessianRun {
    private static final int N = 500;
    private static final int ROWS = 1000;
    private static final double[] ONE = {1};

    private HessianRun() {}

    /** Takes "pairs" for Σ sin(x_i x_j), or "rows" or "looped rows" for Σ exp(a_r · x) over dense rows a_r. */
    public static void main(String[] arguments) {
        SplittableRandom random = new SplittableRandom(1);
        double[] x = random.doubles(N, -1, 1).toArray();
        double[][] rows = new double[ROWS][];
        Arrays.setAll(rows, r -> random.doubles(N, -0.1, 0.1).toArray());
        Tape term = Tape.recordScalar(x, rows[0], (v, row) -> exp(dot(v, row)));
        Tape tape = Tape.recordScalar(x, v -> switch (arguments[0]) {
            case "pairs" -> pairs(v);
            case "rows" ->
                sum(Arrays.stream(rows)
                        .map(row -> exp(dot(v, Ad.constants(row))))
                        .toArray(Ad[]::new));
            default -> term.sumOver(v, rows)[0];
        });
        double[] lastRow = tape.evaluator()
                .hessianVectorProduct(
                        x,
                        ONE,
                        IntStream.range(0, N)
                                .mapToDouble(j -> j == N - 1 ? 1 : 0)
                                .toArray());

        Evaluator evaluator = tape.evaluator();
        double[][] dense = new double[N][N];
        long start = System.nanoTime();
        evaluator.hessian(x, ONE, dense);
        System.out.println("first " + (System.nanoTime() - start) / 1e6);
        System.out.println("evaluator "
                + GradientRun.median(() -> {
                    evaluator.hessian(x, ONE, dense);
                    return dense[0][0];
                }));
        GradientRun.check(dense[N - 1], lastRow);

        SparseHessian sparse = SparseHessian.of(tape);
        double[] values = new double[sparse.pattern().size()];
        sparse.warmUp();
        System.out.println("automatic "
                + GradientRun.median(() -> {
                    sparse.evaluate(x, ONE, values);
                    return values[0];
                }));
        GradientRun.check(Arrays.copyOfRange(values, values.length - N, values.length), lastRow);
    }

    private static Ad pairs(Ad[] x) {
        Ad sum = Ad.constant(0);
        for (int i = 0; i < N; i++) {
            for (int j = 0; j <= i; j++) {
                sum = sum.plus(sin(x[i].times(x[j])));
            }
        }
        return sum;
    }
}
