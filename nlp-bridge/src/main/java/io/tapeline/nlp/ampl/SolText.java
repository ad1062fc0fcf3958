package io.tapeline.nlp.ampl;

import io.tapeline.nlp.Result;
import io.tapeline.nlp.Status;
import java.util.Arrays;
import java.util.StringJoiner;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** The text form of AMPL's solution file. */
final class SolText {
    private static final int REAL_ON_VARIABLES = 4;

    private SolText() {}

    /** A dual is the rate of the objective, in its own sense, by the constraint's bound. */
    static String of(Header header, int objective, boolean maximizes, Result result) {
        int n = header.variables;
        int m = header.constraints;
        double sign = maximizes ? -1 : 1;
        boolean hasDuals = Double.isFinite(
                IntStream.range(0, m).mapToDouble(result::constraintMultiplier).sum());
        StringJoiner lines = new StringJoiner("\n", "", "\n");
        // A blank line ends the message, and Pyomo's reader looks for the word Options.
        ("Tapeline: " + result.explanation())
                .lines()
                .filter(line -> !line.isBlank())
                .forEach(lines::add);
        lines.add("");
        if (header.options.length > 0) {
            lines.add("Options")
                    .add(Integer.toString(header.options.length + (header.boundTolerance.isPresent() ? 2 : 0)));
            IntStream.concat(Arrays.stream(header.options), IntStream.of(m, hasDuals ? m : 0, n, n))
                    .forEach(value -> lines.add(Integer.toString(value)));
            header.boundTolerance.ifPresent(tolerance -> lines.add(Double.toString(tolerance)));
        }
        for (int i = 0; i < m && (hasDuals || header.options.length == 0); i++) {
            lines.add(Double.toString(hasDuals ? 0 - sign * result.constraintMultiplier(i) : 0));
        }
        Arrays.stream(result.variables()).forEach(value -> lines.add(Double.toString(value)));
        lines.add("objno " + objective + " " + code(result.status()));
        suffix(lines, "ipopt_zL_out", n, j -> sign * result.lowerBoundMultiplier(j));
        suffix(lines, "ipopt_zU_out", n, j -> -sign * result.upperBoundMultiplier(j));
        return lines.toString();
    }

    private static void suffix(StringJoiner lines, String name, int n, IntToDoubleFunction value) {
        int[] set = IntStream.range(0, n)
                .filter(j -> Math.abs(value.applyAsDouble(j)) > 0)
                .toArray();
        if (set.length > 0) {
            lines.add("suffix " + REAL_ON_VARIABLES + " " + set.length + " " + (name.length() + 1) + " 0 0")
                    .add(name);
            Arrays.stream(set).forEach(j -> lines.add(j + " " + value.applyAsDouble(j)));
        }
    }

    /** AMPL's solve_result_num: the hundreds mean solved, doubtful, infeasible, unbounded, limit and failure. */
    private static int code(Status status) {
        return switch (status) {
            case SOLVED -> 0;
            case ACCEPTABLE -> 1;
            case INFEASIBLE -> 200;
            case DIVERGING -> 300;
            case ITERATION_LIMIT -> 400;
            case TIME_LIMIT -> 401;
            case STOPPED -> 402;
            case STALLED -> 500;
            case INVALID_NUMBER -> 501;
            case OVERDETERMINED -> 502;
            case BRANCH_CHANGED, ERROR -> 503;
        };
    }
}
