package io.tapeline.benchmarks.loops;

import io.tapeline.benchmarks.harness.Markdown;
import io.tapeline.benchmarks.harness.Peers;
import io.tapeline.benchmarks.harness.Rounds;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Loops against plain Java and CasADi, and what long tapes and dense Hessians cost without them. */
public final class LoopsComparison {
    private LoopsComparison() {}

    public static void loops() {
        Markdown.table(
                "Gradients through loops, in ms",
                "function",
                "count",
                "heap, MB",
                "plain Java's value",
                "kernel",
                "kernel / plain",
                "evaluator",
                "evaluator / plain",
                "ready",
                "CasADi");
        // A row of the regression takes 428 bytes with its header and reference.
        looped("logistic", 100_000, 128, true);
        looped("logistic", 1_000_000, 1280, false);
        looped("oscillator", 1_000_000, 256, true);
        looped("oscillator", 10_000_000, 256, false);
        looped("oscillator", 100_000_000, 256, false);
    }

    public static void longTapes() {
        Markdown.table(
                "Gradient kernels of unrolled tapes",
                "function",
                "operations",
                "warm-up, ms",
                "compiled share",
                "kernel / plain");
        for (int rows : new int[] {100, 900, 1400, 10_000}) {
            unrolled("logistic", rows);
        }
        for (int steps : new int[] {800, 8000, 12_000, 100_000}) {
            unrolled("oscillator", steps);
        }
        Markdown.table(
                "A dense Hessian of 500 inputs, in ms", "function", "evaluator, first call", "evaluator", "AUTOMATIC");
        for (String name : List.of("pairs", "rows", "looped rows")) {
            Map<String, Double> ms = Peers.figures(Peers.java(HessianRun.class), List.of(name));
            Markdown.row(name, figure(ms, "first"), figure(ms, "evaluator"), figure(ms, "automatic"));
        }
    }

    private static void looped(String name, int count, int heap, boolean withPeer) {
        Rounds ms = new Rounds(
                name + " " + count,
                List.of(
                        () -> Peers.figures(
                                Peers.java(GradientRun.class, "-Xmx" + heap + "m"), List.of(name, count, "looped")),
                        () -> withPeer ? Peers.figures(Peers.python("loops.py"), List.of(name, count)) : Map.of()));
        if (withPeer) {
            GradientRun.check(new double[] {ms.get("peer_slope")}, new double[] {ms.get("slope")});
        }
        double plain = ms.get("plain");
        Markdown.row(
                name,
                count,
                heap,
                plain,
                ms.get("kernel"),
                ms.get("kernel") / plain,
                ms.get("evaluator"),
                ms.get("evaluator") / plain,
                ms.get("ready"),
                withPeer ? ms.get("casadi") : "");
    }

    private static void unrolled(String name, int count) {
        Map<String, Double> ms = Peers.figures(Peers.java(GradientRun.class), List.of(name, count, "unrolled"));
        Markdown.row(
                name,
                figure(ms, "operations"),
                figure(ms, "warming"),
                figure(ms, "share"),
                figure(ms, "kernel") / figure(ms, "plain"));
    }

    private static double figure(Map<String, Double> figures, String name) {
        return Objects.requireNonNull(figures.get(name), name);
    }
}
