package io.tapeline.nlp.qp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tapeline.nlp.Problem;
import io.tapeline.nlp.Result;
import io.tapeline.nlp.Solver;
import io.tapeline.nlp.SolverKind;
import io.tapeline.nlp.SolverOptions;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Random programs against the sparse interior-point solver. Each is built round a trajectory, so it is known to be
 * feasible, unless one limit is then put out of reach. {@code -Dtapeline.qps} sets their number.
 */
class RandomQpTest {
    private enum Kind {
        PLAIN,
        /** With repeated and empty rows, equalities, limits that the trajectory touches, and costs of low rank. */
        DEGENERATE,
        INFEASIBLE,
        /** An infeasible one whose hard limits have been given a high price, as for a plan of least violation. */
        ELASTIC
    }

    private static final double INFINITY = Double.POSITIVE_INFINITY;

    private SplittableRandom random;
    private Kind kind;
    private DenseQp program;
    private StageQp qp;
    private double[] trajectory;

    static IntStream seeds() {
        int first = Integer.getInteger("tapeline.seed", 0);
        return IntStream.range(first, first + Integer.getInteger("tapeline.qps", 150));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void agreesWithTheSparseSolver(int seed) {
        generate(seed);
        QpSolver solver = new QpSolver(qp, () -> false);

        QpStatus status = solver.solve(false);

        assertThat(status).as("%s", kind).isEqualTo(kind == Kind.INFEASIBLE ? QpStatus.INFEASIBLE : QpStatus.SOLVED);
        Problem flat = program.flattened();
        try (Solver sparse =
                flat.solver(SolverKind.BUILTIN, SolverOptions.defaults().withMaxIterations(300))) {
            Result expected = sparse.solve(flat.instance());
            if (kind == Kind.INFEASIBLE) {
                assertThat(expected.status().isSuccess()).isFalse();
            } else {
                check(solver, expected);
            }
        }
    }

    /** The conditions of optimality decide. The sparse solver must agree wherever it copes with the degeneracy. */
    private void check(QpSolver solver, Result expected) {
        double[] z = solver.solution.x;
        Limits limits = qp.limits;
        double size = 1 + Math.abs(program.objective(z));
        double force =
                1 + Arrays.stream(limits.multipliers).map(Math::abs).max().orElseThrow();
        assertThat(program.violation(z)).isLessThan(1e-6);
        assertThat(program.stationarity(solver)).isLessThan(1e-5 * force);
        for (int i = 0; i < limits.count; i++) {
            double multiplier = limits.multipliers[i];
            double value = program.value(i, z);
            double room = multiplier > 0 ? limits.upper[i] - value : value - limits.lower[i];
            assertThat(Math.abs(multiplier) * Math.min(1, room)).isLessThan(1e-6 * force);
        }
        assertThat(expected.status().isSuccess() || kind == Kind.DEGENERATE).isTrue();
        if (expected.status().isSuccess()) {
            assertThat(program.objective(z)).isCloseTo(expected.objective(), within(1e-6 * (size + force)));
        }
    }

    private void generate(int seed) {
        random = new SplittableRandom(seed);
        kind = Kind.values()[seed % 4];
        boolean wide = random.nextInt(3) == 0;
        int states = random.nextInt(1, wide ? 10 : 5);
        program = new DenseQp(states, random.nextInt(1, 4), random.nextInt(1, 4), random.nextInt(1, 16), !wide);
        qp = program.qp;
        qp.startIsFixed = random.nextInt(5) > 0;
        trajectory = random.doubles(qp.gradient.length, -1, 1).toArray();
        System.arraycopy(trajectory, 0, qp.firstState, 0, states);
        int conflict = kind == Kind.INFEASIBLE || kind == Kind.ELASTIC ? random.nextInt(qp.steps) : -1;
        for (int k = 0; k <= qp.steps; k++) {
            writeCost(k);
            writeRows(k);
            addLimits(k, k == conflict);
        }
        qp.limits.endList();
        for (int i = 0; i < qp.limits.count; i++) {
            if (kind == Kind.ELASTIC && qp.limits.isHard(i) && qp.limits.kinds[i] != Limits.Kind.CONTROL) {
                qp.limits.linearPrices[i] = 1e5;
            }
            qp.limits.multipliers[i] = seed % 8 < 4 && random.nextInt(3) == 0 ? random.nextDouble(-10, 10) : 0;
        }
    }

    /** H = Σ v vᵀ, plus a diagonal that keeps the solution unique. */
    private void writeCost(int k) {
        int n = program.variables(k);
        double[][] roots = new double[random.nextInt(kind == Kind.DEGENERATE ? 2 : n + 1)][];
        Arrays.setAll(roots, r -> random.doubles(n, -1, 1).toArray());
        for (int i = 0; i < n; i++) {
            qp.gradient[k * qp.width + i] = random.nextDouble(-5, 5);
            for (int j = 0; j <= i; j++) {
                double entry = i == j && (i >= qp.states || k == 0) ? Math.pow(10, random.nextDouble(-2, 0)) : 0;
                for (double[] root : roots) {
                    entry += root[i] * root[j];
                }
                program.setHessian(k, i, j, entry);
            }
        }
    }

    private void writeRows(int k) {
        int n = program.variables(k);
        for (int i = 0; i < qp.states && k < qp.steps; i++) {
            double[] row = random.doubles(n, -0.6, 0.6)
                    .map(entry -> random.nextInt(3) == 0 ? 0 : entry / Math.sqrt(n))
                    .toArray();
            row[i] += 0.95;
            program.setJacobian(k, i, row);
            double next = trajectory[(k + 1) * qp.width + i];
            qp.offsets[k * qp.height + i] = next - valueOf(row, k);
        }
        for (int r = 0; r < program.rows; r++) {
            int oddity = kind == Kind.DEGENERATE ? random.nextInt(5) : -1;
            double[] row = oddity == 0 && r > 0
                    ? program.jacobian(k, program.row(k, r - 1))
                    : oddity == 1 ? new double[n] : random.doubles(n, -1, 1).toArray();
            program.setJacobian(k, program.row(k, r), row);
        }
    }

    /** A conflict asks a row for more than the bounds on its variables allow. */
    private void addLimits(int k, boolean conflict) {
        double[] row = program.jacobian(k, program.row(k, 0));
        double most = 0;
        for (int j = 0; j < program.variables(k); j++) {
            double value = trajectory[k * qp.width + j];
            boolean fixed = k == 0 && j < qp.states && qp.startIsFixed;
            Limits.Kind limited = j < qp.states ? Limits.Kind.STATE : Limits.Kind.CONTROL;
            if (conflict && !fixed) {
                program.limit(limited, k, j, value - 0.5, value + 0.5);
            } else if (!fixed && random.nextInt(3) > (j < qp.states ? 1 : 0)) {
                addAround(limited, k, j, value);
            }
            most += row[j] * value + (fixed ? 0 : 0.5 * Math.abs(row[j]));
        }
        if (conflict) {
            program.limit(
                    Limits.Kind.ROW, k, program.row(k, 0), most + Math.pow(10, random.nextDouble(-3, 1)), INFINITY);
        }
        for (int r = conflict ? 1 : 0; r < program.rows; r++) {
            addAround(Limits.Kind.ROW, k, program.row(k, r), valueOf(program.jacobian(k, program.row(k, r)), k));
        }
    }

    /** A hard limit holds on the trajectory. A soft one need not. */
    private void addAround(Limits.Kind limited, int k, int entry, double value) {
        boolean soft = limited != Limits.Kind.CONTROL && random.nextInt(3) == 0;
        double centre = soft ? value + random.nextDouble(-1, 1) : value;
        int sides = random.nextInt(3);
        int i = program.limit(
                limited, k, entry, sides == 1 ? -INFINITY : centre - room(), sides == 2 ? INFINITY : centre + room());
        if (soft) {
            int price = random.nextInt(3);
            qp.limits.linearPrices[i] = price == 1 ? 0 : Math.pow(10, random.nextDouble(-1, 3));
            qp.limits.quadraticPrices[i] = price == 2 ? 0 : Math.pow(10, random.nextDouble(-1, 3));
        }
    }

    private double room() {
        return kind == Kind.DEGENERATE && random.nextInt(4) == 0 ? 0 : random.nextDouble(0.01, 1);
    }

    private double valueOf(double[] row, int k) {
        return IntStream.range(0, row.length)
                .mapToDouble(j -> row[j] * trajectory[k * qp.width + j])
                .sum();
    }
}
