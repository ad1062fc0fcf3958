package io.tapeline.mpc.kinematic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tapeline.mpc.CarCommand;
import io.tapeline.mpc.CarState;
import io.tapeline.mpc.ControlStatus;
import io.tapeline.mpc.Route;
import io.tapeline.mpc.simulation.Lap;
import io.tapeline.mpc.simulation.Simulation;
import io.tapeline.nlp.SolverKind;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class KinematicMpcTest {
    private static final Route STRAIGHT = Route.open(new double[] {0, 100}, new double[] {1, 1});
    private static final CarState START = new CarState(0, 0, 0, 20);

    private static KinematicMpc controller(SolverKind solver, String key, Object value) {
        return new KinematicMpc(KinematicSettings.defaults()
                .with(KinematicSettings.SOLVER, solver)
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

    @ParameterizedTest
    @EnumSource
    void failuresUseUpTheLastPlanThenBrakeAndThenRecover(SolverKind solver) {
        CarState absurd = new CarState(0, 1e200, 0, 20);
        try (KinematicMpc mpc = controller(solver, "N", 4)) {
            List<CarState> plan = mpc.step(START, STRAIGHT).predicted();
            for (int k = 1; k < 3; k++) {
                CarCommand command = mpc.step(absurd, STRAIGHT);
                assertThat(command.status()).isEqualTo(ControlStatus.PREVIOUS_PLAN);
                double turn = plan.get(k + 1).heading() - plan.get(k).heading();
                assertThat(command.steer())
                        .isCloseTo(turn * 2.67 / (0.1 * plan.get(k).speed()), within(1e-6));
            }
            assertThat(mpc.step(absurd, STRAIGHT).status()).isEqualTo(ControlStatus.BRAKING);
            assertThat(mpc.step(START, STRAIGHT).status()).isEqualTo(ControlStatus.SOLVED);
        }
    }

    @ParameterizedTest
    @EnumSource
    void withoutARouteTheCarBrakes(SolverKind solver) {
        try (KinematicMpc mpc = controller(solver, "N", 10)) {
            CarCommand command = mpc.step(START, Route.open(new double[] {5, 5}, new double[] {1, 1}));
            assertThat(command.reason()).isEqualTo("no_route");
            assertThat(command.accel()).isEqualTo(-1);
        }
    }

    @ParameterizedTest
    @EnumSource
    void aWarmStartGivesTheSameLapInFewerIterations(SolverKind solver) {
        Route wave = Route.open(new double[] {0, 30, 60, 90, 120}, new double[] {0, 5, -5, 5, 0});
        List<Lap> laps = new ArrayList<>();
        for (boolean warm : List.of(true, false)) {
            try (KinematicMpc mpc = controller(solver, "warm_start", warm)) {
                laps.add(Simulation.drive(mpc, wave, Simulation.defaults(), sample -> {}));
            }
        }
        assertThat(laps.get(0).rmsError()).isCloseTo(laps.get(1).rmsError(), within(1e-6));
        assertThat(iterations(laps.get(0))).isLessThan(iterations(laps.get(1)));
    }

    private static int iterations(Lap lap) {
        return lap.samples().stream()
                .mapToInt(sample -> sample.command().iterations())
                .sum();
    }
}
