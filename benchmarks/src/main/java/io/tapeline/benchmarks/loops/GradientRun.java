package io.tapeline.benchmarks.loops;

import io.tapeline.ad.Evaluator;
import io.tapeline.ad.Kernel;
import io.tapeline.ad.Tape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleSupplier;

/** In a JVM of its own: the times of one workload's value in plain Java and of its gradient, in milliseconds. */
public final class GradientRun {
    private static final long MIN_NANOS = 2_000_000_000L;
    private static final int MIN_CALLS = 3;

    private GradientRun() {}

    /** Takes the workload's name, its count, and "looped" or "unrolled". */
    public static void main(String[] arguments) {
        Workload work = Workload.named(arguments[0], Integer.parseInt(arguments[1]));
        boolean looped = arguments[2].equals("looped");
        double[] x = work.point();
        double[] gradient = new double[x.length];

        long start = System.nanoTime();
        Tape tape = Tape.recordScalar(x, looped ? work::looped : work::unrolled);
        Tape derivative = tape.gradient();
        Kernel kernel = derivative.compile();
        kernel.evaluate(x, gradient);
        long ready = System.nanoTime();
        kernel.warmUp();
        System.out.println("ready " + (ready - start) / 1e6 + "\nwarming " + (System.nanoTime() - ready) / 1e6);
        System.out.println("operations " + derivative.operationCount() + "\nshare " + kernel.compiledShare());

        double[] expected = work.gradient(x);
        Evaluator evaluator = tape.evaluator();
        System.out.println("plain " + median(() -> work.plain(x)));
        System.out.println("kernel "
                + median(() -> {
                    kernel.evaluate(x, gradient);
                    return gradient[0];
                }));
        check(gradient, expected);
        System.out.println("evaluator "
                + median(() -> {
                    evaluator.gradient(x, gradient);
                    return gradient[0];
                }));
        check(gradient, expected);
        System.out.println("slope " + expected[0]);
    }

    /** The median of the later half of the calls. */
    static double median(DoubleSupplier call) {
        List<Double> times = new ArrayList<>();
        for (long end = System.nanoTime() + MIN_NANOS; times.size() < MIN_CALLS || System.nanoTime() < end; ) {
            long start = System.nanoTime();
            if (Double.isNaN(call.getAsDouble())) {
                throw new IllegalStateException("a result is NaN");
            }
            times.add((System.nanoTime() - start) / 1e6);
        }
        List<Double> later = times.stream().skip(times.size() / 2).sorted().toList();
        return later.get(later.size() / 2);
    }

    static void check(double[] actual, double[] expected) {
        double size = Arrays.stream(expected).map(Math::abs).max().orElseThrow();
        for (int j = 0; j < actual.length; j++) {
            if (!(Math.abs(actual[j] - expected[j]) <= 1e-8 * size)) {
                throw new IllegalStateException("entry " + j + " is " + actual[j] + ", not " + expected[j]);
            }
        }
    }
}
