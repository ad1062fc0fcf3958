package io.tapeline.examples;

import io.tapeline.mpc.Settings;
import io.tapeline.mpc.car.CarCommand;
import io.tapeline.mpc.car.CarState;
import io.tapeline.mpc.car.Route;
import io.tapeline.mpc.racing.RacingMpc;
import io.tapeline.mpc.racing.RacingPreset;
import io.tapeline.mpc.simulation.Lap;
import io.tapeline.mpc.simulation.Plant;
import io.tapeline.mpc.simulation.Simulation;
import io.tapeline.mpc.simulation.SimulationSettings;

/** Simulates the racing controller on a car with slipping tyres and noisy sensors. */
public final class RaceLap {
    private RaceLap() {}

    public static void main(String[] arguments) {
        Route oval = Route.closed(new double[] {0, 30, 40, 30, 0, -10}, new double[] {0, 0, 10, 20, 20, 10});
        try (RacingMpc mpc = new RacingMpc(RacingPreset.TIGHT_TRACK.settings())) {
            Settings truth = SimulationSettings.matching(mpc, oval)
                    .with(SimulationSettings.PLANT, Plant.DYNAMIC)
                    .with(SimulationSettings.NOISE, 0.02);
            Lap<CarState, CarCommand> lap = Simulation.drive(mpc, oval, truth, sample -> {});
            System.out.println(lap.outcome() + " " + (lap.maxError() < 0.3)); // => COMPLETED true
        }
    }
}
