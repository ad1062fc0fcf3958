package io.tapeline.benchmarks.ocp;

import io.tapeline.benchmarks.harness.Markdown;
import io.tapeline.benchmarks.harness.Peers;
import io.tapeline.benchmarks.harness.Rounds;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Warm steps of the control problems against Fatrop, and the dense kernels against NumPy's BLAS. */
public final class OcpComparison {
    private static final String VECTOR_API = "--add-modules=jdk.incubator.vector";
    private static final String CONVERGED = "converged";
    private static final String REAL_TIME = "real-time iteration";

    /** The summed stage costs of the loops, from CasADi and Ipopt at tolerance 1e-10. */
    private static final Map<String, Double> REFERENCE = Map.of(
            "cartpole", 852.249924682206,
            "quadrotor", 774.8838675145458,
            "chain3", 44.52844277344911,
            "chain5", 282.85753233725967,
            "chain9", 2918.980767011334);

    private OcpComparison() {}

    public static void controlProblems() {
        List<Rounds> races =
                ControlProblem.NAMES.stream().map(OcpComparison::race).toList();
        for (String method : List.of(CONVERGED, REAL_TIME)) {
            Markdown.table(
                    "The mean warm step, " + method + ", in microseconds",
                    "problem",
                    "Fatrop",
                    "Tapeline",
                    "Fatrop / Tapeline",
                    "with the Vector API",
                    "Fatrop / that",
                    "its feedback phase",
                    "iterations",
                    "first control, ms after launch",
                    "bytes allocated");
            for (int i = 0; i < races.size(); i++) {
                Markdown.row(row(ControlProblem.NAMES.get(i), races.get(i), method));
            }
        }
    }

    public static void kernels() {
        Markdown.table("The product of two matrices, in GFlop/s", "order", "loops", "Vector API", "NumPy's BLAS");
        for (int order : List.of(24, 60, 120, 200)) {
            Markdown.row(
                    order,
                    gigaflops(Peers.java(KernelSpeed.class), order),
                    gigaflops(Peers.java(KernelSpeed.class, VECTOR_API), order),
                    gigaflops(Peers.python("blas.py"), order));
        }
    }

    private static double gigaflops(List<String> program, int order) {
        return Peers.numbers(program, List.of(order), "")[0];
    }

    private static Rounds race(String name) {
        return new Rounds(
                name,
                List.of(
                        () -> prefixed("peer", Peers.figures(Peers.python("ocp.py"), List.of(name))),
                        () -> ours(name, CONVERGED),
                        () -> ours(name, CONVERGED, VECTOR_API),
                        () -> ours(name, REAL_TIME),
                        () -> ours(name, REAL_TIME, VECTOR_API)));
    }

    private static Object[] row(String name, Rounds us, String method) {
        String vectors = method + VECTOR_API;
        double expected = REFERENCE.getOrDefault(name, us.get("peer cost"));
        for (String rival : List.of("peer", method, vectors)) {
            double cost = us.get(rival + " cost");
            if (!(Math.abs(cost - expected) <= (rival.startsWith(REAL_TIME) ? 2e-3 : 1e-6) * expected)) {
                throw new IllegalStateException(name + ", " + rival + ": the loop cost " + cost + ", not " + expected);
            }
        }
        double fatrop = us.get("peer fatrop");
        return new Object[] {
            name,
            fatrop,
            us.get(method + " ours"),
            fatrop / us.get(method + " ours"),
            us.get(vectors + " ours"),
            fatrop / us.get(vectors + " ours"),
            us.get(vectors + " feedback"),
            us.get(method + " iterations"),
            Math.max(us.get(method + " first"), us.get(vectors + " first")),
            Math.max(us.get(method + " bytes"), us.get(vectors + " bytes"))
        };
    }

    /** The figures' names start with the method and the JVM's options. */
    private static Map<String, Double> ours(String name, String method, String... options) {
        List<?> arguments = List.of(name, System.currentTimeMillis(), method.equals(REAL_TIME));
        return prefixed(
                method + String.join("", options), Peers.figures(Peers.java(ControlLoops.class, options), arguments));
    }

    private static Map<String, Double> prefixed(String rival, Map<String, Double> figures) {
        return figures.entrySet().stream()
                .collect(Collectors.toMap(entry -> rival + " " + entry.getKey(), Map.Entry::getValue));
    }
}
