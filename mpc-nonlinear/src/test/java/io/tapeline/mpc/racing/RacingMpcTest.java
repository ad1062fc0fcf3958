package io.tapeline.mpc.racing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.tapeline.mpc.ControlSettings;
import io.tapeline.mpc.ControlStatus;
import io.tapeline.mpc.Settings;
import io.tapeline.mpc.car.CarCommand;
import io.tapeline.mpc.car.CarSettings;
import io.tapeline.mpc.car.CarState;
import io.tapeline.mpc.car.Route;
import io.tapeline.mpc.simulation.Lap;
import io.tapeline.mpc.simulation.Sample;
import io.tapeline.mpc.simulation.Simulation;
import io.tapeline.mpc.simulation.SimulationSettings;
import io.tapeline.nlp.SolverKind;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class RacingMpcTest {
    private static final Settings DEFAULTS = RacingSettings.defaults();
    private static final Route STRAIGHT = Route.open(new double[] {0, 500}, new double[2]);
    /** It heads west, so its heading wraps. */
    private static final Route WAVE = Route.open(new double[] {0, -10, -20, -30, -40}, new double[] {0, 2, -2, 2, 0});

    private static Lap<CarState, CarCommand> drive(Settings settings, Route route, double startSpeed) {
        try (RacingMpc mpc = new RacingMpc(settings)) {
            Lap<CarState, CarCommand> lap = Simulation.drive(
                    mpc,
                    route,
                    SimulationSettings.matching(mpc, route).with(SimulationSettings.START_SPEED, startSpeed),
                    sample -> {});
            assertThat(lap.outcome()).isEqualTo(Lap.Outcome.COMPLETED);
            assertThat(lap.failedSolves()).isZero();
            return lap;
        }
    }

    @ParameterizedTest
    @EnumSource
    void drivesFromRestToRestWithinTheJerkLimits(SolverKind solver) {
        Settings settings = DEFAULTS.with(RacingSettings.JERK_LIMITS, true)
                .with(ControlSettings.SOLVER, solver)
                .with(ControlSettings.RUNTIME_FREQUENCY, 50.0);
        Lap<CarState, CarCommand> lap = drive(settings, WAVE, 0);
        double accel = 0;
        for (Sample<CarState, CarCommand> sample : lap.samples()) {
            assertThat(sample.command().accel())
                    .isCloseTo(accel, within(10.0 / 50 + 1e-9))
                    .isBetween(-5.0, 3.0);
            accel = sample.command().accel();
        }
        assertThat(lap.maxError()).isLessThan(0.1);
        assertThat(lap.samples().get(lap.samples().size() - 1).state().speed()).isLessThan(1);
    }

    @ParameterizedTest
    @CsvSource({"integrator,midpoint", "p_from_riccati,true", "use_warmstarting,false"})
    void everyOptionFollowsATimedRoute(String key, String value) {
        Lap<CarState, CarCommand> lap =
                drive(DEFAULTS.with(key, value), WAVE.withTimes(new double[] {0, 2, 4, 7, 10}), 5);
        assertThat(lap.maxError()).isLessThan(0.05);
        assertThat(lap.samples().get(700).state().x()).isCloseTo(-30, within(0.6));
    }

    @Test
    void stopsAtTheEndOfARouteWhoseSpeedsDoNot() {
        Route rushing = Route.open(new double[] {0, 100}, new double[2]).withSpeeds(new double[] {15, 15});
        List<Sample<CarState, CarCommand>> samples =
                drive(RacingPreset.OVAL.settings(), rushing, 15).samples();
        assertThat(samples.get(samples.size() - 1).state().speed()).isLessThan(1);
    }

    @Test
    void noiseAtRestDoesNotMakeBrakingAccelerate() {
        try (RacingMpc mpc = new RacingMpc(DEFAULTS)) {
            assertThat(mpc.brake(new CarState(0, 0, 0, -0.03), "stop").accel()).isZero();
        }
    }

    @Test
    void aKnownLatencyCostsLittle() {
        assertThat(drive(DEFAULTS.with(CarSettings.LATENCY, 0.125), WAVE, 4).maxError())
                .isLessThan(0.1);
    }

    @Test
    void aHeadingThatWrapsChangesNothing() {
        try (RacingMpc mpc = new RacingMpc(DEFAULTS)) {
            CarCommand first = mpc.step(new CarState(-12, 1.5, 3.4, 5), WAVE);
            CarCommand second = mpc.step(new CarState(-12, 1.5, 3.4 - 2 * Math.PI, 5), WAVE);
            assertThat(second.accel()).isCloseTo(first.accel(), within(1e-5));
            assertThat(second.steer()).isCloseTo(first.steer(), within(1e-6));
        }
    }

    @Test
    void aCarBeyondItsLimitsIsBroughtBack() {
        try (RacingMpc mpc = new RacingMpc(DEFAULTS)) {
            CarCommand command = mpc.step(new CarState(0, 0, 0, 14, 0.8), STRAIGHT);
            assertThat(command.status()).isEqualTo(ControlStatus.SOLVED);
            assertThat(command.accel()).isCloseTo(-5, within(0.02));
            assertThat(command.steerRate().orElseThrow()).isCloseTo(-0.5, within(0.02));
        }
    }

    /** The Riccati weight stands for all the steps that the horizon leaves out. */
    @Test
    void withTheRiccatiWeightOneStepCostsWhatManyDo() {
        Settings settings = DEFAULTS.with(RacingSettings.R, List.of(0.1, 0.5))
                .with(CarSettings.V_REF, 6.0)
                .with(ControlSettings.TOLERANCE, 1e-12);
        double many = cost(settings.with(RacingSettings.N, 200));
        assertThat(cost(settings.with(RacingSettings.N, 1).with(RacingSettings.P_FROM_RICCATI, true)))
                .isCloseTo(many, withinPercentage(0.1));
    }

    private static double cost(Settings settings) {
        double heading = 2;
        List<CarState> reference = IntStream.rangeClosed(1, settings.get(RacingSettings.N))
                .mapToObj(k -> new CarState(0.6 * k * Math.cos(heading), 0.6 * k * Math.sin(heading), heading, 6))
                .toList();
        try (RacingPlanner planner = new RacingPlanner(settings)) {
            return planner.plan(new CarState(0.01, 0.003, heading + 0.002, 6.01), reference)
                    .result()
                    .objective();
        }
    }
}
