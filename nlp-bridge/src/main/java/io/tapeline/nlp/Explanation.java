package io.tapeline.nlp;

import io.tapeline.ad.Evaluator;
import io.tapeline.ad.Tape;
import io.tapeline.nlp.core.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** Says in words why a solve ended where it did. */
final class Explanation {
    private static final int MAX_LISTED = 5;

    private Explanation() {}

    static String of(Result result) {
        Problem problem = result.problem;
        List<String> lines = new ArrayList<>(List.of(result.status + ": " + meaning(result.status)));
        // The search for a NaN takes seconds on a large tape, which one who ended the solve does not want to wait.
        if (!result.status.isSuccess() && result.status != Status.TIME_LIMIT && result.status != Status.STOPPED) {
            problem.nonFinite(result.lastTried, result.parameters, result.order)
                    .or(() -> problem.nonFinite(result.point.x, result.parameters, result.order))
                    .ifPresent(lines::add);
        }
        problem.changedComparison(result.point.x, result.parameters)
                .ifPresent(finding -> lines.add("a Java branch no longer holds: " + finding));
        int[] violated = result.violatedConstraints();
        for (int i : Arrays.copyOf(violated, Math.min(violated.length, MAX_LISTED))) {
            lines.add(problem.definedBy(i)
                    .flatMap(variable -> ofBound(result, variable, result.constraints[i]))
                    .orElseGet(() -> ofConstraint(result, i)));
        }
        if (violated.length > MAX_LISTED) {
            lines.add("and " + (violated.length - MAX_LISTED) + " more constraints are violated");
        }
        return String.join("\n", lines);
    }

    private static String ofConstraint(Result result, int i) {
        double value = result.constraints[i];
        double bound = result.constraintBounds.clamp(i, value);
        String relation = result.constraintBounds.isFixed(i) ? "" : value < bound ? "at least " : "at most ";
        return "constraint " + result.problem.describeConstraint(i) + " is " + value
                + (Double.isNaN(value) ? "" : ", but must be " + relation + bound);
    }

    /**
     * A solver keeps to the bounds, so a bound that cannot be met shows as an error in the equation for its variable.
     */
    private static Optional<String> ofBound(Result result, Problem.DefinedVariable variable, double error) {
        int j = variable.index();
        double value = result.point.x[j] + error;
        double bound = result.variableBounds.clamp(j, value);
        return value < bound || value > bound
                ? Optional.of("variable " + result.problem.variableName(j) + " (" + variable.place() + ") would be "
                        + value + ", but its " + (value < bound ? "lower" : "upper") + " bound is " + bound)
                : Optional.empty();
    }

    /** For a tape whose outputs are the problem's objective and constraints. */
    static Optional<String> ofNonFinite(Problem problem, Tape tape, double[] x, double[] p, int order) {
        Evaluator evaluator = Problem.quietly(tape, p);
        double[] values = evaluator.value(x);
        int output = Vectors.firstNotFinite(values);
        String where = output < 0
                ? ""
                : output == 0 ? " in the objective" : " in constraint " + problem.describeConstraint(output - 1);
        return evaluator.findNonFinite(x, order).map(finding -> "not finite" + where + ": " + finding);
    }

    private static String meaning(Status status) {
        return switch (status) {
            case SOLVED -> "the point is a local solution";
            case ACCEPTABLE -> "the point is a local solution to a looser tolerance";
            case INFEASIBLE -> "no feasible point was found near here";
            case DIVERGING -> "the variables grew without limit, so the problem is probably unbounded";
            case ITERATION_LIMIT -> "the iterations ran out";
            case TIME_LIMIT -> "the time ran out";
            case STOPPED -> "the solve was asked to stop";
            case STALLED -> "no step made progress";
            case INVALID_NUMBER -> "a function or derivative is NaN or infinite";
            case OVERDETERMINED -> "there are more equality constraints than free variables";
            case BRANCH_CHANGED -> "the point solves the recorded branches, but not the function";
            case ERROR -> "the solver failed within itself";
        };
    }
}
