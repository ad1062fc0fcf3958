package io.tapeline.examples;

import io.tapeline.mpc.Settings;
import io.tapeline.mpc.linear.LinearMpc;
import io.tapeline.mpc.linear.LinearSettings;
import io.tapeline.mpc.linear.Linearization;
import io.tapeline.mpc.linear.Pose;
import io.tapeline.mpc.linear.PosePath;
import io.tapeline.mpc.linear.UnderwaterRobot;
import io.tapeline.mpc.linear.Vehicle;
import io.tapeline.mpc.linear.VehicleCommand;

/** One step of linear MPC on the underwater robot. */
public final class SteerRobot {
    private SteerRobot() {}

    public static void main(String[] arguments) {
        Settings settings = UnderwaterRobot.defaults().with(LinearSettings.LINEARIZATION, Linearization.LTI);
        Vehicle robot = new UnderwaterRobot(settings);
        PosePath dive = PosePath.through(new double[] {0, 40}, new double[] {0, 0}, new double[] {-2, -6});

        try (LinearMpc mpc = new LinearMpc(robot, settings)) {
            VehicleCommand command = mpc.step(robot.referenceState(new Pose(0, 0, -2, 0, 0, 0), 1), dive);
            System.out.println(command.status() + " " + command.predicted().get(20)[2]); // => solved -2.99
        }
    }
}
