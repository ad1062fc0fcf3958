package io.tapeline.benchmarks.ocp;

import io.tapeline.benchmarks.harness.Markdown;
import io.tapeline.benchmarks.harness.Peers;
import io.tapeline.benchmarks.harness.Rounds;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Warm steps of the control problems against acados, and the dense kernels against NumPy's BLAS. */
public final class OcpComparison {
    private static final String VECTOR_API = "--add-modules=jdk.incubator.vector";
    private static final String CONVERGED = "converged";
    private static final String REAL_TIME = "rti";
    private static final boolean HAS_ACADOS = System.getenv("ACADOS_SOURCE_DIR") != null;

    private OcpComparison() {}

    /** The system property {@code tapeline.problems} may name some of them, with commas between. */
    public static void controlProblems() {
        String chosen = System.getProperty("tapeline.problems");
        List<ControlSuite> problems = chosen == null
                ? List.of(ControlSuite.values())
                : Stream.of(chosen.split(",")).map(ControlSuite::named).toList();
        if (!HAS_ACADOS) {
            System.err.println("ACADOS_SOURCE_DIR is not set, so acados is not raced");
        }
        List<Rounds> races = problems.stream().map(OcpComparison::race).toList();
        for (String method : List.of(CONVERGED, REAL_TIME)) {
            Markdown.table(
                    "Warm steps, " + method + ", in microseconds; in brackets, with the Vector API",
                    "problem",
                    "acados' mean",
                    "Tapeline's mean",
                    "acados / Tapeline",
                    "acados' slowest",
                    "Tapeline's slowest",
                    "feedback phase",
                    "acados' failed steps",
                    "iterations",
                    "error of the loop cost",
                    "first control, ms after launch",
                    "bytes allocated");
            for (int i = 0; i < races.size(); i++) {
                Markdown.row(row(problems.get(i), races.get(i), method));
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

    private static Rounds race(ControlSuite problem) {
        List<String> arguments = List.of(problem.toString(), "benchmarks/target/acados/" + problem);
        return new Rounds(
                problem.toString(),
                List.of(
                        () -> HAS_ACADOS ? Peers.figures(Peers.python("ocp/acados_peer.py"), arguments) : Map.of(),
                        () -> ours(problem, CONVERGED),
                        () -> ours(problem, CONVERGED, VECTOR_API),
                        () -> ours(problem, REAL_TIME),
                        () -> ours(problem, REAL_TIME, VECTOR_API)));
    }

    private static Object[] row(ControlSuite problem, Rounds us, String method) {
        ToDoubleFunction<String> acados = figure -> HAS_ACADOS ? us.get(method + "_" + figure) : Double.NaN;
        ToDoubleFunction<String> plain = figure -> us.get(method + " " + figure);
        ToDoubleFunction<String> vectors = figure -> us.get(method + VECTOR_API + " " + figure);
        double error = Math.max(
                Math.abs(plain.applyAsDouble("cost") / problem.loopCost - 1),
                Math.abs(vectors.applyAsDouble("cost") / problem.loopCost - 1));
        if (!(error <= (method.equals(REAL_TIME) ? 2e-3 : 1e-4))) {
            throw new IllegalStateException(problem + ", " + method + ": the loop cost is off by a share of " + error);
        }
        double peer = acados.applyAsDouble("mean");
        Function<String, String> ours = figure -> both(plain.applyAsDouble(figure), vectors.applyAsDouble(figure));
        return new Object[] {
            problem,
            peer,
            ours.apply("mean"),
            both(peer / plain.applyAsDouble("mean"), peer / vectors.applyAsDouble("mean")),
            acados.applyAsDouble("slowest"),
            ours.apply("slowest"),
            ours.apply("feedback"),
            acados.applyAsDouble("failures"),
            plain.applyAsDouble("iterations"),
            String.format(Locale.ROOT, "%.0e", error),
            ours.apply("first"),
            ours.apply("bytes")
        };
    }

    private static String both(double plain, double withVectors) {
        return Markdown.text(plain) + " (" + Markdown.text(withVectors) + ")";
    }

    /** The figures' names start with the method and the JVM's options. */
    private static Map<String, Double> ours(ControlSuite problem, String method, String... options) {
        List<?> arguments = List.of(problem, System.currentTimeMillis(), method.equals(REAL_TIME));
        String prefix = method + String.join("", options) + " ";
        return Peers.figures(Peers.java(ControlLoops.class, options), arguments).entrySet().stream()
                .collect(Collectors.toMap(entry -> prefix + entry.getKey(), Map.Entry::getValue));
    }
}
