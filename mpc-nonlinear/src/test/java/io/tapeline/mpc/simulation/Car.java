package io.tapeline.mpc.simulation;

import io.tapeline.mpc.Settings;
import io.tapeline.mpc.car.CarCommand;
import io.tapeline.mpc.car.CarController;
import io.tapeline.mpc.car.CarSettings;
import io.tapeline.mpc.car.CarState;
import io.tapeline.mpc.car.Route;
import io.tapeline.mpc.kinematic.KinematicMpc;
import io.tapeline.mpc.kinematic.KinematicSettings;
import io.tapeline.mpc.racing.RacingMpc;
import io.tapeline.mpc.racing.RacingSettings;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;

/** The car controllers, for tests that hold for all of them. */
enum Car {
    KINEMATIC,
    ROAD,
    RACING;

    Settings settings(double speed) {
        Settings settings = switch (this) {
            case KINEMATIC -> KinematicSettings.defaults();
            case ROAD -> KinematicSettings.road();
            case RACING -> RacingSettings.defaults().with(RacingSettings.V_MAX, Math.max(10, speed));
        };
        return settings.with(CarSettings.V_REF, speed);
    }

    CarController controller(Settings settings) {
        return this == RACING ? new RacingMpc(settings) : new KinematicMpc(settings);
    }

    Lap<CarState, CarCommand> drive(double speed, Route route, UnaryOperator<Settings> plant) {
        try (CarController controller = controller(settings(speed))) {
            return Simulation.drive(
                    controller, route, plant.apply(SimulationSettings.matching(controller, route)), sample -> {});
        }
    }

    /** Drives for some time or to the end, while each step gets a route of its own. Returns the true states. */
    List<CarState> drive(
            CarController controller,
            Route truth,
            UnaryOperator<Settings> plant,
            double seconds,
            BiFunction<Double, CarState, Route> routes) {
        SimulatedCar world = new SimulatedCar(truth, plant.apply(SimulationSettings.matching(controller, truth)));
        List<CarState> states = new ArrayList<>();
        for (double time = 0; time < seconds && world.distance() < truth.length() - 1; time += controller.period()) {
            states.add(world.state());
            CarCommand command = controller.step(world.measure(() -> 0), routes.apply(world.distance(), world.state()));
            if (this == RACING) {
                world.apply(command);
            }
            world.advance(controller.period());
            world.apply(command); // the others have a latency of one period
            world.locate();
        }
        return states;
    }
}
