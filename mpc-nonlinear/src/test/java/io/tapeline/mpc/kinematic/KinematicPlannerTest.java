package io.tapeline.mpc.kinematic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tapeline.mpc.ControlStatus;
import io.tapeline.mpc.car.CarCommand;
import io.tapeline.mpc.car.CarSettings;
import io.tapeline.mpc.car.CarState;
import io.tapeline.mpc.car.Route;
import io.tapeline.mpc.driving.CommandsInFlight;
import io.tapeline.mpc.driving.KinematicMotion;
import io.tapeline.nlp.Result;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class KinematicPlannerTest {
    @ParameterizedTest
    @CsvSource({"CONSISTENT,0.800333", "CLASSIC,1.199667"})
    void theSignOfTheHeadingTermIsASetting(CteModel model, double nextCte) {
        try (KinematicPlanner planner =
                new KinematicPlanner(KinematicSettings.defaults().with(KinematicSettings.CTE_MODEL, model))) {
            Result result = planner.plan(new double[] {0, 0, 0.1, 20, 1, 0.1}, new double[] {1, 0, 0, 0})
                    .result();
            assertThat(result.variable(planner.model().problem().stateIndex(1, KinematicModel.CTE)))
                    .isCloseTo(nextCte, within(1e-6));
        }
    }

    @Test
    void latencyMovesTheCarAlongTheExactArc() {
        CommandsInFlight inFlight = inFlight(0.1);
        inFlight.send(command(0.1, 0), 0);
        CarState car = inFlight.predict(new CarState(0, 0, 0, 20));
        assertThat(new double[] {car.x(), car.y(), car.heading()})
                .containsExactly(new double[] {1.998130, 0.074871, 0.074906}, within(1e-6));
    }

    @Test
    void aLongLatencyUsesEveryCommandInFlight() {
        CommandsInFlight inFlight = inFlight(0.25);
        DoubleStream.of(100, 10, 1, 0.1).forEach(accel -> inFlight.send(command(0, accel), 0));
        assertThat(inFlight.predict(new CarState(0, 0, 0, 0)).speed()).isCloseTo(0.5 + 0.1 + 0.01, within(1e-12));
    }

    @Test
    void theHeadingErrorIsWrapped() {
        Route route = Route.open(new double[] {0, 50 * Math.cos(6.2)}, new double[] {0, 50 * Math.sin(6.2)});
        LocalPath path = new PathFitter(KinematicSettings.defaults()).fit(new CarState(0, 0, 0.1, 20), route, 0);
        assertThat(path.state()[KinematicModel.EPSI]).isCloseTo(0.183185, within(1e-6));
    }

    @Test
    void aHalfCircleIsFittedWhereItIsAFunction() {
        double[] x = IntStream.rangeClosed(-1, 5)
                .mapToDouble(i -> 10 * Math.sin(i * Math.PI / 5))
                .toArray();
        double[] y = IntStream.rangeClosed(-1, 5)
                .mapToDouble(i -> 10 - 10 * Math.cos(i * Math.PI / 5))
                .toArray();
        LocalPath path = new PathFitter(KinematicSettings.defaults())
                .fit(new CarState(0, 0, 0, 30), Route.open(x, y), Math.hypot(x[0], y[0]));
        for (double ahead = 0; ahead < 6; ahead++) {
            CarState point = path.onCubic(ahead, 0);
            assertThat(Math.hypot(point.x(), point.y() - 10)).isCloseTo(10, within(0.15));
        }
    }

    private static CommandsInFlight inFlight(double latency) {
        return new CommandsInFlight(
                KinematicSettings.defaults().with(CarSettings.LATENCY, latency), KinematicMotion.kinematic(2.67));
    }

    private static CarCommand command(double steer, double accel) {
        return new CarCommand(steer, OptionalDouble.empty(), accel, ControlStatus.SOLVED, "", 0, List.of(), List.of());
    }
}
