package io.tapeline.mpc.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tapeline.mpc.ControlStatus;
import io.tapeline.mpc.Settings;
import io.tapeline.mpc.car.CarCommand;
import io.tapeline.mpc.car.CarController;
import io.tapeline.mpc.car.CarState;
import io.tapeline.mpc.car.Route;
import io.tapeline.mpc.kinematic.KinematicMpc;
import io.tapeline.mpc.kinematic.KinematicSettings;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class StandAndJoinTest {
    private static final Route STRAIGHT = Route.open(new double[] {0, 120}, new double[2]);
    private static final Route LONG = Route.open(new double[] {0, 500}, new double[2]);

    private static UnaryOperator<Settings> start(double speed, double left, double heading) {
        return plant -> plant.with(SimulationSettings.START_SPEED, speed)
                .with(SimulationSettings.START_ALONG, 30.0)
                .with(SimulationSettings.START_LEFT, left)
                .with(SimulationSettings.START_HEADING, heading);
    }

    @ParameterizedTest
    @EnumSource
    void speedZeroMeansStanding(Car car) {
        try (CarController controller = car.controller(car.settings(8))) {
            controller.setSpeed(0);
            List<CarState> states = car.drive(controller, LONG, start(0, 0.3, 0.01), 20, (s, state) -> LONG);

            assertThat(states)
                    .allMatch(state -> Math.hypot(state.x() - 30, state.y() - 0.3) < 0.01 && state.steer() == 0);
        }
    }

    @ParameterizedTest
    @EnumSource
    void aCarThatIsToldToStandBrakesOnItsRouteAndNeverReverses(Car car) {
        try (CarController controller = car.controller(car.settings(0))) {
            List<CarState> states = car.drive(controller, LONG, start(8, 0.3, 0.05), 12, (s, state) -> LONG);

            assertThat(states).allMatch(state -> state.speed() > -1e-9 && Math.abs(state.y()) < 0.6);
            assertThat(states.get(states.size() - 1).speed()).isCloseTo(0, within(1e-6));
        }
    }

    @ParameterizedTest
    @EnumSource
    void fromRestAtAnyHeadingItJoinsGoingForwards(Car car) {
        Random random = new Random(1);
        for (int i = 0; i < Integer.getInteger("tapeline.starts", car == Car.RACING ? 6 : 24); i++) {
            double left = i == 0 ? 0 : random.nextDouble(-5, 5) / (i % 3 == 0 ? 5 : 1);
            double heading = i == 0 ? 2.5 : random.nextDouble(-Math.PI, Math.PI) / (1 + i % 2 * 4);
            Lap<CarState, CarCommand> lap = car.drive(8, STRAIGHT, start(0, left, heading));

            String which = "from " + left + " m and " + heading + " rad";
            assertThat(lap.outcome()).as(which).isEqualTo(Lap.Outcome.COMPLETED);
            assertThat(lap.samples().stream()
                            .filter(sample -> sample.state().speed() < -1e-6
                                    || !sample.command().reason().equals("solved"))
                            .findFirst())
                    .as(which)
                    .isEmpty();
            assertThat(lap.samples().stream()
                            .filter(sample -> sample.distance() > 90)
                            .mapToDouble(sample -> Math.abs(sample.crossTrackError()))
                            .max()
                            .orElseThrow())
                    .as(which)
                    .isLessThan(0.05);
        }
    }

    @ParameterizedTest
    @EnumSource
    void aCarThatIsHeldSaysThatItMakesNoProgress(Car car) {
        try (CarController controller = car.controller(car.settings(8))) {
            List<String> reasons = Stream.generate(() ->
                            controller.step(new CarState(0, 0.2, 0, 0), LONG).reason())
                    .limit(Math.round(5 / controller.period()))
                    .distinct()
                    .toList();

            assertThat(reasons).containsExactly("solved", "no_progress");
            assertThat(controller.step(new CarState(1, 0.2, 0, 1), LONG).reason())
                    .isEqualTo("solved");
        }
    }

    @Test
    void aCarThatCannotTurnBrakesAndSaysSo() {
        try (CarController controller =
                new KinematicMpc(KinematicSettings.defaults().with(KinematicSettings.MAX_STEER, 0.0))) {
            assertThat(controller.step(new CarState(30, 0, 2.5, 0), LONG))
                    .extracting(CarCommand::status, CarCommand::reason)
                    .containsExactly(ControlStatus.BRAKING, "no_progress");
        }
    }
}
