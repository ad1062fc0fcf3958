package io.tapeline.mpc.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import io.tapeline.mpc.Settings;
import io.tapeline.mpc.car.CarCommand;
import io.tapeline.mpc.car.CarController;
import io.tapeline.mpc.car.CarSettings;
import io.tapeline.mpc.car.CarState;
import io.tapeline.mpc.car.Route;
import io.tapeline.mpc.racing.RacingMpc;
import io.tapeline.mpc.racing.RacingPreset;
import java.util.function.UnaryOperator;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Cars that are not as their controllers believe. */
class ImperfectCarTest {
    private static final Route STRAIGHT = Route.open(new double[] {0, 500}, new double[2]);
    private static final UnaryOperator<Settings> REAL =
            plant -> plant.with(SimulationSettings.PLANT, Plant.DYNAMIC).with(SimulationSettings.NOISE, 0.02);

    private static double lateError(Lap<CarState, CarCommand> lap) {
        return lap.samples().stream()
                .filter(sample -> sample.distance() > 150 && sample.distance() < 400)
                .mapToDouble(sample -> Math.abs(sample.crossTrackError()))
                .max()
                .orElseThrow();
    }

    @ParameterizedTest
    @EnumSource
    void aSteeringOffsetIsCancelled(Car car) {
        UnaryOperator<Settings> skewed = plant -> plant.with(SimulationSettings.STEER_OFFSET, Math.toRadians(2));
        assertThat(lateError(car.drive(20, STRAIGHT, skewed))).isLessThan(0.02);

        try (CarController blind = car.controller(car.settings(20).with(CarSettings.ESTIMATE_STEER_OFFSET, false))) {
            assertThat(lateError(Simulation.drive(
                            blind, STRAIGHT, skewed.apply(SimulationSettings.matching(blind, STRAIGHT)), sample -> {})))
                    .isGreaterThan(0.1);
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"ROAD", "RACING"})
    void twentyMetresASecondOnAStraightIsStable(Car car) {
        Lap<CarState, CarCommand> lap = car.drive(20, STRAIGHT, REAL);

        assertThat(lap.outcome()).isEqualTo(Lap.Outcome.COMPLETED);
        assertThat(lap.maxError()).isLessThan(0.2);
    }

    @ParameterizedTest
    @EnumSource
    void eachRacingPresetIsStableAtItsTopSpeed(RacingPreset preset) {
        Route bend = Route.open(new double[] {0, 30, 60, 90, 120}, new double[] {0, 0, 3, 0, 0});
        try (RacingMpc mpc = new RacingMpc(preset.settings())) {
            Lap<CarState, CarCommand> lap =
                    Simulation.drive(mpc, bend, REAL.apply(SimulationSettings.matching(mpc, bend)), sample -> {});

            assertThat(lap.outcome()).isEqualTo(Lap.Outcome.COMPLETED);
            assertThat(lap.maxError()).isLessThan(0.3);
        }
    }
}
