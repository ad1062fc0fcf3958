package io.tapeline.nlp;

import java.util.Locale;
import java.util.function.Consumer;

/** Sees each iteration of a solve, on the thread that called it. */
@FunctionalInterface
public interface IterationListener {
    /** Returns whether the solve should go on. An exception also stops it, and reaches the caller. */
    boolean proceed(Iteration iteration);

    /**
     * A listener that gives each line of a log in Ipopt's layout to {@code lines}, such as {@code System.out::println}.
     */
    static IterationListener log(Consumer<String> lines) {
        return it -> {
            if (it.index() % 10 == 0) {
                lines.accept("iter     objective   inf_pr   inf_du lg(mu)    ||d|| lg(rg) alpha_du alpha_pr  ls");
            }
            String regularization =
                    it.regularization() > 0 ? String.format(Locale.ROOT, "%.1f", Math.log10(it.regularization())) : "-";
            lines.accept(String.format(
                    Locale.ROOT,
                    "%4d%s%13.6e %8.2e %8.2e %6.1f %8.2e %6s %8.2e %8.2e %3d",
                    it.index(),
                    it.isRestoration() ? "r" : " ",
                    it.objective(),
                    it.primalInfeasibility(),
                    it.dualInfeasibility(),
                    Math.log10(it.barrier()),
                    it.stepNorm(),
                    regularization,
                    it.dualStep(),
                    it.primalStep(),
                    it.lineSearchTrials()));
            return true;
        };
    }
}
