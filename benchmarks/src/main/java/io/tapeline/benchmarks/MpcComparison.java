package io.tapeline.benchmarks;

import io.tapeline.benchmarks.harness.Jmh;
import io.tapeline.benchmarks.harness.Markdown;
import io.tapeline.benchmarks.harness.Peers;
import io.tapeline.benchmarks.harness.Rounds;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The kinematic MPC against CasADi. */
final class MpcComparison {
    static final int[] HORIZONS = {10, 25, 100};

    private MpcComparison() {}

    static void derivatives() {
        List<Object[]> rows = new ArrayList<>();
        for (int n : HORIZONS) {
            Rounds us = new Rounds("derivatives, N = " + n, List.of(() -> casadi(n, "interpreter", "gcc"), () -> {
                Jmh run = new Jmh(MpcDerivatives.class, Map.of("n", n));
                return Map.of("ours", run.micros(), "bytes", run.bytes());
            }));
            double ours = us.get("ours");
            rows.add(new Object[] {
                n,
                ours,
                us.get("interpreter"),
                us.get("gcc"),
                us.get("interpreter") / ours,
                ours / us.get("gcc"),
                Math.round(us.get("bytes"))
            });
        }
        Markdown.table(
                "f, gradient, g, Jacobian and Hessian, in microseconds",
                "N",
                "Tapeline",
                "CasADi interpreter",
                "CasADi gcc -O3",
                "interpreter / Tapeline",
                "Tapeline / gcc",
                "bytes allocated");
        rows.forEach(Markdown::row);
    }

    static void startup() {
        Markdown.table(
                "The derivatives at N = 100 in a new JVM",
                "first call, ms",
                "within 2x of final, ms",
                "slowdown at 1 s");
        for (int run = 0; run < 5; run++) {
            Map<String, Double> figures =
                    Peers.figures(Peers.java(MpcStartup.class), List.of(100, System.currentTimeMillis()));
            Markdown.row(
                    Stream.of("ready", "reached", "early").map(figures::get).toArray());
        }
    }

    static void ipopt() {
        Map<String, String> libraries = new TreeMap<>(
                Map.of("CasADi's", Peers.casadiIpopt(), "system's", System.getProperty("tapeline.ipopt", "")));
        List<Object[]> rows = new ArrayList<>();
        for (int n : HORIZONS) {
            List<Supplier<Map<String, Double>>> rivals = new ArrayList<>();
            rivals.add(() -> casadi(n, "ipopt", "ipopt_tuned"));
            libraries.forEach((name, file) -> rivals.add(() -> {
                Jmh run = new Jmh(MpcSolves.class, Map.of("n", n, "solver", "IPOPT"), "-Dtapeline.ipopt=" + file);
                return Map.of(
                        name,
                        run.micros(),
                        name + " own",
                        1 - run.counter("algorithmSeconds") / run.counter("seconds"));
            }));
            Rounds us = new Rounds("solves with Ipopt, N = " + n, rivals);
            for (String name : libraries.keySet()) {
                rows.add(new Object[] {
                    n,
                    name,
                    us.get(name) / 1e3,
                    us.get("ipopt") / 1e3,
                    us.get(name) / us.get("ipopt"),
                    us.get(name) / us.get("ipopt_tuned"),
                    100 * us.get(name + " own")
                });
            }
        }
        Markdown.table(
                "A cold solve with Ipopt, in milliseconds",
                "N",
                "our Ipopt library",
                "Tapeline",
                "CasADi",
                "Tapeline / CasADi",
                "the same, CasADi given our options",
                "own code, %");
        rows.forEach(Markdown::row);
    }

    static Map<String, Double> casadi(int n, String... measurements) {
        return Peers.figures(
                Peers.python("kinematic.py"),
                Stream.concat(Stream.of(KinematicCase.FILE, n), Stream.of(measurements))
                        .toList());
    }
}
