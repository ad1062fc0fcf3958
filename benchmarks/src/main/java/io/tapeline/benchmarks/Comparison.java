package io.tapeline.benchmarks;

import io.tapeline.benchmarks.loops.LoopsComparison;
import io.tapeline.benchmarks.ocp.OcpComparison;
import io.tapeline.benchmarks.ocp.SlowSteps;
import io.tapeline.benchmarks.speed.SpeedCommand;
import io.tapeline.benchmarks.speed.SpeedComparison;
import io.tapeline.nlp.SolverKind;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;

/** The entry point of {@code scripts/benchmark} and {@code scripts/speed}. It runs in the root of the checkout. */
public final class Comparison {
    private Comparison() {}

    public static void main(String[] arguments) {
        List<String> words = List.of(arguments);
        if (words.indexOf("--quick") == 0) {
            System.exit(SpeedCommand.run(System.out, System.err, words.subList(1, words.size())));
        }
        if (words.indexOf("--corpus") == 0) {
            System.exit(Corpus.run(
                    Path.of(words.get(1)), SolverKind.valueOf(words.get(2).toUpperCase(Locale.ROOT)), words.get(3)));
        }
        Map<String, Runnable> comparisons = new LinkedHashMap<>();
        comparisons.put("speed", SpeedComparison::run);
        comparisons.put("growth", Growth::run);
        comparisons.put("loops", LoopsComparison::loops);
        comparisons.put("tapes", LoopsComparison::longTapes);
        comparisons.put("derivatives", MpcComparison::derivatives);
        comparisons.put("startup", MpcComparison::startup);
        comparisons.put("ipopt", MpcComparison::ipopt);
        comparisons.put("fatrop", BuiltinComparison::fatrop);
        comparisons.put("horizon", BuiltinComparison::horizon);
        comparisons.put("loop", BuiltinComparison::closedLoop);
        comparisons.put("ocp", OcpComparison::controlProblems);
        comparisons.put("warmup", SlowSteps::compare);
        comparisons.put("kernels", OcpComparison::kernels);
        comparisons.put("batch", BatchScaling::run);
        comparisons.put("soak", Soak::run);
        if (!comparisons.keySet().containsAll(words)) {
            System.err.println("usage: scripts/benchmark " + comparisons.keySet());
            System.exit(2);
        }
        (words.isEmpty() ? comparisons.keySet() : words)
                .forEach(name -> Objects.requireNonNull(comparisons.get(name)).run());
    }
}
