package io.tapeline.mpc;

import static io.tapeline.ad.AdMath.pow;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import io.tapeline.ad.Ad;
import io.tapeline.ad.atomic.Discrete;
import io.tapeline.nlp.LinearizedSolver;
import io.tapeline.nlp.Result;
import io.tapeline.nlp.SolverKind;
import io.tapeline.nlp.SolverOptions;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What warming up does, and what it leaves alone. {@code scripts/benchmark warmup} measures its effect on speed. */
class WarmUpTest {
    private static final class Meter {
        private final ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        private final double[] x = new double[2];
        private final double[] target = new double[1];
        private int fewestIterations = Integer.MAX_VALUE;
        private int mostIterations;

        /** Returns the bytes of a loop whose target jumps twice. */
        long loop(Mpc mpc, Plan plan) {
            long bytes = 0;
            for (int step = 0; step < 60; step++) {
                target[0] = step < 30 ? 50 : -50;
                long before = threads.getCurrentThreadAllocatedBytes();
                mpc.setParameters(target);
                mpc.setConstraintBounds(5, NAME, 0, -2, step % 2 == 0 ? 2 : 2.5);
                mpc.prepare();
                mpc.step(x, plan);
                bytes += threads.getCurrentThreadAllocatedBytes() - before;
                Result result = plan.result();
                fewestIterations = Math.min(fewestIterations, result.iterations());
                mostIterations = Math.max(mostIterations, result.iterations());
                x[0] = plan.state(1, 0);
                x[1] = plan.state(1, 1);
            }
            return bytes;
        }
    }

    private static final String NAME = "comfort";

    private static final ControlModel MODEL = LimitsTest.mass(1, Integrator.RK4)
            .stateBounds(1, -3, 3)
            .rateBounds(0, -40, 40)
            .constraint(s -> pow(s.controls()[0], 2).plus(pow(s.states()[1], 2)), 0, 26)
            .constraint(ControlConstraint.of(NAME, s -> s.states()[1], -2, 2).soft(1, 1))
            .build(12, 0.1);

    /**
     * The steps run in a JVM without the optimizing JIT. That JIT allocates a class's strings on the thread that first
     * asks for it, at any time, and its escape analysis could hide objects that a step does create.
     */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void afterwardsNoStepAllocates(boolean realTime) throws IOException, InterruptedException {
        Process steps = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-cp",
                        System.getProperty("java.class.path"),
                        WarmUpTest.class.getName(),
                        String.valueOf(realTime))
                .redirectErrorStream(true)
                .start();
        String output = new String(steps.getInputStream().readAllBytes(), StandardCharsets.UTF_8);

        assertThat(steps.waitFor()).as(output).isZero();
    }

    /** Takes whether to use real-time iteration, and fails if a step allocates. */
    public static void main(String[] arguments) {
        boolean realTime = Boolean.parseBoolean(arguments[0]);
        try (Mpc mpc = new Mpc(MODEL, LimitsTest.settings(MODEL, realTime))) {
            mpc.setParameters(0); // a method's first call creates its string constants
            mpc.setConstraintBounds(5, NAME, 0, -2, 2);
            Plan plan = mpc.step(0, 0);
            mpc.warmUp(0, 0);
            Meter meter = new Meter();

            for (int round = 0; round < 20; round++) {
                assertThat(meter.loop(mpc, plan)).as("round %d", round).isZero();
            }

            assertThat(plan.status()).isEqualTo(ControlStatus.SOLVED);
            assertThat(meter.mostIterations).isGreaterThan(meter.fewestIterations + 4);
        }
    }

    /** Warming only the generated code would not call an atomic function, since that is done on made-up data. */
    @Test
    void realProblemsAreSolved() {
        int[] calls = new int[1];
        Discrete counted = Discrete.of("counted", x -> 0 * calls[0]++);
        ControlModel model = LimitsTest.mass(1, Integrator.EULER)
                .terminalCost(s -> counted.apply(s.states()[0]))
                .build(2, 0.1);
        try (Mpc mpc = new Mpc(model);
                LinearizedSolver solver =
                        model.problem().linearizedSolver(SolverKind.BUILTIN, SolverOptions.defaults())) {
            mpc.warmUp(1, 0);
            int byController = calls[0];
            solver.warmUp(model.problem().instance().fixVariable(0, 1).fixVariable(1, 0));

            assertThat(byController).isGreaterThan(500);
            assertThat(calls[0] - byController).isGreaterThan(500);
        }
    }

    @Test
    void aControllerAndItsFilterAreLeftAsTheyWere() {
        ControlModel model = LimitsTest.mass(1, Integrator.RK4).parameters(2).build(5, 0.1);
        double[][] controls = new double[2][];
        for (int run = 0; run < 2; run++) {
            ExtendedKalmanFilter filter = ExtendedKalmanFilter.builder(model, (x, p) -> new Ad[] {x[0]}, 0.1)
                    .build(new double[2], 1, 1);
            try (ModelController controller = new ModelController(filter, LimitsTest.settings(model, true))) {
                controller.step(new double[] {1.9}, Target.constant());
                if (run == 1) {
                    controller.warmUp();
                }
                controls[run] =
                        controller.step(new double[] {1.95}, Target.constant()).controls();
            }
        }

        assertThat(controls[1]).isEqualTo(controls[0]);
    }
}
