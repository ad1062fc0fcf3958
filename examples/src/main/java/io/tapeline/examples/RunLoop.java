package io.tapeline.examples;

import io.tapeline.mpc.ControlLoop;
import io.tapeline.mpc.car.CarCommand;
import io.tapeline.mpc.car.CarState;
import io.tapeline.mpc.car.Route;
import io.tapeline.mpc.racing.RacingMpc;
import io.tapeline.mpc.racing.RacingSettings;

/** The control loop as a ROS node would hold it: subscriptions call the setters, and a timer calls {@code tick}. */
public final class RunLoop {
    private RunLoop() {}

    public static void main(String[] arguments) {
        try (RacingMpc mpc = new RacingMpc(RacingSettings.defaults())) {
            ControlLoop<CarState, Route, CarCommand> loop = new ControlLoop<>(mpc);
            loop.setPath(Route.open(new double[] {0, 50}, new double[] {0, 5}));
            loop.setState(new CarState(0, 0, 0, 5, 0.02)); // x, y, heading, speed, steering angle
            System.out.println(loop.tick().command().status()); // => solved

            loop.setEmergencyStop(true);
            CarCommand command = loop.tick().command();
            System.out.println(command.reason() + " " + command.accel()); // => emergency_stop -5.0
        }
    }
}
