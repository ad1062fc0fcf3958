package io.tapeline.mpc.kinematic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.tapeline.mpc.ControlSettings;
import io.tapeline.mpc.ControlStatus;
import io.tapeline.mpc.car.CarCommand;
import io.tapeline.mpc.car.CarSettings;
import io.tapeline.mpc.car.CarState;
import io.tapeline.mpc.car.Route;
import io.tapeline.mpc.simulation.Lap;
import io.tapeline.mpc.simulation.Simulation;
import io.tapeline.mpc.simulation.SimulationSettings;
import io.tapeline.nlp.SolverKind;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class KinematicMpcTest {
    private static final Route STRAIGHT = Route.open(new double[] {0, 100}, new double[] {1, 1});
    private static final CarState START = new CarState(0, 0, 0, 20);

    private static KinematicMpc controller(SolverKind solver, String key, Object value) {
        return new KinematicMpc(KinematicSettings.defaults()
                .with(ControlSettings.SOLVER, solver)
                .with(key, value));
    }

    @ParameterizedTest
    @EnumSource
    void twoWaypointsAreEnoughAndThePlanIsInTheWorldsFrame(SolverKind solver) {
        try (KinematicMpc mpc = controller(solver, "N", 10)) {
            CarCommand command = mpc.step(START, STRAIGHT);
            assertThat(command.status()).isEqualTo(ControlStatus.SOLVED);
            assertThat(command.steer()).isPositive();
            assertThat(command.predicted().get(0).x()).isCloseTo(2, within(1e-12));
            assertThat(command.predicted().get(9).y()).isCloseTo(1, within(0.05));
        }
    }

    @ParameterizedTest
    @EnumSource
    void aSolveOutOfTimeStillBrakes(SolverKind solver) {
        try (KinematicMpc mpc = controller(solver, "time_limit", 1e-9)) {
            assertThat(mpc.step(START, STRAIGHT))
                    .extracting(CarCommand::status, CarCommand::reason, CarCommand::steer, CarCommand::accel)
                    .containsExactly(ControlStatus.BRAKING, "time_limit", 0.0, -1.0);
            // The command in flight leaves 0.05 m/s, and the next must not reverse the car.
            assertThat(mpc.step(new CarState(0, 0, 0, 0.15), STRAIGHT).accel()).isCloseTo(-0.5, within(1e-12));
        }
    }

    @Test
    void aSpeedProfileSlowsTheCarForBends() {
        Route hook = Route.open(
                new double[] {0, 50, 100, 150, 170, 180, 170, 150, 100, 50},
                new double[] {0, 0, 0, 0, 5, 20, 35, 40, 40, 40});
        try (KinematicMpc mpc = new KinematicMpc(KinematicSettings.defaults()
                .with(CarSettings.MAX_LATERAL_ACCEL, 3.0)
                .with(KinematicSettings.MAX_ACCEL, 3.0))) {
            Lap<CarState, CarCommand> lap =
                    Simulation.drive(mpc, hook, SimulationSettings.matching(mpc, hook), sample -> {});
            assertThat(lap.outcome()).isEqualTo(Lap.Outcome.COMPLETED);
            assertThat(lap.samples().get(0).state().speed()).isEqualTo(20);
            assertThat(lap.samples().stream()
                            .mapToDouble(s -> Math.abs(
                                    Math.pow(s.state().speed(), 2) * s.state().steer() / 2.67))
                            .max()
                            .orElseThrow())
                    .isCloseTo(3, withinPercentage(15));
        }
    }

    @ParameterizedTest
    @EnumSource
    void withoutARouteTheCarBrakes(SolverKind solver) {
        try (KinematicMpc mpc = controller(solver, "N", 10)) {
            CarCommand command = mpc.step(START, Route.open(new double[] {5, 5}, new double[] {1, 1}));
            assertThat(command.reason()).isEqualTo("no_path");
            assertThat(command.accel()).isEqualTo(-1);
        }
    }

    @ParameterizedTest
    @EnumSource
    void aWarmStartGivesTheSameLapInFewerIterations(SolverKind solver) {
        Route wave = Route.open(new double[] {0, 30, 60, 90, 120}, new double[] {0, 5, -5, 5, 0});
        List<Lap<?, ?>> laps = new ArrayList<>();
        for (boolean warm : List.of(true, false)) {
            try (KinematicMpc mpc = controller(solver, "use_warmstarting", warm)) {
                laps.add(Simulation.drive(mpc, wave, SimulationSettings.matching(mpc, wave), sample -> {}));
            }
        }
        assertThat(laps.get(0).rmsError()).isCloseTo(laps.get(1).rmsError(), within(1e-6));
        assertThat(iterations(laps.get(0))).isLessThan(iterations(laps.get(1)));
    }

    private static int iterations(Lap<?, ?> lap) {
        return lap.samples().stream()
                .mapToInt(sample -> sample.command().iterations())
                .sum();
    }
}
