package io.tapeline.mpc.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tapeline.mpc.car.CarCommand;
import io.tapeline.mpc.car.CarController;
import io.tapeline.mpc.car.CarState;
import io.tapeline.mpc.car.Route;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Routes that pass close to themselves, and are sent anew at each step. */
class KeepingPlaceTest {
    private static Route through(List<double[]> points) {
        return Route.open(
                points.stream().mapToDouble(p -> p[0]).toArray(),
                points.stream().mapToDouble(p -> p[1]).toArray());
    }

    /** Out along y = 0, and back along y = 3. A point's index is about its s. */
    private static List<double[]> outAndBack() {
        return IntStream.range(0, 125)
                .mapToObj(i -> i <= 60
                        ? new double[] {i, 0}
                        : i < 65
                                ? new double[] {
                                    60 + 1.5 * Math.sin((i - 60) * Math.PI / 5),
                                    1.5 - 1.5 * Math.cos((i - 60) * Math.PI / 5)
                                }
                                : new double[] {125 - i, 3})
                .toList();
    }

    /** In along x, twice round a circle to the right, twice round one to the left, and out. */
    private static List<double[]> skidpad() {
        return IntStream.rangeClosed(-15, 4 * 57 + 20)
                .mapToObj(i -> {
                    double angle = 2 * Math.PI * i / 57;
                    return i < 0 || i > 4 * 57
                            ? new double[] {i < 0 ? i : i - 4 * 57, 0}
                            : new double[] {
                                9.125 * Math.sin(angle), (i < 2 * 57 ? -9.125 : 9.125) * (1 - Math.cos(angle))
                            };
                })
                .toList();
    }

    @ParameterizedTest
    @EnumSource
    void aCarThatDriftsTowardTheWayBackStaysOnTheWayOut(Car car) {
        List<double[]> points = outAndBack();
        try (CarController controller = car.controller(car.settings(5))) {
            for (double x = 0; x < 57; x += 0.5) {
                Route sent = through(points.subList(x < 30 ? 0 : (int) x - 3, points.size()));
                CarCommand command = controller.step(new CarState(x, Math.min(1.8, x / 10), 0, 5), sent);

                assertThat(Math.cos(command.reference().get(0).heading()))
                        .as("at x = %s", x)
                        .isPositive();
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"KINEMATIC, whole", "KINEMATIC, extended", "KINEMATIC, window", "KINEMATIC, trimmed", "RACING, trimmed"
    })
    void aSkidpadIsDrivenWhole(Car car, String sending) {
        List<double[]> points = skidpad();
        Route truth = through(points);
        try (CarController controller = car.controller(car.settings(6))) {
            List<CarState> states = car.drive(controller, truth, plant -> plant, 100, (s, state) -> {
                int at = (int) (s / 1.005);
                int from = sending.equals("window") ? at - 2 : sending.equals("trimmed") ? at / 70 * 70 - 2 : 0;
                int to = sending.equals("window") || sending.equals("extended") ? at + 30 : points.size();
                return through(points.subList(Math.max(0, from), Math.min(points.size(), to)));
            });

            assertThat(states.stream().mapToDouble(CarState::heading).min().orElseThrow())
                    .isCloseTo(-4 * Math.PI, within(0.3));
            assertThat(states.get(states.size() - 1).heading()).isCloseTo(0, within(0.1));
            assertThat(states.get(states.size() - 1).x()).isGreaterThan(8);
        }
    }

    @ParameterizedTest
    @EnumSource
    void aRouteThatIsReplacedByTheNextLaneIsFollowed(Car car) {
        Route first = Route.open(new double[] {0, 300}, new double[2]);
        Route second = Route.open(new double[] {-50, 300}, new double[] {3, 3});
        try (CarController controller = car.controller(car.settings(8))) {
            List<CarState> states =
                    car.drive(controller, first, plant -> plant, 12, (s, state) -> s < 20 ? first : second);

            assertThat(states.get(states.size() - 1).y()).isCloseTo(3, within(0.02));
        }
    }
}
