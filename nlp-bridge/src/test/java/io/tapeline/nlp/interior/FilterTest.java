package io.tapeline.nlp.interior;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class FilterTest {
    private static Filter at(double theta, double phi, double slope) {
        Filter filter = new Filter();
        filter.start(1, 1e4);
        filter.setReference(theta, phi, slope);
        return filter;
    }

    @Test
    void anInfeasiblePointMustImproveOneOfTheTwoMeasures() {
        Filter filter = at(1, 10, -1);
        assertThat(filter.accepts(1, 0.5, 20)).isTrue();
        assertThat(filter.accepts(1, 2, 9)).isTrue();
        assertThat(filter.accepts(1, 1, 10)).isFalse();
        assertThat(filter.accepts(1, 2e4, -100))
                .as("the violation has a ceiling")
                .isFalse();
    }

    @Test
    void aFeasiblePointMustDescendByArmijosRule() {
        Filter filter = at(1e-9, 10, -1);
        assertThat(filter.accepts(1, 0, 10)).isFalse();
        assertThat(filter.accepts(1, 1e-3, 10 - 2e-8)).isTrue();
    }

    @Test
    void aPointThatWasLeftCannotBeReturnedTo() {
        Filter filter = at(1, 10, -1);
        filter.record(1, 20);
        filter.setReference(0.5, 20, -1);
        assertThat(filter.accepts(1, 1.5, 11)).isFalse();
        assertThat(filter.accepts(1, 1.5, 9)).isTrue();
        filter.clear();
        assertThat(filter.accepts(1, 1.5, 11)).isTrue();
    }

    @Test
    void aRiseWithinRoundingIsNotHeldAgainstAStep() {
        Filter filter = at(0, 10, -1e-9);
        assertThat(filter.accepts(1, 0, 10 + 1e-7)).isFalse();
        filter.setRounding(0, 1e-6);
        assertThat(filter.accepts(1, 0, 10 + 1e-7)).isTrue();
    }

    @Test
    void itRejectsExactlyWhatSomeEntryDominates() {
        Random random = new Random(1);
        Filter filter = at(1, 0, 0);
        List<double[]> entries = new ArrayList<>();
        for (int round = 0; round < 300; round++) {
            double share = random.nextDouble();
            double[] entry = {share, 1 - share + 0.1 * random.nextDouble()};
            filter.setReference(entry[0], entry[1], 0);
            filter.addReference();
            entries.add(entry);
            double[] trial = random.doubles(2).toArray();
            assertThat(filter.passes(trial[0], trial[1]))
                    .isEqualTo(entries.stream().noneMatch(e -> trial[0] >= e[0] && trial[1] >= e[1]));
        }
    }
}
