package io.tapeline.nlp;

import static io.tapeline.ad.AdMath.pow;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tapeline.ad.Ad;
import io.tapeline.ad.Tape;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Problems whose functions hold loops, with solutions in closed form. */
class LoopProblemsTest {
    private static final Tape RESIDUAL = Tape.recordScalar(
            new double[2],
            new double[2],
            (w, row) -> w[0].plus(w[1].times(row[0])).minus(row[1]));

    /** Rows (t, t²) over [0, 1]. The best line is t − 1/8 in the largest error. */
    private static double[][] parabola(int intervals) {
        return IntStream.rangeClosed(0, intervals)
                .mapToDouble(i -> (double) i / intervals)
                .mapToObj(t -> new double[] {t, t * t})
                .toArray(double[][]::new);
    }

    @ParameterizedTest
    @EnumSource
    void aConstraintForEachRow(SolverKind kind) {
        double[][] rows = parabola(400);
        Problem problem = Problem.record(m -> {
            Ad bound = m.variable("bound", 1);
            Ad[][] residuals = RESIDUAL.mapOver(m.variables("w", new double[2], -9, 9), rows);
            for (int r = 0; r < rows.length; r++) {
                m.atMost("above" + r, residuals[r][0].minus(bound), 0);
                m.atLeast("below" + r, residuals[r][0].plus(bound), 0);
            }
            m.minimize(bound);
        });
        Result result = Problems.solve(kind, problem.instance());
        assertThat(result.status().isSuccess()).isTrue();
        assertThat(result.variables()).containsExactly(new double[] {0.125, -0.125, 1}, within(1e-5));
    }

    /** The objective is quadratic, and such a problem's derivatives are otherwise kept between solves. */
    @ParameterizedTest
    @EnumSource
    void aSolverSeesNewData(SolverKind kind) {
        double[][] rows = {{1}, {2}};
        Tape scaled = Tape.recordScalar(new double[1], new double[1], (p, row) -> p[0].times(row[0]));
        Problem problem = Problem.record(m -> {
            Ad x = m.variable("x", 0);
            Ad total = scaled.sumOver(new Ad[] {m.parameter("scale", 1)}, rows)[0];
            m.minimize(x.times(x).times(total).minus(x));
        });
        try (Solver solver = problem.solver(kind)) {
            assertThat(solver.solve(problem.instance()).variable(0)).isCloseTo(1.0 / 6, within(1e-8));
            rows[1][0] = 4;
            assertThat(solver.solve(problem.instance()).variable(0)).isCloseTo(0.1, within(1e-8));
        }
    }

    @ParameterizedTest
    @EnumSource
    void shootingFindsTheRateOfADecay(SolverKind kind) {
        Tape step = Tape.record(new double[1], new double[1], (s, rate) ->
                new Ad[] {s[0].minus(s[0].times(rate[0]).div(50_000))});
        Problem problem = Problem.record(m -> {
            Ad rate = m.variable("rate", 0.1);
            m.equal("half", step.iterate(Ad.constants(1), new Ad[] {rate}, 50_000)[0], 0.5);
            m.minimize(rate.times(rate));
        });
        assertThat(Problems.solve(kind, problem.instance()).variable(0))
                .isCloseTo(-50_000 * Math.expm1(Math.log(0.5) / 50_000), within(1e-7));
    }

    @ParameterizedTest
    @EnumSource
    void aGapInTheDataIsNamedByItsRow(SolverKind kind) {
        double[][] rows = parabola(100);
        Tape square = Tape.recordScalar(new double[2], new double[2], (w, row) -> pow(RESIDUAL.apply(w, row)[0], 2));
        rows[37][1] = Double.NaN;
        Problem problem =
                Problem.record(m -> m.minimize(square.sumOver(m.variables("w", new double[2], -9, 9), rows)[0]));
        Result result = Problems.solve(kind, problem.instance());
        assertThat(result.status().isSuccess()).isFalse();
        assertThat(result.explanation()).contains("column 1 of row 37 of sumOver");
    }
}
