package io.tapeline.nlp;

import io.tapeline.nlp.batch.HillValleyTest;
import io.tapeline.nlp.batch.StartPoints;
import io.tapeline.nlp.model.SparseModel;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Groups the results of a multi-start into distinct minima. It takes them in the order of the starts. */
final class MinimumRanking {
    private static final int MAX_MINIMA = 1000;

    private final Problem problem;
    private final HillValleyTest test;
    /** The best first. Among equals, the one that was found first. */
    private final List<MultiStartResult.Minimum> minima = new ArrayList<>();

    private final Comparator<Result> amongFailures = Comparator.comparing((Result result) -> result.exception != null)
            .thenComparing(result -> !result.feasible || !Double.isFinite(result.objective))
            .thenComparingDouble(result -> result.feasible ? 0 : result.violation)
            .thenComparingDouble(MinimumRanking::cost);
    private @Nullable Result bestFailure;
    private int starts;
    private int successes;

    MinimumRanking(Batch<?> batch, StartPoints points) {
        problem = batch.problem();
        SparseModel model = problem.newModel(!batch.options.limitedMemory);
        batch.base.applyTo(model);
        test = new HillValleyTest(model, points, batch.options.feasibilityTolerance);
    }

    boolean isEmpty() {
        return starts == 0;
    }

    void add(Result result) {
        if (result.problem != problem) {
            throw new IllegalArgumentException("the result of start " + starts + " belongs to another problem");
        }
        if (result.status.isSuccess() && result.feasible) {
            successes++;
            addSolution(result);
        } else if (bestFailure == null || amongFailures.compare(result, bestFailure) < 0) {
            bestFailure = result;
        }
        starts++;
    }

    MultiStartResult result() {
        Result best = minima.isEmpty()
                ? Objects.requireNonNull(bestFailure)
                : minima.get(0).result();
        if (best.exception != null) {
            throw best.exception;
        }
        boolean beaten = bestFailure != null
                && bestFailure.feasible
                && cost(bestFailure) < cost(best) - test.objectiveTolerance(best.objective);
        return new MultiStartResult(best, beaten ? bestFailure : null, minima, starts, successes);
    }

    private void addSolution(Result result) {
        MultiStartResult.Minimum found = new MultiStartResult.Minimum(result, 1, starts);
        int index = nearestWithSameObjective(result);
        if (index >= 0) {
            MultiStartResult.Minimum known = minima.get(index);
            if (test.connects(known.result().point.x, result.point.x, Math.max(cost(known.result()), cost(result)))) {
                minima.remove(index);
                found = new MultiStartResult.Minimum(
                        isBetter(result, known.result()) ? result : known.result(),
                        known.count() + 1,
                        known.firstStart());
            }
        }
        int place = minima.size();
        while (place > 0 && cost(minima.get(place - 1).result()) > cost(found.result())) {
            place--;
        }
        minima.add(place, found);
        if (minima.size() > MAX_MINIMA) {
            minima.remove(MAX_MINIMA);
        }
    }

    private int nearestWithSameObjective(Result result) {
        int nearest = -1;
        double least = Double.POSITIVE_INFINITY;
        for (int i = 0; i < minima.size(); i++) {
            Result known = minima.get(i).result();
            if (Math.abs(known.objective - result.objective) <= test.objectiveTolerance(result.objective)) {
                double distance = test.distance(known.point.x, result.point.x);
                if (distance < least) {
                    least = distance;
                    nearest = i;
                }
            }
        }
        return nearest;
    }

    /** Of two solutions of one minimum, the one that met the full tolerance is better, whatever their objectives. */
    private static boolean isBetter(Result result, Result other) {
        return result.status == other.status ? cost(result) < cost(other) : result.status == Status.SOLVED;
    }

    private static double cost(Result result) {
        return result.problem.declared.sign() * result.objective;
    }
}
