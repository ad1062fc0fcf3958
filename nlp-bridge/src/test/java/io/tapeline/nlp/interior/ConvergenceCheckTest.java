package io.tapeline.nlp.interior;

import static io.tapeline.ad.AdMath.pow;
import static org.assertj.core.api.Assertions.assertThat;

import io.tapeline.ad.Ad;
import io.tapeline.nlp.Status;
import org.junit.jupiter.api.Test;

/** Each point that fails here passes Ipopt's test of the scaled error. */
class ConvergenceCheckTest {
    private static final OptimalityTest.Tolerances LIMITS =
            new OptimalityTest.Tolerances(1e-8, 1e-6, 1e-4, Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);

    private static OptimalityTest.Verdict verdict(Parts parts) {
        assertThat(parts.loop.residuals.error(0)).isLessThan(1e-8);
        return parts.test.judge(LIMITS);
    }

    private static ConvergenceCheck check(Parts parts) {
        return new ConvergenceCheck(parts.loop, parts.test, parts.options, null, null, null);
    }

    @Test
    void theNewtonDecrementSeesAVariableOfLargeUnits() {
        Parts parts = new Parts(1, x -> new Ad[] {pow(x[0].div(1e9).minus(1), 2)});
        assertThat(verdict(parts.at(0))).isEqualTo(OptimalityTest.Verdict.FAILS);
        assertThat(verdict(parts.at(1e9))).isEqualTo(OptimalityTest.Verdict.PASSES_STRICTLY);
    }

    @Test
    void aLargeConstantExcusesAnErrorOnlyUntilNoBetterPointIsFound() {
        Parts parts = new Parts(1, x -> new Ad[] {pow(x[0].div(1e9).minus(1), 2).plus(1e10)});
        assertThat(verdict(parts.at(0))).isEqualTo(OptimalityTest.Verdict.PASSES);
        assertThat(check(parts).judgeStart()).isNull();
    }

    @Test
    void aPullAwayFromABoundCountsIfThereIsFarToGo() {
        Parts parts = new Parts(1, x -> new Ad[] {x[0].times(-1e-9)});
        parts.model.variableBounds().set(0, 0, Double.POSITIVE_INFINITY);
        assertThat(verdict(parts.at(new double[] {1e-9}, new double[0], 0.5))).isEqualTo(OptimalityTest.Verdict.FAILS);
        parts.model.variableBounds().set(0, 0, 1);
        assertThat(verdict(parts.at(new double[] {1e-9}, new double[0], 0.5))).isEqualTo(OptimalityTest.Verdict.PASSES);
    }

    @Test
    void aTinyViolationCountsIfItsMultiplierIsHuge() {
        Parts parts = new Parts(1, x -> new Ad[] {x[0], x[0].minus(1).times(1e-9)});
        assertThat(verdict(parts.at(new double[1], new double[] {-1e9}, 0)))
                .isNotEqualTo(OptimalityTest.Verdict.PASSES_STRICTLY);
    }

    @Test
    void aResidualThatIsAllRoundingPasses() {
        Parts parts =
                new Parts(1, x -> new Ad[] {pow(x[0].times(3).minus(1e10), 2)}).at(Math.nextUp(Math.nextUp(1e10 / 3)));
        assertThat(parts.loop.residuals.computedDual).isGreaterThan(1e-6);
        assertThat(check(parts).judgeStart()).isEqualTo(Status.SOLVED);
    }

    @Test
    void aPointNearASolutionIsAcceptable() {
        Parts parts = new Parts(1, x -> new Ad[] {pow(x[0], 2)});
        assertThat(check(parts.at(1e-7)).judgeStart()).isEqualTo(Status.ACCEPTABLE);
        assertThat(check(parts.at(1e-5)).judgeStart()).isNull();
    }

    @Test
    void aPointInABoundsMarginIsMovedInsideBeforeItPasses() {
        Parts parts = new Parts(1, x -> new Ad[] {x[0]});
        parts.model.variableBounds().set(0, 0, Double.POSITIVE_INFINITY);
        Iterate at = parts.at(new double[] {1}, new double[0], 0).loop.current();
        at.w[0] = -5e-13;
        parts.loop.barrier.updateDistances(at);
        at.evaluate();
        assertThat(check(parts).judgeStart()).isEqualTo(Status.SOLVED);
        assertThat(at.evaluation.original().x[0]).isPositive();
    }
}
