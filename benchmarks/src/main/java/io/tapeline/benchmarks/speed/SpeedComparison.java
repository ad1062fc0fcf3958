package io.tapeline.benchmarks.speed;

import io.tapeline.benchmarks.harness.Jmh;
import io.tapeline.benchmarks.harness.Markdown;
import io.tapeline.benchmarks.harness.Rounds;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** The published table: each test at its middle size, against ADOL-C or CasADi. */
public final class SpeedComparison {
    private static final double PEER_SECONDS = 0.15;
    private static final int PEER_REPEATS = 3;

    private SpeedComparison() {}

    public static void run() {
        List<Object[]> rows = new ArrayList<>();
        for (SpeedTest test : SpeedTest.values()) {
            if (test == SpeedTest.DET_LU) {
                rows.addAll(race(test, Library.ADOLC, List.of(""), "none"));

            } else if (test == SpeedTest.ODE_NONLINEAR) {
                rows.addAll(race(
                        test,
                        Library.ADOLC,
                        List.of("onetape"),
                        "onetape",
                        "onetape optimize",
                        "onetape compile",
                        "onetape loop compile"));
            } else if (!test.isSparse()) {
                rows.addAll(race(
                        test, Library.ADOLC, List.of("onetape"), "onetape", "onetape optimize", "onetape compile"));
            } else {
                String coloured = test == SpeedTest.SPARSE_HESSIAN ? "onetape symmetric" : "onetape";
                rows.addAll(race(
                        test,
                        Library.CASADI,
                        List.of("onetape", "onetape optimize"),
                        coloured,
                        "onetape subgraph",
                        "onetape compile"));
                rows.addAll(race(test, Library.CASADI, List.of("", "optimize"), "compile"));
            }
        }
        Markdown.table(
                "Speed tests, in microseconds a call",
                "test",
                "size",
                "our options",
                "Tapeline",
                "peer",
                "its time",
                "peer / Tapeline");
        rows.forEach(Markdown::row);
    }

    /** The peer counts with the best of its options. */
    private static List<Object[]> race(SpeedTest test, Library peer, List<String> peerOptions, String... ours) {
        Case c = new Case(test, test.middleSize(), SpeedBenchmark.SEED);
        List<Supplier<Map<String, Double>>> rivals = new ArrayList<>();
        for (String options : peerOptions) {
            rivals.add(() -> Map.of(
                    "peer",
                    median(() -> 1e6
                            * peer.measure(c, SpeedOption.parse(options), PEER_SECONDS)
                                    .seconds())));
        }
        for (String options : ours) {
            rivals.add(() -> Map.of(
                    options,
                    new Jmh(
                                    SpeedBenchmark.class,
                                    Map.of("test", test.name(), "options", options),
                                    Jmh.touchedHeap("1g"))
                            .micros()));
        }
        Rounds us = new Rounds(test.toString(), rivals);
        return Stream.of(ours)
                .map(options -> new Object[] {
                    test, c.size, options, us.get(options), peer, us.get("peer"), us.get("peer") / us.get(options)
                })
                .toList();
    }

    private static double median(DoubleSupplier measurement) {
        return DoubleStream.generate(measurement).limit(PEER_REPEATS).sorted().toArray()[PEER_REPEATS / 2];
    }
}
