package io.tapeline.ad;

import static io.tapeline.ad.AdMath.sin;
import static io.tapeline.ad.Numbers.of;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

/** Ten million operations in one chain, in a JVM of their own with a 1 GB heap. */
class LongTapeTest {
    private static final int STEPS = 2_000_000;

    @Test
    void recordsOptimizesAndDifferentiatesInOneGigabyte() throws IOException, InterruptedException {
        Process process = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Xmx1g",
                        "-cp",
                        System.getProperty("java.class.path"),
                        LongTapeTest.class.getName())
                .redirectErrorStream(true)
                .start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(process.waitFor()).as(output).isZero();
        double state = 0.5;
        double slope = 0;
        for (int i = 0; i < STEPS; i++) {
            slope = slope + 1e-6 * Math.cos(state) * slope + shift(i);
            state = state + 1e-6 * Math.sin(state) + shift(i);
        }
        assertThat(output.strip()).startsWith("10000000 ");
        assertThat(Double.parseDouble(output.strip().substring(9))).isCloseTo(slope, withinPercentage(1e-7));
    }

    public static void main(String[] arguments) {
        Tape tape = Tape.record(of(0.5, 1), x -> {
            Ad state = x[0];
            for (int i = 0; i < STEPS; i++) {
                state = state.plus(sin(state).times(1e-6)).plus(x[1].times(shift(i)));
            }
            return new Ad[] {state};
        });
        double[] gradient = tape.optimize().evaluator().gradient(of(0.5, 1));
        System.out.println(tape.operationCount() + " " + gradient[1]);
    }

    /** A different constant at every step. */
    private static double shift(int step) {
        return 1 / (1e6 + step);
    }
}
