package io.tapeline.mpc.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.tapeline.mpc.ControlSettings;
import io.tapeline.mpc.ControlStatus;
import io.tapeline.mpc.Settings;
import io.tapeline.mpc.car.CarCommand;
import io.tapeline.mpc.car.CarController;
import io.tapeline.mpc.car.CarState;
import io.tapeline.mpc.car.Route;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SimulationTest {
    private static final Route STRAIGHT = Route.open(new double[] {0, 1000}, new double[2]);

    private record Constant(double steer, List<CarState> seen) implements CarController {
        @Override
        public CarCommand step(CarState car, Route route) {
            seen.add(car);
            return brake(car, "");
        }

        @Override
        public CarCommand brake(CarState state, String reason) {
            return new CarCommand(
                    steer, OptionalDouble.empty(), 0, ControlStatus.SOLVED, "solved", 0, List.of(), List.of());
        }

        @Override
        public Settings settings() {
            return ControlSettings.defaults(10);
        }

        @Override
        public double referenceSpeed(Route route, double s) {
            return 20;
        }

        @Override
        public void setSpeed(double speed) {}

        @Override
        public void warmUp() {}

        @Override
        public void close() {}
    }

    private static Lap<CarState, CarCommand> drive(Constant controller, Route route, UnaryOperator<Settings> change) {
        return Simulation.drive(
                controller, route, change.apply(SimulationSettings.matching(controller, route)), sample -> {});
    }

    private static Constant steering(double angle) {
        return new Constant(angle, new ArrayList<>());
    }

    @Test
    void aCommandActsOneLatencyLateAndBendsTheCarOntoItsCircle() {
        var lap = drive(steering(0.1), STRAIGHT, plant -> plant.with(SimulationSettings.LATENCY, 0.25));
        assertThat(lap.outcome()).isEqualTo(Lap.Outcome.LEFT_TRACK);
        for (var sample : lap.samples()) {
            double angle = Math.max(0, sample.time() - 0.25) * 20 / 26.7;
            assertThat(sample.crossTrackError()).isCloseTo(-26.7 * (1 - Math.cos(angle)), within(1e-8));
        }
    }

    @Test
    void aCarThatStandsStillHasStalled() {
        assertThat(drive(steering(0), STRAIGHT, plant -> plant.with(SimulationSettings.START_SPEED, 0.0))
                        .outcome())
                .isEqualTo(Lap.Outcome.STALLED);
    }

    @ParameterizedTest
    @CsvSource({"0.001,1", "-0.001,8"})
    void theWidthOnEachSideDecidesWhenTheCarHasLeft(double steer, double width) {
        var lap = drive(steering(steer), STRAIGHT.withWidths(new double[] {1, 1}, new double[] {8, 8}), plant -> plant);
        assertThat(lap.outcome()).isEqualTo(Lap.Outcome.LEFT_TRACK);
        assertThat(lap.maxError()).isBetween(width, width + 0.2);
    }

    /** In a gentle turn, steer = r L / v + (v r / g) (1 / C_front − 1 / C_rear). A hard one is held to μ g. */
    @Test
    void theDynamicCarUndersteersAndSlides() {
        UnaryOperator<Settings> dynamic =
                plant -> plant.with(SimulationSettings.PLANT, Plant.DYNAMIC).with(SimulationSettings.MAX_ERROR, 1000.0);
        var gentle = drive(steering(0.002), STRAIGHT, dynamic).samples();
        assertThat(10
                        * (gentle.get(31).state().heading()
                                - gentle.get(30).state().heading()))
                .isCloseTo(0.002 / (2.67 / 20 + 20 / 9.81 * (1 / 20.0 - 1 / 24.0)), withinPercentage(0.1));
        assertThat(gentle.get(1).state().steer()).isCloseTo(0.002 * (1 - Math.exp(-2)), within(1e-9));

        var hard = drive(steering(0.4), STRAIGHT, dynamic).samples();
        double largest = IntStream.range(1, 30)
                .mapToDouble(i -> {
                    CarState a = hard.get(i - 1).state();
                    CarState b = hard.get(i).state();
                    CarState c = hard.get(i + 1).state();
                    return Math.hypot(a.x() - 2 * b.x() + c.x(), a.y() - 2 * b.y() + c.y()) / 0.01;
                })
                .max()
                .orElseThrow();
        assertThat(largest).isBetween(0.9 * 1.1 * 9.81, 1.1 * 9.81);
    }

    @Test
    void noiseHasItsSizeAndFollowsItsSeed() {
        List<List<CarState>> runs = IntStream.of(1, 1, 2)
                .mapToObj(seed -> {
                    Constant controller = steering(0);
                    drive(
                            controller,
                            STRAIGHT,
                            plant -> plant.with(SimulationSettings.NOISE, 0.3).with(SimulationSettings.SEED, seed));
                    return controller.seen;
                })
                .toList();
        assertThat(runs.get(0)).isEqualTo(runs.get(1)).isNotEqualTo(runs.get(2));
        assertThat(Math.sqrt(runs.get(0).stream()
                        .mapToDouble(car -> car.y() * car.y())
                        .average()
                        .orElseThrow()))
                .isCloseTo(0.3, withinPercentage(10));
    }
}
