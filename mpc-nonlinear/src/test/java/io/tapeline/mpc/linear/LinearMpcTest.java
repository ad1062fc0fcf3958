package io.tapeline.mpc.linear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tapeline.ad.Ad;
import io.tapeline.mpc.ControlSettings;
import io.tapeline.mpc.Settings;
import io.tapeline.mpc.simulation.Lap;
import io.tapeline.mpc.simulation.Simulation;
import io.tapeline.mpc.simulation.SimulationSettings;
import io.tapeline.mpc.support.RungeKutta;
import io.tapeline.nlp.SolverKind;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LinearMpcTest {
    private static final Settings DEFAULTS = UnderwaterRobot.defaults();
    private static final Vehicle ROBOT = new UnderwaterRobot(DEFAULTS);
    private static final PosePath SURVEY = UnderwaterRobot.surveyPath();

    @ParameterizedTest
    @CsvSource({"LTI,BUILTIN", "LTV,BUILTIN", "LTI,IPOPT", "LTV,IPOPT"})
    void matchesTheCondensedQp(Linearization linearization, SolverKind solver) {
        Settings settings = DEFAULTS.with(LinearSettings.LINEARIZATION, linearization)
                .with(ControlSettings.SOLVER, solver)
                .with(ControlSettings.TOLERANCE, 1e-11)
                .with(LinearSettings.N, 8)
                .with(LinearSettings.TIME_HORIZON, 4.0)
                .with(
                        LinearSettings.P,
                        DEFAULTS.get(LinearSettings.Q).stream()
                                .map(weight -> 3 * weight + 1)
                                .toList());
        Random random = new Random(3);
        for (double s : new double[] {28, 59, 75, 91, SURVEY.length() - 2}) {
            try (LinearMpc mpc = new LinearMpc(ROBOT, settings)) {
                double[] last = new double[4];
                for (int call = 0; call < 2; call++) { // cold, then warm
                    double[] state = ROBOT.referenceState(SURVEY.pose(s), 0.9);
                    Arrays.setAll(state, i -> state[i] + (i < 3 ? 0.6 : 0.1) * (random.nextDouble() - 0.5));
                    state[12] = 0.299; // at its bound, nearly
                    VehicleCommand command = mpc.step(state, SURVEY);
                    double speed = command.reference().get(0)[6];
                    double[] expected = new CondensedQp(ROBOT, settings, 0.5 * speed)
                            .solve(state, last, command.reference(), ROBOT.referenceInputs(speed));
                    assertThat(CondensedQp.join(
                                    command.inputs(), command.predicted().get(8)))
                            .as("at %s", s)
                            .containsExactly(expected, within(1e-6));
                    last = command.inputs();
                }
            }
        }
    }

    @Test
    void theReferenceIsUnwrappedAndShrinksWithWhatIsLeft() {
        PosePath turning = PosePath.of(List.of(new Pose(0, 0, 0, 0, 0, 3), new Pose(-5, 0, 0, 0, 0, -3)));
        Reference reference =
                Reference.of(ROBOT, DEFAULTS, ROBOT.referenceState(new Pose(0, 0, 0, 0, 0, -3.1), 1), turning, 0);
        double[] second = reference.states().get(1);
        assertThat(new double[] {
                    reference.timeStep(),
                    second[0],
                    second[6],
                    reference.states().get(0)[5],
                    reference.states().get(20)[5]
                })
                .containsExactly(new double[] {0.25, -0.25, 0.5, 3 - 2 * Math.PI, -3}, within(1e-12));
    }

    @ParameterizedTest
    @CsvSource({"LTI,false", "LTV,true"})
    void theRobotSurveysAndComesToRest(Linearization linearization, boolean buoyancy) {
        Settings settings = DEFAULTS.with(LinearSettings.LINEARIZATION, linearization)
                .with(UnderwaterRobot.BUOYANCY_CONTROL, buoyancy);
        try (LinearMpc mpc = new LinearMpc(new UnderwaterRobot(settings), settings)) {
            Lap<double[], VehicleCommand> lap =
                    Simulation.drive(mpc, SURVEY, SimulationSettings.matching(mpc), sample -> {});
            assertThat(lap.outcome()).isEqualTo(Lap.Outcome.COMPLETED);
            assertThat(lap.failedSolves()).isZero();
            assertThat(lap.rmsError()).isLessThan(0.1);
            double[] end = lap.samples().get(lap.samples().size() - 1).state();
            assertThat(ROBOT.pose(end).distanceTo(SURVEY.pose(SURVEY.length()))).isLessThan(0.5);
            assertThat(end[5]).as("yaw").isCloseTo(3 * Math.PI, within(0.1));
            assertThat(Arrays.copyOfRange(end, 6, 12)).containsExactly(new double[6], within(0.011));
            assertThat(lap.samples()).anyMatch(sample -> sample.state()[2] < -5.9);
            assertThat(lap.samples().stream().anyMatch(sample -> Math.abs(sample.state()[12]) > 1e-4))
                    .isEqualTo(buoyancy);
            assertThat(lap.samples().stream()
                            .anyMatch(sample -> Math.abs(sample.command().inputs()[3]) > 1e-6))
                    .isEqualTo(buoyancy);
        }
    }

    @ParameterizedTest
    @CsvSource({"true,-3", "false,-2"})
    void atRestOnlyTheBallastChangesTheDepth(boolean buoyancy, double z) {
        Settings settings = DEFAULTS.with(UnderwaterRobot.BUOYANCY_CONTROL, buoyancy);
        Vehicle robot = new UnderwaterRobot(settings);
        PosePath below = PosePath.of(List.of(new Pose(0, 0, -3, 0, 0, 0)));
        double[] state = robot.referenceState(new Pose(0, 0, -2, 0, 0, 0), 0);
        try (LinearMpc mpc = new LinearMpc(robot, settings)) {
            for (int i = 0; i < 200; i++) {
                Ad[] inputs = Ad.constants(mpc.step(state, below).inputs());
                state = RungeKutta.advance(
                        x -> Arrays.stream(robot.rate(Ad.constants(x), inputs))
                                .mapToDouble(Ad::value)
                                .toArray(),
                        state,
                        0.5,
                        0.1);
            }
        }
        assertThat(state[2]).isCloseTo(z, within(0.05));
    }

    @Test
    void aVerticalStretchIsSolved() {
        PosePath step = PosePath.through(new double[] {0, 20, 20, 40}, new double[4], new double[] {-2, -2, -6, -6});
        try (LinearMpc mpc = new LinearMpc(ROBOT, DEFAULTS)) {
            Lap<double[], VehicleCommand> lap =
                    Simulation.drive(mpc, step, SimulationSettings.matching(mpc), sample -> {});
            assertThat(lap.outcome()).isEqualTo(Lap.Outcome.COMPLETED);
            assertThat(lap.failedSolves()).isZero();
        }
    }

    /** The inertial terms do no work, so energy changes by what damping takes. */
    @Test
    void theRobotLosesEnergyOnlyToDamping() {
        double[] inertia = {32, 55, 55, 0.4, 8, 8};
        double[] linear = {6, 60, 60, 1.5, 30, 30};
        double[] quadratic = {10, 80, 80, 0.5, 10, 10};
        double[] s = new Random(5).doubles(13, -1, 1).toArray();
        double[] rate = Arrays.stream(ROBOT.rate(Ad.constants(s), Ad.constants(new double[4])))
                .mapToDouble(Ad::value)
                .toArray();
        // The potential is g ballast z − W h cos(pitch) cos(roll).
        double power = 9.81 * s[12] * rate[2]
                + 2.943 * (Math.sin(s[4]) * Math.cos(s[3]) * rate[4] + Math.cos(s[4]) * Math.sin(s[3]) * rate[3]);
        for (int i = 0; i < 6; i++) {
            double v = s[6 + i];
            power += inertia[i] * v * rate[6 + i] + v * v * (linear[i] + quadratic[i] * Math.abs(v));
        }
        assertThat(power).isCloseTo(0, within(1e-10));
    }
}
