package io.tapeline.mpc;

import static io.tapeline.ad.AdMath.pow;
import static io.tapeline.ad.AdMath.sqrt;
import static io.tapeline.ad.AdMath.sum;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import io.tapeline.ad.Ad;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.filter.DefaultMeasurementModel;
import org.apache.commons.math3.filter.DefaultProcessModel;
import org.apache.commons.math3.filter.KalmanFilter;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A user's model as a controller: with a filter, against another plant, and in a report. */
class OwnModelTest {
    /** A mass that is pushed by its control and by an unknown force. */
    private static final ControlModel MASS = ControlModel.continuous(
                    2, 1, Integrator.RK4, 1, s -> new Ad[] {s.states()[1], s.controls()[0].plus(s.parameters()[0])})
            .parameters(0)
            .stageParameters(0)
            .cost(s -> sum(
                    pow(s.states()[0].minus(s.stageParameters()[0]), 2).times(30),
                    pow(s.states()[1], 2),
                    pow(s.controls()[0].plus(s.parameters()[0]), 2).times(0.05)))
            .controlBounds(0, -5, 5)
            .stateBounds(0, -10, 10)
            .build(20, 0.1);

    private static final Settings SETTINGS = ControlSettings.defaults(10);

    private static ExtendedKalmanFilter filter() {
        return ExtendedKalmanFilter.builder(MASS, (x, p) -> new Ad[] {x[0]}, 0.01)
                .processNoise(0.001, 0.02)
                .disturbance(0, 2, 0.05)
                .build(new double[2], 1);
    }

    private static double lastingError(History history) {
        return Math.abs(IntStream.range(history.size() / 2, history.size())
                .mapToDouble(k -> history.state(k)[0] - 1)
                .average()
                .orElseThrow());
    }

    @Test
    void onALinearModelTheFilterIsKalmans() {
        RealMatrix a = MatrixUtils.createRealMatrix(new double[][] {{1, 0.1, 0.005}, {0, 1, 0.1}, {0, 0, 1}});
        RealMatrix b = MatrixUtils.createColumnRealMatrix(new double[] {0.005, 0.1, 0});
        KalmanFilter expected = new KalmanFilter(
                new DefaultProcessModel(
                        a,
                        b,
                        MatrixUtils.createRealDiagonalMatrix(new double[] {1e-7, 4e-5, 2.5e-4}),
                        new ArrayRealVector(3),
                        MatrixUtils.createRealDiagonalMatrix(new double[] {1, 1, 4})),
                new DefaultMeasurementModel(new double[][] {{1, 0, 0}}, new double[][] {{1e-4}}));
        ExtendedKalmanFilter filter = filter();
        Random random = new Random(1);
        for (int step = 0; step < 30; step++) {
            double[] controls = {random.nextGaussian()};
            double measured = step % 5 == 2 ? Double.NaN : random.nextGaussian();
            expected.predict(controls);
            filter.predict(controls, 0.1);
            if (!Double.isNaN(measured)) {
                expected.correct(new double[] {measured});
            }
            filter.update(measured);

            assertThat(new double[] {filter.state()[0], filter.state()[1], filter.parameters()[0]})
                    .containsExactly(expected.getStateEstimation(), within(1e-8));
            assertThat(filter.covariance()[2]).containsExactly(expected.getErrorCovariance()[2], within(1e-8));
        }
    }

    @Test
    void aBadMeasurementLeavesTheEstimateAsItWas() {
        ExtendedKalmanFilter filter = filter();

        assertThatIllegalArgumentException()
                .isThrownBy(() -> filter.update(Double.POSITIVE_INFINITY))
                .withMessageContaining("Infinity");
        assertThat(filter.state()).containsExactly(0, 0);
    }

    @Test
    void theFilterCancelsAConstantForceThatLeavesAnErrorWithoutIt() {
        ModelSimulation pushed = new ModelSimulation(MASS, 0, 0).parameters(2).noise(0.01);
        try (ModelController plain = new ModelController(MASS, SETTINGS);
                ModelController filtered = new ModelController(filter(), SETTINGS)) {
            assertThat(lastingError(pushed.run(plain, Target.constant(1), 20))).isGreaterThan(0.05);
            assertThat(lastingError(pushed.run(filtered, Target.constant(1), 20)))
                    .isLessThan(0.005);
        }
    }

    /** With its delay known, the controller repeats the undelayed run that much later. */
    @ParameterizedTest
    @CsvSource({"0.3, false", "0.25, false", "0.25, true"})
    void aKnownDelayChangesNoCommand(double delay, boolean filters) {
        try (ModelController prompt = new ModelController(MASS, SETTINGS);
                ModelController late =
                        filters ? new ModelController(filter(), SETTINGS) : new ModelController(MASS, SETTINGS)) {
            late.setLatency(delay);
            History expected = new ModelSimulation(MASS, 0, 0).run(prompt, Target.constant(1), 3);
            History history = new ModelSimulation(MASS, 0, 0).delay(delay).run(late, Target.constant(1), 3);

            IntStream.range(0, 30)
                    .forEach(k -> assertThat(history.controls(k)).containsExactly(expected.controls(k), within(1e-4)));
            assertThat(history.state(3)[1]).isCloseTo(5 * (0.3 - delay), within(1e-6));
        }
    }

    @Test
    void theReportShowsLimitsAndKeepsNamesAsText(@TempDir Path folder) throws IOException {
        try (ModelController controller = new ModelController(MASS, SETTINGS)) {
            History history = new ModelSimulation(MASS, 9.9, 4).run(controller, Target.constant(1), 5);
            history.writeReport(folder.resolve("run.html"), "<script>%s", "x & y", "v", "u");

            assertThat(Files.readString(folder.resolve("run.html")))
                    .contains(
                            "&lt;script&gt;%s",
                            "x &amp; y<span>exceeds a limit by", "ended with infeasible", "stroke-dasharray")
                    .doesNotContain("<script>");
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> history.writeReport(folder.resolve("other.html"), "", "x"))
                    .withMessageContaining("1 names for 2 states");
            assertThat(folder.toFile().list()).containsExactly("run.html");
        }
    }

    @Test
    void aSensorThatHasGoneSilentBrakes() {
        try (ModelController controller = new ModelController(filter(), SETTINGS)) {
            List<String> reasons = DoubleStream.of(
                            0, Double.NaN, Double.NaN, Double.NaN, Double.NaN, Double.NaN, Double.NaN, 0)
                    .mapToObj(x -> controller
                            .step(new double[] {x}, Target.constant(1))
                            .reason())
                    .toList();

            assertThat(reasons.subList(5, 8)).containsExactly("solved", "stale_state", "solved");
        }
    }

    @Test
    void anEstimateOutsideTheModelsDomainIsBroughtBack() {
        ControlModel tank = ControlModel.continuous(
                        1, 1, Integrator.RK4, 1, s -> new Ad[] {s.controls()[0].minus(sqrt(s.states()[0]))})
                .cost(s -> pow(s.states()[0].minus(1), 2))
                .controlBounds(0, 0, 2)
                .controlGuess(1)
                .build(5, 0.1);
        try (ModelController controller = new ModelController(
                ExtendedKalmanFilter.builder(tank, (x, p) -> x, 0.01).build(new double[] {0.1}, 1), SETTINGS)) {
            assertThat(controller.step(new double[] {-0.02}, Target.constant()).status())
                    .isEqualTo(ControlStatus.BRAKING);
            assertThat(controller.step(new double[] {0.05}, Target.constant()).status())
                    .isEqualTo(ControlStatus.SOLVED);
        }
    }
}
