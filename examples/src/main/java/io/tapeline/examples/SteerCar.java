package io.tapeline.examples;

import io.tapeline.mpc.Settings;
import io.tapeline.mpc.car.CarCommand;
import io.tapeline.mpc.car.CarSettings;
import io.tapeline.mpc.car.CarState;
import io.tapeline.mpc.car.Route;
import io.tapeline.mpc.kinematic.KinematicMpc;
import io.tapeline.mpc.kinematic.KinematicSettings;

/** One step of the kinematic MPC. */
public final class SteerCar {
    private SteerCar() {}

    public static void main(String[] arguments) {
        Route route = Route.open(new double[] {0, 10, 20, 30}, new double[] {0, 1, 4, 9});
        Settings settings = KinematicSettings.defaults().with(CarSettings.V_REF, 15.0);

        try (KinematicMpc mpc = new KinematicMpc(settings)) {
            CarCommand command = mpc.step(new CarState(0, 0, 0, 12), route); // x, y, heading, speed
            System.out.println(
                    command.status() + " " + command.steer() + " " + command.accel()); // => solved 0.257 0.451
        }
    }
}
