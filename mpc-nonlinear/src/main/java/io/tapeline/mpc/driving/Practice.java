package io.tapeline.mpc.driving;

import io.tapeline.mpc.ControlSettings;
import io.tapeline.mpc.ControlStatus;
import io.tapeline.mpc.car.CarCommand;
import io.tapeline.mpc.car.CarController;
import io.tapeline.mpc.car.CarSettings;
import io.tapeline.mpc.car.CarState;
import io.tapeline.mpc.car.Route;
import io.tapeline.nlp.SolverKind;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Drives a spare controller round a bend, so that the JIT compiles all of a step and not only the solver. */
public final class Practice {
    /** HotSpot optimizes a method after 15,000 calls at the latest. */
    private static final int STEPS = 16_000;

    private static final long MAX_NANOS = 1_000_000_000;
    private static final int WAYPOINTS = 40;

    private Practice() {}

    /** Closes the controller afterwards. */
    public static void drive(CarController spare, Motion motion) {
        double[] angles = IntStream.range(0, WAYPOINTS)
                .mapToDouble(i -> 2 * Math.PI * i / WAYPOINTS)
                .toArray();
        Route route = Route.closed(
                Arrays.stream(angles).map(a -> 40 * Math.sin(a)).toArray(),
                Arrays.stream(angles)
                        .map(a -> -25 * Math.cos(a) + 6 * Math.cos(3 * a))
                        .toArray());
        CarState start = new CarState(route.x(0), route.y(0), route.heading(0), spare.referenceSpeed(route, 0));
        long startedAt = System.nanoTime();
        try (spare) {
            // A solve by Ipopt dwarfs the rest of the step.
            int steps = spare.settings().get(ControlSettings.SOLVER) == SolverKind.BUILTIN ? STEPS : 1;
            boolean late = spare.settings().get(CarSettings.LATENCY) >= spare.period() / 2;
            CarState car = start;
            CarCommand before = spare.brake(car, "");
            for (int i = 0; i < steps && System.nanoTime() - startedAt < MAX_NANOS; i++) {
                CarCommand command = spare.step(car, route);
                car = command.status() == ControlStatus.SOLVED
                        ? motion.advance(car, late ? before : command, spare.period())
                        : start;
                before = command;
            }
        }
    }
}
