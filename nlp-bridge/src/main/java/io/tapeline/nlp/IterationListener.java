package io.tapeline.nlp;

import java.util.Locale;
import java.util.function.Consumer;

/**
 * Observes each iteration of a solve, and can stop it. Register a listener with {@link SolverOptions#withListener}.
 *
 * <pre>{@code
 * SolverOptions logged = SolverOptions.defaults().withListener(IterationListener.log(System.out::println));
 * SolverOptions impatient = SolverOptions.defaults().withListener(it -> it.objective() > 10);
 * }</pre>
 *
 * <p>A listener runs on the thread that called {@code solve}. It must be thread-safe if several solvers share it, as
 * they do in a {@link Batch}.
 */
@FunctionalInterface
public interface IterationListener {
    /**
     * Receives one iteration, and decides whether the solve continues. An exception from this method ends the solve and
     * reaches the caller of {@code solve}.
     *
     * @return true to continue, or false to end the solve with {@link Status#STOPPED}
     */
    boolean proceed(Iteration iteration);

    /**
     * Returns a listener that writes a log with Ipopt's columns, and never stops the solve. It writes one line for each
     * iteration, and a header before every tenth.
     *
     * @param lines receives each line without a line terminator; for example, {@code System.out::println}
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
