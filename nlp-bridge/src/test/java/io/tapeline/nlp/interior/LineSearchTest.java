package io.tapeline.nlp.interior;

import static io.tapeline.ad.AdMath.pow;
import static io.tapeline.ad.AdMath.sqrt;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tapeline.ad.Ad;
import io.tapeline.ad.AdMath;
import org.junit.jupiter.api.Test;

class LineSearchTest {
    @Test
    void aFullStepSwapsTheIteratesAndLeavesTheOldOneIntact() {
        Parts parts = new Parts(1, x -> new Ad[] {pow(x[0].minus(3), 2)}).at(1);
        Iterate before = parts.loop.current();
        assertThat(parts.step()).isTrue();
        assertThat(parts.loop.current().w[0]).isEqualTo(3);
        assertThat(parts.loop.lineSearch.trials).isOne();
        assertThat(parts.loop.iterates.trial).isSameAs(before);
        assertThat(before.evaluation.objective).isEqualTo(4);
    }

    /** Newton's step on sqrt(1 + x²) goes from x to −x³. */
    @Test
    void aStepThatOvershootsIsHalved() {
        Parts parts = new Parts(1, x -> new Ad[] {sqrt(pow(x[0], 2).plus(1))}).at(2);
        assertThat(parts.step()).isTrue();
        assertThat(parts.loop.lineSearch.primalStep).isEqualTo(0.25);
        assertThat(parts.loop.current().w[0]).isCloseTo(-0.5, within(1e-12));
    }

    @Test
    void aStepKeepsItsDistanceFromABound() {
        Parts parts = new Parts(1, x -> new Ad[] {pow(x[0].plus(3), 2)});
        parts.model.variableBounds().set(0, 0, 10);
        assertThat(parts.at(1).step()).isTrue();
        assertThat(parts.loop.lineSearch.primalStep).isCloseTo(0.25, within(1e-6));
        assertThat(parts.loop.current().s[0]).isPositive();
    }

    @Test
    void aSecondOrderCorrectionRescuesAFullStep() {
        Parts parts = new Parts(2, x -> {
            Ad circle = pow(x[0], 2).plus(pow(x[1], 2)).minus(1);
            return new Ad[] {circle.times(2).minus(x[0]), circle};
        });
        assertThat(parts.at(new double[2], new double[] {-1.5}, Math.cos(0.1), Math.sin(0.1))
                        .step())
                .isTrue();
        assertThat(parts.loop.lineSearch.trials).isEqualTo(2);
        assertThat(parts.loop.lineSearch.primalStep).isOne();
    }

    @Test
    void aFailedSearchLeavesTheIterateAsItWas() {
        Parts parts =
                new Parts(1, x -> new Ad[] {AdMath.ifLess(x[0], Ad.constant(1), Ad.constant(9), pow(x[0], 2))}).at(1);
        parts.loop.direction.w[0] = -1e6;
        parts.loop.direction.primalLimit = 1;
        assertThat(parts.loop.lineSearch.search(parts.loop.direction, parts.loop.residuals, 0))
                .isFalse();
        assertThat(parts.loop.current().w[0]).isOne();
        assertThat(parts.loop.current().evaluation.objective).isOne();
    }
}
