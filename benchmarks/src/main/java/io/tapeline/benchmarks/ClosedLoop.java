package io.tapeline.benchmarks;

import io.tapeline.mpc.ControlStatus;
import io.tapeline.mpc.car.Route;
import io.tapeline.mpc.kinematic.KinematicMpc;
import io.tapeline.mpc.kinematic.KinematicSettings;
import io.tapeline.mpc.simulation.Simulation;
import io.tapeline.mpc.simulation.SimulationSettings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.Stream;

/** In a JVM of its own: the time of the kinematic controller's whole step, lap after lap of the built-in circuit. */
public final class ClosedLoop {
    private static final int STEPS = 100_000;
    private static final int WINDOW = 200;

    private final Route route;
    private final KinematicMpc controller = new KinematicMpc(KinematicSettings.defaults());
    private final double[] micros = new double[STEPS];
    private final long[] clock = new long[STEPS];
    private int count;

    private ClosedLoop(Route route) {
        this.route = route;
    }

    /** Takes whether to call {@code warmUp}, and the time of launch. */
    public static void main(String[] arguments) throws IOException {
        long launch = Long.parseLong(arguments[1]);
        List<String> lines = Files.readAllLines(Path.of("test-data/tracks/circuit.csv"));
        Route route = Route.closed(column(lines, 0), column(lines, 1));
        ClosedLoop loop = new ClosedLoop(route);
        if (Boolean.parseBoolean(arguments[0])) {
            loop.controller.warmUp();
        }
        loop.drive();
        double last = loop.median(STEPS - 10 * WINDOW, STEPS);
        int fast = 0;
        while (loop.median(fast, fast + WINDOW) > 2 * last) {
            fast += WINDOW;
        }
        System.out.println("ready " + (loop.clock[0] - launch) + "\nreached " + (loop.clock[fast] - launch));
        Arrays.sort(loop.micros);
        Map.of("median", 0.5, "p99", 0.99, "p99.9", 0.999, "max", 1.0)
                .forEach((name, share) -> System.out.println(name + " " + loop.micros[(int) (share * (STEPS - 1))]));
        System.out.println("threads " + 2 * seconds(route, 1) / seconds(route, 2));
    }

    /** The better of two tries, for each thread to make its steps. */
    private static double seconds(Route route, int threads) {
        double best = Double.POSITIVE_INFINITY;
        ExecutorService pool = Executors.newFixedThreadPool(threads);
        for (int round = 0; round < 2; round++) {
            long start = System.nanoTime();
            CompletableFuture.allOf(Stream.generate(
                                    () -> CompletableFuture.runAsync(() -> new ClosedLoop(route).drive(), pool))
                            .limit(threads)
                            .toArray(CompletableFuture<?>[]::new))
                    .join();
            best = Math.min(best, (System.nanoTime() - start) / 1e9);
        }
        pool.shutdown();
        return best;
    }

    private void drive() {
        while (count < STEPS) {
            Simulation.drive(controller, route, SimulationSettings.matching(controller, route), sample -> {
                if (sample.command().status() != ControlStatus.SOLVED) {
                    throw new IllegalStateException(
                            "a solve failed: " + sample.command().reason());
                }
                if (count < STEPS) {
                    clock[count] = System.currentTimeMillis();
                    micros[count++] = 1e6 * sample.solveSeconds();
                }
            });
        }
    }

    private double median(int from, int to) {
        return Arrays.stream(micros, from, to).sorted().toArray()[(to - from) / 2];
    }

    private static double[] column(List<String> lines, int index) {
        return lines.stream()
                .skip(1)
                .mapToDouble(line -> Double.parseDouble(line.split(",", -1)[index]))
                .toArray();
    }
}
