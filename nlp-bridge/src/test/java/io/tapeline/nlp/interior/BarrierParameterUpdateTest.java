package io.tapeline.nlp.interior;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.tapeline.ad.Ad;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BarrierParameterUpdateTest {
    private final BarrierParameterUpdate rule = new BarrierParameterUpdate(new InteriorOptions(false));

    /** Minimizing x over x ≥ 0, a point with z = 1 solves the barrier problem of μ = x. */
    private static Parts centred(double x) {
        Parts parts = new Parts(1, v -> new Ad[] {v[0]});
        parts.model.variableBounds().set(0, 0, Double.POSITIVE_INFINITY);
        return parts.at(new double[] {1}, new double[0], x);
    }

    @ParameterizedTest
    @CsvSource({"5, false, 0.1", "0.5, false, 0.02", "0.1, false, 0.002828427", "5, true, 0.02", "1e-15, false, 1e-9"})
    void theMonotoneRuleLowersMuOnlyPastSolvedOrStuckProblems(double x, boolean stuck, double expected) {
        rule.start(0.1, false);
        rule.update(centred(x).loop.residuals, 1e-9, true, stuck);
        assertThat(rule.mu).isCloseTo(expected, withinPercentage(1e-4));
    }

    @Test
    void mehrotrasRuleCubesTheShareThatThePredictorLeaves() {
        InteriorPoint loop = centred(2).loop;
        rule.start(0.1, true);
        rule.update(loop.residuals, 1e-9, true, false);
        loop.direction.s[0] = -2;
        loop.direction.primalLimit = 0.5;
        rule.choose(loop.current(), loop.direction);
        assertThat(rule.mu).isCloseTo(2.0 / 8, within(1e-9));
    }

    @Test
    void theAdaptiveRuleGivesWayWhenTheErrorStopsFallingOrAStepIsCut() {
        KktResiduals same = centred(2).loop.residuals;
        rule.start(0.1, true);
        for (int iteration = 0; iteration < 4; iteration++) {
            rule.update(same, 1e-9, true, false);
        }
        assertThat(rule.adaptive).isTrue();
        rule.update(same, 1e-9, true, false);
        assertThat(rule.adaptive).isFalse();

        rule.start(0.1, true);
        rule.update(same, 1e-9, true, false);
        rule.update(same, 1e-9, false, false);
        assertThat(rule.adaptive).isFalse();
        assertThat(rule.mu).isEqualTo(0.1);
    }
}
