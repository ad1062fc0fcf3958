package io.tapeline.benchmarks;

import io.tapeline.benchmarks.harness.Jmh;
import io.tapeline.benchmarks.harness.Markdown;
import io.tapeline.benchmarks.harness.Peers;
import io.tapeline.benchmarks.harness.Rounds;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The built-in solver on the kinematic MPC. */
final class BuiltinComparison {
    private BuiltinComparison() {}

    static void fatrop() {
        List<Object[]> rows = new ArrayList<>();
        for (int n : MpcComparison.HORIZONS) {
            rows.add(race(
                    "kinematic, N = " + n,
                    () -> MpcComparison.casadi(n, "fatrop"),
                    () -> new Jmh(MpcSolves.class, Map.of("n", n, "solver", "BUILTIN"))));
        }
        rows.add(race(
                "racing",
                () -> Peers.figures(Peers.python("racing.py"), List.of(RacingSolves.FILE)),
                () -> new Jmh(RacingSolves.class, Map.of())));
        Markdown.table(
                "A cold solve, in microseconds",
                "problem",
                "Tapeline",
                "iterations",
                "CasADi + Fatrop",
                "Fatrop / Tapeline");
        rows.forEach(Markdown::row);
    }

    private static Object[] race(String problem, Supplier<Map<String, Double>> fatrop, Supplier<Jmh> ours) {
        Rounds us = new Rounds("against Fatrop, " + problem, List.of(fatrop, () -> {
            Jmh run = ours.get();
            return Map.of("ours", run.micros(), "iterations", run.counter("iterations") / run.counter("solves"));
        }));
        return new Object[] {
            problem, us.get("ours"), us.get("iterations"), us.get("fatrop"), us.get("fatrop") / us.get("ours")
        };
    }

    static void horizon() {
        List<Integer> horizons = List.of(10, 30, 100, 300, 1000);
        Rounds ns = new Rounds(
                "horizons",
                horizons.stream()
                        .<Supplier<Map<String, Double>>>map(n -> () -> {
                            Jmh run = new Jmh(MpcHorizon.class, Map.of("n", n));
                            return Map.of(
                                    n.toString(),
                                    1e3 * run.micros() * run.counter("solves") / run.counter("iterations") / (n - 1));
                        })
                        .toList());
        Markdown.table("A cold solve, by the length of the horizon", "N", "ns for one stage in one iteration");
        horizons.forEach(n -> Markdown.row(n, ns.get(n.toString())));
    }

    static void closedLoop() {
        List<String> columns = List.of("median", "p99", "p99.9", "max", "threads", "ready", "reached");
        Markdown.table(
                "100,000 steps of the controller in a new JVM, in microseconds",
                "warmUp called",
                "median",
                "p99",
                "p99.9",
                "maximum",
                "two threads / one",
                "first step, ms after launch",
                "within 2x of final, ms");
        for (int run = 0; run < 6; run++) {
            boolean warmUp = run < 3;
            Map<String, Double> figures =
                    Peers.figures(Peers.java(ClosedLoop.class), List.of(warmUp, System.currentTimeMillis()));
            Markdown.row(Stream.concat(
                            Stream.of(warmUp ? "yes" : "no"), columns.stream().map(figures::get))
                    .toArray());
        }
    }
}
