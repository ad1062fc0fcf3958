package io.tapeline.nlp.qp;

import static io.tapeline.ad.AdMath.dot;

import io.tapeline.ad.Ad;
import io.tapeline.nlp.Model;
import io.tapeline.nlp.Problem;
import io.tapeline.nlp.kkt.StagePattern;
import io.tapeline.nlp.kkt.StageStructure;
import io.tapeline.sparse.matrix.Csr;
import java.util.Arrays;
import java.util.stream.IntStream;

/** A {@link StageQp} with dense patterns, that a test fills entry by entry. */
final class DenseQp {
    final StageQp qp;
    final Limits limits;
    final int rows;

    /** Without straight-line code, a solver uses the dense Riccati recursion or condenses. */
    DenseQp(int states, int controls, int rows, int steps, boolean straightLine) {
        this.rows = rows;
        StagePattern stage = pattern(states + controls, states, rows);
        StagePattern last = pattern(states, 0, rows);
        qp = new StageQp(
                straightLine ? StageStructure.of(stage, last) : new StageStructure(stage, last, null),
                steps,
                new double[steps * stage.jacobian().size() + last.jacobian().size()],
                new double[steps * stage.hessian().size() + last.hessian().size()]);
        limits = qp.limits;
    }

    int variables(int k) {
        return qp.pattern(k).variableCount();
    }

    /** Where a stage's general row lies among its rows. */
    int row(int k, int r) {
        return k < qp.steps ? qp.states + r : r;
    }

    void setJacobian(int k, int row, double... entries) {
        int from = qp.jacobianOffset(k) + qp.pattern(k).jacobian().starts[row];
        System.arraycopy(entries, 0, qp.jacobian, from, entries.length);
    }

    double[] jacobian(int k, int row) {
        int from = qp.jacobianOffset(k) + qp.pattern(k).jacobian().starts[row];
        return Arrays.copyOfRange(qp.jacobian, from, from + variables(k));
    }

    void setHessian(int k, int i, int j, double value) {
        qp.hessian[place(k, i, j)] = value;
    }

    double[] hessian(int k, int i) {
        return IntStream.range(0, variables(k))
                .mapToDouble(j -> qp.hessian[place(k, i, j)])
                .toArray();
    }

    /** A hard limit. Those of a program must come in the order of their stages, and be followed by {@code endList}. */
    int limit(Limits.Kind kind, int k, int entry, double lower, double upper) {
        int i = limits.add(kind, k, entry);
        limits.lower[i] = lower;
        limits.upper[i] = upper;
        limits.linearPrices[i] = Double.POSITIVE_INFINITY;
        limits.allowances[i] = 1e-6;
        return i;
    }

    /** The objective at some variables, with the prices of the soft limits. */
    double objective(double[] z) {
        double sum = 0;
        for (int k = 0; k <= qp.steps; k++) {
            for (int i = 0; i < variables(k); i++) {
                sum += z[k * qp.width + i] * (qp.gradient[k * qp.width + i] + times(hessian(k, i), z, k) / 2);
            }
        }
        for (int i = 0; i < limits.count; i++) {
            sum += limits.isHard(i) ? 0 : limits.price(i, limits.violation(i, value(i, z)));
        }
        return sum;
    }

    /** The largest error in the dynamics, in a fixed first state or in a hard limit. */
    double violation(double[] z) {
        double worst = 0;
        for (int i = 0; i < qp.states; i++) {
            worst = Math.max(worst, qp.startIsFixed ? Math.abs(z[i] - qp.firstState[i]) : 0);
            for (int k = 0; k < qp.steps; k++) {
                double next = times(jacobian(k, i), z, k) + qp.offsets[k * qp.height + i];
                worst = Math.max(worst, Math.abs(next - z[(k + 1) * qp.width + i]));
            }
        }
        for (int i = 0; i < limits.count; i++) {
            worst = Math.max(worst, limits.isHard(i) ? limits.violation(i, value(i, z)) : 0);
        }
        return worst;
    }

    /** The largest entry of the Lagrangian's gradient by a free variable, with a solver's multipliers. */
    double stationarity(QpSolver solver) {
        double[] z = solver.solution.x;
        double[] slope = qp.gradient.clone();
        for (int k = 0; k <= qp.steps; k++) {
            for (int j = 0; j < variables(k); j++) {
                slope[k * qp.width + j] += times(hessian(k, j), z, k);
            }
            for (int i = 0; i < qp.states && k < qp.steps; i++) {
                add(solver.solution.y[k * qp.height + i], jacobian(k, i), slope, k);
                slope[(k + 1) * qp.width + i] -= solver.solution.y[k * qp.height + i];
            }
        }
        for (int i = 0; i < limits.count; i++) {
            add(limits.multipliers[i], normal(i), slope, limits.stages[i]);
        }
        return Arrays.stream(slope, qp.startIsFixed ? qp.states : 0, slope.length)
                .map(Math::abs)
                .max()
                .orElseThrow();
    }

    double value(int limit, double[] z) {
        return times(normal(limit), z, limits.stages[limit]);
    }

    /** The same program with no stages, and with a variable for each slack, for the sparse solver. */
    Problem flattened() {
        return Problem.record(m -> {
            Ad[] all = m.variables("z", new double[qp.gradient.length]);
            Ad[][] z = new Ad[qp.steps + 1][];
            Arrays.setAll(z, k -> Arrays.copyOfRange(all, k * qp.width, k * qp.width + variables(k)));
            Ad cost = dot(qp.gradient, all);
            for (int k = 0; k <= qp.steps; k++) {
                for (int i = 0; i < z[k].length; i++) {
                    cost = cost.plus(dot(hessian(k, i), z[k]).times(z[k][i]).div(2));
                }
                for (int i = 0; i < qp.states && k < qp.steps; i++) {
                    Ad next = dot(jacobian(k, i), z[k]).minus(z[k + 1][i]);
                    m.equal("next" + k + "_" + i, next, -qp.offsets[k * qp.height + i]);
                }
            }
            for (int i = 0; i < qp.states && qp.startIsFixed; i++) {
                m.equal("first" + i, all[i], qp.firstState[i]);
            }
            for (int i = 0; i < limits.count; i++) {
                cost = cost.plus(addLimit(m, i, dot(normal(i), z[limits.stages[i]])));
            }
            m.minimize(cost);
        });
    }

    /** Returns the limit's price. */
    private Ad addLimit(Model m, int i, Ad value) {
        if (limits.isHard(i)) {
            m.between("limit" + i, value, limits.lower[i], limits.upper[i]);
            return Ad.constant(0);
        }
        Ad slack = m.variable("slack" + i, 1, 0, Double.POSITIVE_INFINITY);
        m.between("above" + i, value.plus(slack), limits.lower[i], Double.POSITIVE_INFINITY);
        m.between("below" + i, value.minus(slack), Double.NEGATIVE_INFINITY, limits.upper[i]);
        return slack.times(slack.times(limits.quadraticPrices[i] / 2).plus(limits.linearPrices[i]));
    }

    private double[] normal(int limit) {
        int k = limits.stages[limit];
        if (limits.kinds[limit] == Limits.Kind.ROW) {
            return jacobian(k, limits.entries[limit]);
        }
        double[] unit = new double[variables(k)];
        unit[limits.entries[limit]] = 1;
        return unit;
    }

    private double times(double[] row, double[] z, int k) {
        return IntStream.range(0, row.length)
                .mapToDouble(j -> row[j] * z[k * qp.width + j])
                .sum();
    }

    private void add(double factor, double[] row, double[] sum, int k) {
        for (int j = 0; j < row.length; j++) {
            sum[k * qp.width + j] += factor * row[j];
        }
    }

    private int place(int k, int i, int j) {
        return qp.hessianOffset(k) + qp.pattern(k).hessian().indexOf(Math.max(i, j), Math.min(i, j));
    }

    /** A row of the dynamics ends with its next state. */
    private static StagePattern pattern(int width, int dynamics, int rows) {
        Csr jacobian = Csr.ofRows(
                dynamics + rows,
                width + dynamics,
                i -> IntStream.concat(
                                IntStream.range(0, width), i < dynamics ? IntStream.of(width + i) : IntStream.empty())
                        .toArray());
        double[] constants = new double[jacobian.size()];
        Arrays.fill(constants, Double.NaN);
        return new StagePattern(
                jacobian,
                Csr.ofRows(width, width, i -> IntStream.rangeClosed(0, i).toArray()),
                constants);
    }
}
