package io.tapeline.mpc;

import static org.assertj.core.api.Assertions.assertThat;

import io.tapeline.mpc.car.CarCommand;
import io.tapeline.mpc.car.CarState;
import io.tapeline.mpc.car.Route;
import io.tapeline.mpc.linear.LinearMpc;
import io.tapeline.mpc.linear.UnderwaterRobot;
import io.tapeline.mpc.linear.VehicleCommand;
import io.tapeline.mpc.racing.RacingMpc;
import io.tapeline.mpc.racing.RacingSettings;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class ControlLoopTest {
    private static final Route STRAIGHT = Route.open(new double[] {0, 100}, new double[2]);
    private static final CarState MOVING = new CarState(0, 0, 0, 5);

    @Test
    void bringsEachReasonToBrakeAndGoesOnAfterIt() throws InterruptedException {
        try (RacingMpc mpc = new RacingMpc(RacingSettings.defaults().with(ControlSettings.STATE_TIMEOUT, 0.3))) {
            var loop = new ControlLoop<>(mpc);
            assertBrakes(loop, "no_state");
            loop.setState(MOVING);
            assertBrakes(loop, "no_path");
            loop.setPath(STRAIGHT);
            loop.setEmergencyStop(true);
            loop.setEmergencyStop(false);
            assertBrakes(loop, "emergency_stop");
            loop.setState(MOVING);
            assertThat(loop.tick().command().accel()).isPositive();
            Thread.sleep(350);
            assertBrakes(loop, "stale_state");
        }
    }

    @Test
    void aStateThatTheControllerRefusesDoesNotEndTheLoop() {
        Settings settings = UnderwaterRobot.defaults()
                .with(ControlSettings.PUBLISH, false)
                .with(ControlSettings.STATE_TIMEOUT, 1e3);
        try (LinearMpc mpc = new LinearMpc(new UnderwaterRobot(settings), settings)) {
            var loop = new ControlLoop<>(mpc);
            loop.setPath(UnderwaterRobot.surveyPath());
            loop.setState(new double[] {Double.NaN});
            List<ControlLoop.Tick<VehicleCommand>> ticks = new ArrayList<>();
            loop.run(tick -> {
                ticks.add(tick);
                loop.stop();
            });
            assertThat(ticks)
                    .noneMatch(ControlLoop.Tick::publish)
                    .extracting(tick -> tick.command().reason())
                    .containsExactly("bad_state", "stopped");
        }
    }

    private static void assertBrakes(ControlLoop<CarState, Route, CarCommand> loop, String reason) {
        assertThat(loop.tick().command())
                .extracting(CarCommand::status, CarCommand::reason, CarCommand::accel)
                .containsExactly(ControlStatus.BRAKING, reason, -5.0);
    }
}
