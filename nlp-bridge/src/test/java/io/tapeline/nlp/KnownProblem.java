package io.tapeline.nlp;

import static io.tapeline.ad.AdMath.cosh;
import static io.tapeline.ad.AdMath.exp;
import static io.tapeline.ad.AdMath.log;
import static io.tapeline.ad.AdMath.pow;

import io.tapeline.ad.Ad;
import io.tapeline.ad.Tape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.QRDecomposition;

/**
 * A small problem in natural units, with the only solution that it has.
 *
 * @param functions gives the objective and then the constraints
 * @param convex whether the solution is reached from any start
 */
record KnownProblem(
        String name,
        Function<Ad[], Ad[]> functions,
        List<double[]> variableBounds,
        List<double[]> constraintBounds,
        double[] start,
        double[] solution,
        boolean convex) {
    private static final double INF = Double.POSITIVE_INFINITY;
    private static final double[] FREE = {-INF, INF};
    private static final double[] POSITIVE = {0, INF};

    static KnownProblem draw(Random random) {
        return switch (random.nextInt(12)) {
            case 0, 1 -> fromConditions("LP", random, 0, false);
            case 2, 3 -> fromConditions("QP", random, 1, false);
            case 4, 5 -> fromConditions("convex NLP", random, 1, true);
            case 6, 7 -> polynomialFit(random);
            case 8 -> decayFit(random);
            case 9 -> entropy(random);
            default -> classic(random);
        };
    }

    Instance instance() {
        Instance instance = Problem.of(Tape.record(start, functions)).instance().setStart(start);
        for (int j = 0; j < start.length; j++) {
            instance.setVariableBounds(
                    j, variableBounds.get(j)[0], variableBounds.get(j)[1]);
        }
        for (int i = 0; i < constraintBounds.size(); i++) {
            instance.setConstraintBounds(
                    i, constraintBounds.get(i)[0], constraintBounds.get(i)[1]);
        }
        return instance;
    }

    /** Chooses a point, an active set and multipliers, and then the linear cost that makes them optimal. */
    private static KnownProblem fromConditions(String name, Random random, double curvature, boolean curvedRows) {
        int n = 2 + random.nextInt(7);
        double[] solution = random.doubles(n, -2, 2).toArray();
        double[] cost = new double[n];
        int active = curvature == 0 ? n : random.nextInt(n);
        int activeBounds = random.nextInt(active + 1);
        List<double[]> variables = new ArrayList<>();
        for (int j = 0; j < n; j++) {
            double multiplier = j < activeBounds ? multiplier(random) : 0;
            cost[j] -= multiplier;
            variables.add(around(solution[j], multiplier, random));
        }
        List<double[]> constraints = new ArrayList<>();
        List<Function<Ad[], Ad>> rows = new ArrayList<>();
        for (int i = activeBounds, end = active + random.nextInt(3); i < end; i++) {
            double[] a = random.doubles(n, -1, 1)
                    .map(v -> random.nextInt(3) == 0 ? 0 : v)
                    .toArray();
            a[i % n] = n; // which keeps the active rows independent
            double multiplier = i < active ? multiplier(random) : 0;
            Arrays.setAll(cost, j -> cost[j] - multiplier * a[j]);
            double value =
                    IntStream.range(0, n).mapToDouble(j -> a[j] * solution[j]).sum();
            boolean curved = curvedRows && multiplier > 0;
            boolean equality = !curved && multiplier != 0 && random.nextBoolean();
            double[] bounds = equality ? new double[] {value, value} : around(value, multiplier, random);
            bounds[0] = curved ? -INF : bounds[0];
            constraints.add(bounds);
            rows.add(x -> sum(
                    n,
                    j -> x[j].times(a[j]).plus(pow(x[j].minus(solution[j]), 2).times(curved ? 0.3 : 0))));
        }
        Function<Ad[], Ad> objective = x -> sum(n, j -> {
            Ad error = x[j].minus(solution[j]);
            Ad coupled = error.plus(x[(j + 1) % n].minus(solution[(j + 1) % n]).times(0.5));
            Ad linear = x[j].times(cost[j]);
            return curvature == 0 ? linear : linear.plus(curvedRows ? cosh(coupled) : pow(coupled, 2));
        });
        rows.add(0, objective);
        return new KnownProblem(
                name,
                x -> rows.stream().map(row -> row.apply(x)).toArray(Ad[]::new),
                variables,
                constraints,
                random.nextBoolean() ? new double[n] : random.doubles(n, -2, 2).toArray(),
                solution,
                !curvedRows);
    }

    private static double multiplier(Random random) {
        return random.nextDouble(0.3, 3) * (random.nextBoolean() ? 1 : -1);
    }

    /** Bounds of which the upper one is active if the multiplier is positive, and the lower one if it is negative. */
    private static double[] around(double value, double multiplier, Random random) {
        DoubleSupplier room = () -> random.nextBoolean() ? INF : random.nextDouble(0.5, 5);
        return new double[] {
            multiplier < 0 ? value : value - room.getAsDouble(), multiplier > 0 ? value : value + room.getAsDouble()
        };
    }

    /** The reference is a QR decomposition. */
    private static KnownProblem polynomialFit(Random random) {
        int n = 2 + random.nextInt(3);
        double[][] a = random.doubles(12, -1, 2)
                .mapToObj(t ->
                        IntStream.range(0, n).mapToDouble(j -> Math.pow(t, j)).toArray())
                .toArray(double[][]::new);
        double[] y = random.doubles(a.length, 0, 3).toArray();
        double[] solution = new QRDecomposition(MatrixUtils.createRealMatrix(a))
                .getSolver()
                .solve(MatrixUtils.createRealVector(y))
                .toArray();
        return new KnownProblem(
                "polynomial fit",
                x -> new Ad[] {
                    sum(y.length, i -> pow(sum(n, j -> x[j].times(a[i][j])).minus(y[i]), 2))
                },
                Collections.nCopies(n, FREE),
                List.of(),
                new double[n],
                solution,
                true);
    }

    private static KnownProblem decayFit(Random random) {
        double[] solution = random.doubles(2, 0.5, 2).toArray();
        return new KnownProblem(
                "decay fit",
                x -> new Ad[] {
                    sum(
                            10,
                            i -> pow(
                                    x[0].times(exp(x[1].times(-0.3 * i)))
                                            .minus(solution[0] * Math.exp(-0.3 * i * solution[1])),
                                    2))
                },
                List.of(FREE, random.nextBoolean() ? FREE : new double[] {0, 5}),
                List.of(),
                new double[] {1, 1},
                solution,
                false);
    }

    /** The distribution nearest to some weights is their share of the total. */
    private static KnownProblem entropy(Random random) {
        double[] weights = random.doubles(4, 0.2, 2).toArray();
        double total = Arrays.stream(weights).sum();
        return new KnownProblem(
                "entropy",
                x -> new Ad[] {sum(4, j -> x[j].times(log(x[j].div(weights[j])))), sum(4, j -> x[j])},
                Collections.nCopies(4, POSITIVE),
                List.of(new double[] {1, 1}),
                new double[] {1, 1, 1, 1},
                Arrays.stream(weights).map(weight -> weight / total).toArray(),
                false);
    }

    /** Rosenbrock's function, Hock and Schittkowski's problems 6 and 12, and the best can of a given area. */
    private static KnownProblem classic(Random random) {
        List<double[]> free = List.of(FREE, FREE);
        return switch (random.nextInt(4)) {
            case 0 ->
                new KnownProblem(
                        "Rosenbrock",
                        x -> new Ad[] {
                            pow(x[0].minus(1), 2)
                                    .plus(pow(x[1].minus(pow(x[0], 2)), 2).times(100))
                        },
                        free,
                        List.of(),
                        new double[] {-1.2, 1},
                        new double[] {1, 1},
                        false);
            case 1 ->
                new KnownProblem(
                        "HS6",
                        x -> new Ad[] {
                            pow(x[0].minus(1), 2), x[1].minus(pow(x[0], 2)).times(10)
                        },
                        free,
                        List.of(new double[2]),
                        new double[] {-1.2, 1},
                        new double[] {1, 1},
                        false);
            case 2 ->
                new KnownProblem(
                        "HS12",
                        x -> new Ad[] {
                            pow(x[0], 2)
                                    .div(2)
                                    .plus(pow(x[1], 2))
                                    .minus(x[0].times(x[1]))
                                    .minus(x[0].plus(x[1]).times(7)),
                            pow(x[0], 2).times(4).plus(pow(x[1], 2))
                        },
                        free,
                        List.of(new double[] {-INF, 25}),
                        new double[2],
                        new double[] {2, 3},
                        false);
            default ->
                new KnownProblem(
                        "can",
                        x -> new Ad[] {pow(x[0], 2).times(x[1]).unaryMinus(), x[0].times(x[0].plus(x[1]))},
                        Collections.nCopies(2, new double[] {0.1, 10}),
                        List.of(new double[] {-INF, 3}),
                        new double[] {0.5, 0.5},
                        new double[] {1, 2},
                        false);
        };
    }

    static Ad sum(int count, IntFunction<Ad> term) {
        return IntStream.range(0, count).mapToObj(term).reduce(Ad::plus).orElseThrow();
    }
}
