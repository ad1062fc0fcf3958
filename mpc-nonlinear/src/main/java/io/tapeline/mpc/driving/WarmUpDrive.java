package io.tapeline.mpc.driving;

import io.tapeline.ad.support.WarmUp;
import io.tapeline.mpc.ControlSettings;
import io.tapeline.mpc.ControlStatus;
import io.tapeline.mpc.car.CarCommand;
import io.tapeline.mpc.car.CarController;
import io.tapeline.mpc.car.CarSettings;
import io.tapeline.mpc.car.CarState;
import io.tapeline.mpc.car.Route;
import io.tapeline.nlp.SolverKind;
import java.time.Duration;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Drives a spare controller round a bend, so that the JIT compiles all of a step and not only the solver. */
public final class WarmUpDrive {
    private static final int WAYPOINTS = 40;
    private static final int STEPS_OF_A_DRIVE = 300;

    private final CarController spare;
    private final KinematicMotion motion;

    /** The same points as a loop, and as a route that ends. */
    private final Route[] routes;

    private final CarState start;
    private final boolean late;
    private CarState car;
    private CarCommand before;
    private int steps;

    private WarmUpDrive(CarController spare, KinematicMotion motion) {
        this.spare = spare;
        this.motion = motion;
        double[] angles = IntStream.range(0, WAYPOINTS)
                .mapToDouble(i -> 2 * Math.PI * i / WAYPOINTS)
                .toArray();
        double[] x = Arrays.stream(angles).map(a -> 40 * Math.sin(a)).toArray();
        double[] y = Arrays.stream(angles)
                .map(a -> -25 * Math.cos(a) + 6 * Math.cos(3 * a))
                .toArray();
        Route route = Route.closed(x, y);
        routes = new Route[] {route, Route.open(x, y)};
        start = new CarState(route.x(0), route.y(0), route.heading(0), spare.referenceSpeed(route, 0));
        late = spare.settings().get(CarSettings.LATENCY) >= spare.period() / 2;
        car = start;
        before = spare.brake(car, "");
    }

    /** Closes the controller afterwards. */
    public static void drive(CarController spare, KinematicMotion motion) {
        try (spare) {
            WarmUpDrive drive = new WarmUpDrive(spare, motion);
            if (spare.settings().get(ControlSettings.SOLVER) == SolverKind.BUILTIN) {
                WarmUp.repeat(drive::step, Duration.ofMillis(100), Duration.ofSeconds(2));
            } else {
                drive.step(); // a solve by Ipopt dwarfs the rest of the step
            }
        }
    }

    private int step() {
        if (steps % STEPS_OF_A_DRIVE == 0) {
            car = start;
            before = spare.brake(null, "");
        }
        CarCommand command = spare.step(car, routes[steps++ / STEPS_OF_A_DRIVE % routes.length]);
        car = command.status() == ControlStatus.SOLVED
                ? motion.advance(car, late ? before : command, 0, spare.period())
                : start;
        before = command;
        return 1;
    }
}
