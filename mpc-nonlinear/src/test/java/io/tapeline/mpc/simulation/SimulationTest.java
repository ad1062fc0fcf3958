package io.tapeline.mpc.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tapeline.mpc.CarCommand;
import io.tapeline.mpc.CarController;
import io.tapeline.mpc.CarState;
import io.tapeline.mpc.ControlStatus;
import io.tapeline.mpc.Route;
import java.util.List;
import org.junit.jupiter.api.Test;

class SimulationTest {
    private static final Route STRAIGHT = Route.open(new double[] {0, 1000}, new double[2]);

    private record Constant(double steer, double accel) implements CarController {
        @Override
        public CarCommand step(CarState car, Route route) {
            return new CarCommand(steer, accel, List.of(), ControlStatus.SOLVED, "solved", 0);
        }

        @Override
        public double period() {
            return 0.1;
        }

        @Override
        public void warmUp() {}

        @Override
        public void close() {}
    }

    @Test
    void aCommandActsOneLatencyLateAndBendsTheCarOntoItsCircle() {
        Lap lap = Simulation.drive(
                new Constant(0.1, 0), STRAIGHT, Simulation.defaults().with(Simulation.LATENCY, 0.25), sample -> {});
        assertThat(lap.outcome()).isEqualTo(Lap.Outcome.LEFT_TRACK);
        for (Sample sample : lap.samples()) {
            double angle = Math.max(0, sample.time() - 0.25) * 20 / 26.7;
            assertThat(sample.crossTrackError()).isCloseTo(-26.7 * (1 - Math.cos(angle)), within(1e-8));
        }
    }

    @Test
    void aCarThatStandsStillHasStalled() {
        Lap lap = Simulation.drive(
                new Constant(0, 0), STRAIGHT, Simulation.defaults().with(Simulation.START_SPEED, 0.0), sample -> {});
        assertThat(lap.outcome()).isEqualTo(Lap.Outcome.STALLED);
    }
}
