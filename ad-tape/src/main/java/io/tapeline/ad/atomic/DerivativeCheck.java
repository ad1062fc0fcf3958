package io.tapeline.ad.atomic;

import io.tapeline.ad.Ad;
import io.tapeline.ad.Atomic;
import io.tapeline.ad.access.Tapes;
import io.tapeline.ad.graph.CallSite;
import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.graph.Simplifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The result of comparing the rules of an {@link Atomic} with finite differences at one point. The function must be
 * smooth there. Each order is checked against central differences of the order below, to a relative tolerance of about
 * 1e-6, so correct the first fault in the list first.
 *
 * <pre>{@code
 * Atomic sine = Checkpoint.of("sine", Tape.recordScalar(new double[1], x -> AdMath.sin(x[0]))); // or your own
 * DerivativeCheck check = DerivativeCheck.of(sine, 1, new double[] {0.3}, 2);
 * if (!check.passed()) {
 *     throw new AssertionError(check.toString());
 * }
 * }</pre>
 *
 * <p>A check does not change once {@code of} has returned it.
 */
public final class DerivativeCheck {
    /** A rule passes if any of these steps agrees with it, since no one step suits every scale. */
    private static final double[] STEPS = {1e-5, 1e-3, 1e-7, 1e-9};

    private static final double TOLERANCE = 1e-6;

    private final Atomic atomic;
    private final CallSite site;
    private final CallSite.Rules rules;
    private final int n;
    private final int m;
    private final double[][] x;
    private final double[][] weights;
    private final List<String> faults = new ArrayList<>();
    private final List<String> missing = new ArrayList<>();

    private DerivativeCheck(Atomic atomic, int id, int resultCount, double[] point, int order) {
        if (order < 1 || resultCount < 0) {
            throw new IllegalArgumentException("cannot check " + resultCount + " results to order " + order);
        }
        this.atomic = atomic;
        site = Tapes.site(atomic, id, resultCount, point.clone());
        rules = site.open();
        n = point.length;
        m = resultCount;
        SplittableRandom random = new SplittableRandom(1);
        x = new double[order + 1][];
        weights = new double[order][];
        Arrays.setAll(
                x, k -> k == 0 ? point.clone() : random.doubles(n, 0.5, 1.5).toArray());
        Arrays.setAll(weights, k -> random.doubles(m, 0.5, 1.5).toArray());
    }

    /**
     * Checks an atomic function's derivative rules and sparsity patterns, for a call with the id 0.
     *
     * @param x the arguments at which to check, which are not changed; the function must be smooth there
     * @param order the highest order of the Taylor rules to check
     * @throws IllegalArgumentException if the order is less than 1, or resultCount is negative
     */
    public static DerivativeCheck of(Atomic atomic, int resultCount, double[] x, int order) {
        return of(atomic, 0, resultCount, x, order);
    }

    /**
     * Checks an atomic function's Taylor rules, its rules on {@link Ad} and its sparsity patterns, for a given call id.
     *
     * @param x the arguments at which to check, which are not changed; the function must be smooth there
     * @param order the highest order of the Taylor rules to check
     * @throws IllegalArgumentException if the order is less than 1, or resultCount is negative
     */
    public static DerivativeCheck of(Atomic atomic, int id, int resultCount, double[] x, int order) {
        DerivativeCheck check = new DerivativeCheck(atomic, id, resultCount, x, order);
        if (!Arrays.stream(check.value(x)).allMatch(Double::isFinite)) {
            check.faults.add("value: the results are " + Arrays.toString(check.value(x)) + ", but must be finite");
            return check;
        }
        int forwardOrders = check.checkForward(order);
        check.checkReverse(Math.min(order, forwardOrders));
        check.checkRecorded();
        check.faults.addAll(new SparsityCheck(check.site, check::value).faultsAt(x));
        return check;
    }

    /** Whether the check found no faults. A {@linkplain #missingRules() missing rule} does not count as a fault. */
    public boolean passed() {
        return faults.isEmpty();
    }

    /** Returns an unmodifiable list with one message for each wrong number or missing entry of a pattern. */
    public List<String> faults() {
        return List.copyOf(faults);
    }

    /**
     * Returns an unmodifiable list of the rules that could not be checked because the function lacks them, such as
     * {@code forward of order 1} or {@code recordReverse}.
     */
    public List<String> missingRules() {
        return List.copyOf(missing);
    }

    /** Returns the verdict, the faults and the missing rules, one on each line. */
    @Override
    public String toString() {
        return Stream.of(
                        Stream.of(atomic.name() + (passed() ? " passed" : " failed")),
                        faults.stream(),
                        missing.stream().map(rule -> "missing: " + rule))
                .flatMap(lines -> lines)
                .collect(Collectors.joining("\n"));
    }

    /** Along the curve, k y_k is the rate of y_(k−1). Returns how many orders the rules give. */
    private int checkForward(int highest) {
        for (int order = 1; order <= highest; order++) {
            int k = order;
            double[][] y = series(x, k + 1);
            if (y.length <= k) {
                missing.add("forward of order " + k);
                return k;
            }
            for (int result = 0; result < m; result++) {
                int i = result;
                compare("forward: y[" + k + "][" + i + "]", y[k][i], s -> series(movedAlong(s, k), k)[k - 1][i] / k);
            }
        }
        return highest + 1;
    }

    private void checkReverse(int highest) {
        for (int q = 1; q <= highest; q++) {
            double[][] partials = new double[q][n];
            if (!rules.reverse(q, copy(x), series(x, q), copy(weights), partials)) {
                missing.add("reverse of order " + q);
                return;
            }
            for (int entry = 0; entry < q * n; entry++) {
                int k = entry / n;
                int j = entry % n;
                compare(
                        "reverse of order " + q + ": partials[" + k + "][" + j + "]",
                        partials[k][j],
                        weighted(q, k, j));
            }
        }
    }

    private void checkRecorded() {
        Simplifier builder = new Simplifier(n, 0, n);
        int[] arguments = IntStream.range(0, n).toArray();
        int[] expanded = site.expand(builder, arguments);
        double[] y = value(x[0]);
        double[] recorded = expanded == null ? y : evaluate(builder.view(expanded));
        for (int i = 0; i < m; i++) {
            if (!(Math.abs(recorded[i] - y[i]) <= TOLERANCE * Math.abs(y[i]) + Math.ulp(1.0))) {
                faults.add("recordValue: result " + i + " is " + recorded[i] + ", but value gives " + y[i]);
            }
        }
        int[] w = Arrays.stream(weights[0]).mapToInt(builder::constant).toArray();
        int[] refs = site.recordReverse(builder, arguments, builder.call(site, arguments), w);
        if (refs == null) {
            missing.add("recordReverse");
            return;
        }
        double[] partials = evaluate(builder.view(refs));
        for (int j = 0; j < n; j++) {
            compare("recordReverse: partial " + j, partials[j], weighted(1, 0, j));
        }
    }

    private double[] evaluate(Graph graph) {
        return Tapes.of(graph, new double[0]).evaluator().value(x[0]);
    }

    /** The weighted sum of q orders of the results, as a function of a change in x[k][j]. */
    private DoubleUnaryOperator weighted(int q, int k, int j) {
        return s -> {
            double[][] moved = copy(x);
            moved[k][j] += s;
            double[][] y = series(moved, q);
            return IntStream.range(0, q * m)
                    .mapToDouble(e -> weights[e / m][e % m] * y[e / m][e % m])
                    .sum();
        };
    }

    private void compare(String what, double claimed, DoubleUnaryOperator function) {
        double closest = Double.NaN;
        double scale = Math.max(1, Arrays.stream(x[0]).map(Math::abs).max().orElse(1));
        for (double h : STEPS) {
            for (double step : new double[] {h, h * scale}) {
                double ahead = function.applyAsDouble(step);
                double slope = (ahead - function.applyAsDouble(-step)) / (2 * step);
                double rounding = 8 * Math.ulp(ahead) / Math.max(step, 1e-3); // a tiny step must not excuse much
                if (Math.abs(claimed - slope) <= TOLERANCE * Math.abs(slope) + rounding + 1e-9) {
                    return;
                }
                closest = Double.isFinite(closest) ? closest : slope;
            }
        }
        faults.add(what + " is " + claimed + ", but differences give " + closest);
    }

    private double[][] movedAlong(double s, int orders) {
        double[][] moved = copy(x);
        for (int entry = 0; entry < orders * n; entry++) {
            int k = entry / n;
            moved[k][entry % n] += s * (k + 1) * x[k + 1][entry % n];
        }
        return moved;
    }

    /** As many of the orders as the rules give. */
    private double[][] series(double[][] curve, int orders) {
        double[][] y = new double[orders][m];
        y[0] = value(curve[0]);
        for (int k = 1; k < orders; k++) {
            if (!rules.forward(k, copy(curve), y)) {
                return Arrays.copyOf(y, k);
            }
        }
        return y;
    }

    private double[] value(double[] point) {
        double[] y = new double[m];
        Arrays.fill(y, Double.NaN);
        rules.value(point.clone(), y);
        return y;
    }

    private static double[][] copy(double[][] rows) {
        return Arrays.stream(rows).map(double[]::clone).toArray(double[][]::new);
    }
}
