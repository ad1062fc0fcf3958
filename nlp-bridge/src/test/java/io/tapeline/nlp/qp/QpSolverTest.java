package io.tapeline.nlp.qp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tapeline.nlp.qp.Limits.Kind;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Small programs with closed forms. */
class QpSolverTest {
    private static final double ANY = Double.POSITIVE_INFINITY;

    /** x⁺ = x + u from 0, with the cost (u − 2)² / 2 for each step. */
    private static DenseQp adder(int steps) {
        DenseQp program = new DenseQp(1, 1, 1, steps, true);
        for (int k = 0; k < steps; k++) {
            program.setJacobian(k, 0, 1, 1);
            program.setHessian(k, 1, 1, 1);
            program.qp.gradient[2 * k + 1] = -2;
        }
        return program;
    }

    /** A mass that is to reach 50 at a speed of at most 3, with its position and its force in some units. */
    private static DenseQp mass(int steps, double metre, double newton, boolean straightLine) {
        DenseQp program = new DenseQp(2, 1, 1, steps, straightLine);
        for (int k = 0; k <= steps; k++) {
            program.setHessian(k, 0, 0, 2 / (metre * metre));
            program.qp.gradient[3 * k] = -100 / metre;
            if (k > 0) {
                program.limit(Kind.STATE, k, 0, -ANY, 2 * metre);
                program.limit(Kind.STATE, k, 1, -3, 3);
            }
            if (k < steps) {
                program.setJacobian(k, 0, 1, 0.05 * metre, 0.00125 * metre / newton);
                program.setJacobian(k, 1, 0, 1, 0.05 / newton);
                program.setHessian(k, 2, 2, 0.02 / (newton * newton));
                program.limit(Kind.CONTROL, k, 2, -5 * newton, 5 * newton);
            }
        }
        return program;
    }

    private static QpSolver solved(DenseQp program, QpStatus expected) {
        program.limits.endList();
        QpSolver solver = new QpSolver(program.qp, () -> false);
        assertThat(solver.solve(false)).isEqualTo(expected);
        return solver;
    }

    @Test
    void aStateBoundIsSharedAmongTheControlsThatAreFree() {
        DenseQp program = adder(3);
        int held = program.limit(Kind.CONTROL, 0, 1, -1, 0.2);
        int end = program.limit(Kind.STATE, 3, 0, -ANY, 1.2);

        QpSolver solver = solved(program, QpStatus.SOLVED);

        assertThat(solver.solution.x).containsExactly(new double[] {0, 0.2, 0.2, 0.5, 0.7, 0.5, 1.2}, within(1e-7));
        assertThat(program.limits.values[held]).isEqualTo(0.2);
        assertThat(program.limits.multipliers[held]).isCloseTo(0.3, within(1e-7));
        assertThat(program.limits.multipliers[end]).isCloseTo(1.5, within(1e-7));
    }

    /** Beyond the bound of 1, the slope is u − 2 + z + Z (u − 1). */
    @ParameterizedTest
    @CsvSource({"0.25, 0, 1.75", "0, 3, 1.25", "0.5, 1, 1.25", "1.5, 0, 1"})
    void aSoftRowGivesWayUntilItsPriceHoldsIt(double linear, double quadratic, double control) {
        DenseQp program = adder(1);
        program.setJacobian(0, 1, 0, 1);
        int row = program.limit(Kind.ROW, 0, 1, -ANY, 1);
        program.limits.linearPrices[row] = linear;
        program.limits.quadraticPrices[row] = quadratic;

        assertThat(solved(program, QpStatus.SOLVED).solution.x[1]).isCloseTo(control, within(1e-9));
        assertThat(program.limits.multipliers[row]).isCloseTo(2 - control, within(1e-7));
    }

    /** (x − 4)² / 2 on the first state, and x + u ≤ 3, as an estimator has it. */
    @Test
    void aFirstStateMayBeFree() {
        DenseQp program = adder(1);
        program.qp.startIsFixed = false;
        program.setHessian(0, 0, 0, 1);
        program.qp.gradient[0] = -4;
        program.limit(Kind.STATE, 0, 0, 0, 2);
        program.limit(Kind.STATE, 1, 0, 0, 3);

        assertThat(solved(program, QpStatus.SOLVED).solution.x).containsExactly(new double[] {2, 1, 3}, within(1e-9));
    }

    @ParameterizedTest
    @CsvSource({"5e-7, SOLVED", "2e-6, INFEASIBLE"})
    void aLimitThatTheControlsCannotMeetHasAnAllowance(double shortfall, QpStatus expected) {
        DenseQp outOfReach = adder(1);
        outOfReach.limit(Kind.CONTROL, 0, 1, -1, 1);
        outOfReach.limit(Kind.STATE, 1, 0, 1 + shortfall, ANY);
        DenseQp constant = adder(1);
        constant.limit(Kind.ROW, 0, 1, shortfall, ANY);

        solved(outOfReach, expected);
        solved(constant, expected);
    }

    @Test
    void aLinearProgramIsSolvedAndAConcaveOneIsRefused() {
        DenseQp program = adder(2);
        program.setHessian(0, 1, 1, 0);
        program.limit(Kind.CONTROL, 0, 1, -1, 7);
        QpSolver solver = solved(program, QpStatus.SOLVED);
        assertThat(solver.solution.x[1]).isEqualTo(7);

        program.setHessian(1, 1, 1, -1);
        solver.forgetMatrices();

        assertThat(solver.solve(false)).isEqualTo(QpStatus.NOT_CONVEX);
    }

    @ParameterizedTest
    @ValueSource(ints = {30, 100, 1000})
    void theWorkHardlyDependsOnTheStartOrTheHorizon(int steps) {
        DenseQp program = mass(steps, 1, 1, true);
        Arrays.fill(program.limits.multipliers, -1e3);

        QpSolver solver = solved(program, QpStatus.SOLVED);

        assertThat(solver.iterations()).isBetween(1, 25);
        assertThat(program.violation(solver.solution.x)).isLessThan(1e-7);
        assertThat(solver.solve(false)).isEqualTo(QpStatus.SOLVED);
        assertThat(solver.iterations()).isZero();
    }

    @ParameterizedTest
    @CsvSource({"1e3, 1e-4, true", "1e-2, 1e5, true", "1, 1, false"})
    void neitherTheUnitsNorTheKernelsMatter(double metre, double newton, boolean straightLine) {
        DenseQp plain = mass(25, 1, 1, true);
        DenseQp odd = mass(25, metre, newton, straightLine);

        double expected = plain.objective(solved(plain, QpStatus.SOLVED).solution.x);

        assertThat(odd.objective(solved(odd, QpStatus.SOLVED).solution.x)).isCloseTo(expected, within(1e-4));
    }

    @Test
    void aSolveThatIsToldToStopEndsUndecided() {
        DenseQp program = mass(100, 1, 1, true);
        program.limits.endList();

        assertThat(new QpSolver(program.qp, () -> true).solve(false)).isEqualTo(QpStatus.UNDECIDED);
    }
}
