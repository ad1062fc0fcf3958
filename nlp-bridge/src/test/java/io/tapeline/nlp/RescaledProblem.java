package io.tapeline.nlp;

import static io.tapeline.ad.AdMath.pow;

import io.tapeline.ad.Ad;
import java.util.Arrays;
import java.util.Locale;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * A {@link KnownProblem} in random units, from 1e-6 to 1e9 for each variable, each constraint and the objective. Its
 * origins may be shifted by up to a million units, and it may have one more variable with a large penalty.
 */
final class RescaledProblem {
    final KnownProblem known;
    final Instance instance;
    private final double[] units;
    private final double[] origins;
    private final String description;

    RescaledProblem(long seed) {
        Random random = new Random(new SplittableRandom(seed).nextLong());
        known = KnownProblem.draw(random);
        int n = known.start().length;
        int m = known.constraintBounds().size();
        units = units(random, n);
        double[] rowUnits = units(random, m);
        double objectiveUnit = units(random, 1)[0];
        boolean shifted = random.nextInt(3) == 0;
        origins = Arrays.stream(units)
                .map(unit -> shifted ? unit * random.nextGaussian() * Math.pow(10, random.nextDouble(6)) : 0)
                .toArray();
        int penaltyKind = random.nextInt(10);
        double penalty = Math.pow(10, random.nextDouble(6, 11));
        boolean fromZero = known.convex() && random.nextInt(4) == 0;
        instance = Problem.record(model -> {
                    Ad[] x = new Ad[n];
                    for (int j = 0; j < n; j++) {
                        double[] bounds = known.variableBounds().get(j);
                        x[j] = model.variable(
                                        "x" + j,
                                        fromZero ? 0 : inUnits(j, known.start()[j]),
                                        inUnits(j, bounds[0]),
                                        inUnits(j, bounds[1]))
                                .minus(origins[j])
                                .div(units[j]);
                    }
                    Ad[] values = known.functions().apply(x);
                    values[0] =
                            values[0].plus(penalized(model, penaltyKind, values).times(penalty));
                    model.minimize(values[0].times(objectiveUnit));
                    for (int i = 0; i < m; i++) {
                        double[] bounds = known.constraintBounds().get(i);
                        double moved =
                                i % 2 == 0 || !Double.isFinite(bounds[1]) ? 0 : bounds[1]; // some have 0 on the right
                        model.between(
                                "g" + i,
                                values[i + 1].minus(moved).times(rowUnits[i]),
                                (bounds[0] - moved) * rowUnits[i],
                                (bounds[1] - moved) * rowUnits[i]);
                    }
                })
                .instance();
        description = String.format(
                Locale.ROOT,
                "%s, seed %d: variables %.0e to %.0e, constraints %s, objective %.0e,"
                        + " shifted %s, from 0 %s, penalty %d of %.0e",
                known.name(),
                seed,
                Arrays.stream(units).min().orElseThrow(),
                Arrays.stream(units).max().orElseThrow(),
                Arrays.stream(rowUnits).anyMatch(unit -> unit != 1),
                objectiveUnit,
                shifted,
                fromZero,
                penaltyKind,
                penalty);
    }

    /** The largest distance from the solution, in natural units. */
    double error(Result result) {
        return IntStream.range(0, units.length)
                .mapToDouble(j -> Math.abs((result.variable(j) - origins[j]) / units[j] - known.solution()[j]))
                .max()
                .orElseThrow();
    }

    @Override
    public String toString() {
        return description;
    }

    /** A term that leaves the solution as it is. One kind makes the first constraint soft. */
    private static Ad penalized(Model model, int kind, Ad[] values) {
        return switch (kind) {
            case 0 -> {
                Ad excess = model.variable("z", 0, 0, Double.POSITIVE_INFINITY);
                if (values.length > 1) {
                    values[1] = values[1].minus(excess);
                }
                yield excess;
            }
            case 1 -> model.variable("z", 2, 1, 5);
            case 2 -> pow(model.variable("z", 0).minus(1), 2);
            case 3 -> {
                Ad excess = model.variable("z", 1);
                model.atLeast("excess", excess, 0);
                yield excess;
            }
            default -> Ad.constant(0);
        };
    }

    private double inUnits(int j, double natural) {
        return origins[j] + units[j] * natural;
    }

    /** All 1, all the same, or each its own. */
    private static double[] units(Random random, int count) {
        int kind = random.nextInt(3);
        double common = Math.pow(10, random.nextDouble(-6, 9));
        return random.doubles(count, -6, 9)
                .map(power -> kind == 0 ? 1 : kind == 1 ? common : Math.pow(10, power))
                .toArray();
    }
}
