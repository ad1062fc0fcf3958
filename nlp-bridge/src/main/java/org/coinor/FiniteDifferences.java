package org.coinor;

import io.tapeline.sparse.matrix.Csr;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Compares a program's derivatives with central differences, one variable at a time. Function 0 is the objective, and
 * function i + 1 is constraint i.
 */
final class FiniteDifferences {
    /** An entry passes if any of these relative steps agrees with it, since no one step suits every scale. */
    private static final double[] STEPS = {1e-5, 1e-3, 1e-7};

    private static final double TOLERANCE = 1e-5;
    /** Not 1, so that a callback which forgets the factor of a function is caught. */
    private static final double WEIGHT = 1.5;

    private record Entry(int function, int row) {}

    private final UserFunctions functions;
    private final double[] x;
    private final int maxFaults;
    private final List<String> faults = new ArrayList<>();

    FiniteDifferences(UserFunctions functions, double[] x, int maxFaults) {
        this.functions = functions;
        this.x = x;
        this.maxFaults = maxFaults;
    }

    List<String> faults(boolean withHessian) {
        if (!functions.askForJacobianPattern()) {
            return List.of("eval_jac_g: it returned false when asked for its pattern");
        }
        checkFirstDerivatives();
        if (faults.isEmpty() && withHessian) {
            if (!functions.askForHessianPattern(true)) {
                return List.of("eval_h: it returned false when asked for its pattern; without"
                        + " a Hessian, set hessian_approximation to limited-memory first");
            }
            checkSecondDerivatives();
        }
        return List.copyOf(faults);
    }

    private void checkFirstDerivatives() {
        Csr pattern = functions.jacobian.pattern;
        double[] claimed = firstDerivatives(x);
        for (int variable = 0; variable < functions.n; variable++) {
            int j = variable;
            double[] column = new double[functions.m + 1];
            column[0] = claimed[j];
            for (int i = 0; i < functions.m; i++) {
                int place = pattern.indexOf(i, j);
                column[i + 1] = place < 0 ? 0 : claimed[functions.n + place];
            }
            compare(
                    j,
                    column,
                    this::values,
                    f -> f == 0
                            ? "eval_grad_f: entry " + j
                            : "eval_jac_g: entry (" + (f - 1) + ", " + j + ")"
                                    + (pattern.indexOf(f - 1, j) < 0 ? ", which the pattern lacks," : ""));
        }
    }

    private void checkSecondDerivatives() {
        Csr pattern = functions.jacobian.pattern;
        int[] rows = pattern.rows();
        List<Entry> entries = IntStream.range(0, functions.n + pattern.size())
                .mapToObj(e -> e < functions.n
                        ? new Entry(0, e)
                        : new Entry(rows[e - functions.n] + 1, pattern.columns[e - functions.n]))
                .toList();
        List<Map<Entry, Double>> columns = claimedHessians();
        for (int variable = 0; variable < functions.n; variable++) {
            int j = variable;
            Map<Entry, Double> column = columns.get(j);
            double[] claimed = entries.stream()
                    .mapToDouble(entry -> Objects.requireNonNullElse(column.remove(entry), 0.0))
                    .toArray();
            compare(j, claimed, this::firstDerivatives, e -> describe(entries.get(e), j));
            // What is left belongs to a variable on which its constraint does not depend.
            column.forEach((entry, value) -> add(describe(entry, j), value, 0));
        }
    }

    /** The nonzero entries of each function's Hessian, by column. As in Ipopt, either triangle stands for both. */
    private List<Map<Entry, Double>> claimedHessians() {
        Csr pattern = functions.hessian.pattern;
        int[] rows = pattern.rows();
        List<Map<Entry, Double>> columns = Stream.<Map<Entry, Double>>generate(LinkedHashMap::new)
                .limit(functions.n)
                .toList();
        for (int f = 0; f <= functions.m; f++) {
            double[] multipliers = new double[functions.m];
            if (f > 0) {
                multipliers[f - 1] = WEIGHT;
            }
            double[] hessian =
                    orNan(functions.hessian(x.clone(), true, f == 0 ? WEIGHT : 0, multipliers, true), rows.length);
            for (int e = 0; e < rows.length; e++) {
                if (hessian[e] != 0) {
                    columns.get(pattern.columns[e]).merge(new Entry(f, rows[e]), hessian[e] / WEIGHT, Double::sum);
                    if (rows[e] != pattern.columns[e]) {
                        columns.get(rows[e]).merge(new Entry(f, pattern.columns[e]), hessian[e] / WEIGHT, Double::sum);
                    }
                }
            }
        }
        return columns;
    }

    private static String describe(Entry entry, int column) {
        return "eval_h: entry (" + Math.max(entry.row, column) + ", " + Math.min(entry.row, column) + ") of "
                + (entry.function == 0 ? "the objective" : "constraint " + (entry.function - 1));
    }

    private void compare(int variable, double[] claimed, UnaryOperator<double[]> function, IntFunction<String> names) {
        BitSet unconfirmed = new BitSet();
        unconfirmed.set(0, claimed.length);
        double[] shown = orNan(null, claimed.length);
        double size = x[variable] == 0 ? 1 : Math.abs(x[variable]);
        for (int attempt = 0; attempt < 2 * STEPS.length && !unconfirmed.isEmpty(); attempt++) {
            double step = STEPS[attempt % STEPS.length] * (attempt < STEPS.length ? size : 1);
            double[] ahead = function.apply(moved(variable, step));
            double[] behind = function.apply(moved(variable, -step));
            for (int e = unconfirmed.nextSetBit(0); e >= 0; e = unconfirmed.nextSetBit(e + 1)) {
                double slope = (ahead[e] - behind[e]) / (2 * step);
                double rounding =
                        16 * Math.ulp(ahead[e]) / Math.max(step, 1e-3 * size); // a tiny step must not excuse much
                if (Double.isFinite(slope) && Math.abs(claimed[e] - slope) <= TOLERANCE * Math.abs(slope) + rounding) {
                    unconfirmed.clear(e);
                }
                shown[e] = Double.isFinite(shown[e]) ? shown[e] : slope;
            }
        }
        unconfirmed.stream().forEach(e -> add(names.apply(e), claimed[e], shown[e]));
    }

    /** An entry of a Hessian is met in two columns, and is listed once. */
    private void add(String name, double claimed, double slope) {
        if (faults.size() < maxFaults && faults.stream().noneMatch(fault -> fault.startsWith(name + " is "))) {
            faults.add(name + " is " + claimed + ", but differences give " + (float) slope);
        }
    }

    private double[] moved(int variable, double step) {
        double[] point = x.clone();
        point[variable] += step;
        return point;
    }

    private double[] values(double[] point) {
        return joined(
                new double[] {functions.objective(point, true)},
                functions.m == 0 ? new double[0] : orNan(functions.constraints(point, false), functions.m));
    }

    /** The gradient, and then the entries of the Jacobian. */
    private double[] firstDerivatives(double[] point) {
        int entries = functions.jacobian.pattern.size();
        return joined(
                orNan(functions.gradient(point.clone(), true), functions.n),
                entries == 0 ? new double[0] : orNan(functions.jacobian(point.clone(), false), entries));
    }

    private static double[] joined(double[] first, double[] second) {
        return DoubleStream.concat(Arrays.stream(first), Arrays.stream(second)).toArray();
    }

    /** A callback that returns false gives no values. */
    private static double[] orNan(double @Nullable [] values, int length) {
        return values != null
                ? values
                : DoubleStream.generate(() -> Double.NaN).limit(length).toArray();
    }
}
