package io.tapeline.ad.loop;

import static io.tapeline.ad.AdMath.sin;
import static org.assertj.core.api.Assertions.assertThat;

import io.tapeline.ad.Ad;
import io.tapeline.ad.Tape;
import io.tapeline.ad.access.Tapes;
import java.util.Random;
import org.apache.commons.math3.util.CombinatoricsUtils;
import org.junit.jupiter.api.Test;

class CheckpointingTest {
    /** Its state is the number of the step that comes next. */
    private static final class Counter implements BinomialCheckpointing.Chain {
        final int[] checkpoints;
        int state;
        int unreversed;
        long advances;

        Counter(int steps, int checkpointCount) {
            checkpoints = new int[checkpointCount];
            unreversed = steps;
        }

        @Override
        public void advance(int checkpoint, int from, int to) {
            assertThat(checkpoints[checkpoint]).isEqualTo(from);
            state = to;
            advances += to - from;
        }

        @Override
        public void save(int checkpoint) {
            checkpoints[checkpoint] = state;
        }

        @Override
        public void reverse(int step) {
            assertThat(step).isEqualTo(state).isEqualTo(--unreversed);
        }
    }

    /** The least number of advances is r l − β(s + 1, r − 1) (Griewank and Walther 2000, proposition 1). */
    @Test
    void theScheduleTakesTheFewestAdvances() {
        for (int s = 1; s <= 7; s++) {
            for (int steps = 2; steps <= 150; steps++) {
                Counter counter = new Counter(steps, s);
                BinomialCheckpointing.reverse(counter, steps, new int[s]);
                int r = 1;
                while (CombinatoricsUtils.binomialCoefficient(s + r, s) < steps) {
                    r++;
                }
                assertThat(counter.unreversed).isZero();
                assertThat(counter.advances)
                        .isEqualTo((long) r * steps - CombinatoricsUtils.binomialCoefficient(s + r, s + 1));
            }
        }
    }

    @Test
    void aSmallBudgetGivesTheSameBits() {
        Tape step = Tape.record(new double[3], new double[1], (v, row) -> new Ad[] {
            v[0].plus(v[1].times(1e-4)),
            v[1].minus(sin(v[0]).times(v[2]).times(1e-4)).plus(row[0])
        });
        double[][] rows = new Random(1)
                .doubles(40_003, -1e-4, 1e-4)
                .mapToObj(u -> new double[] {u})
                .toArray(double[][]::new);
        Loop loop = new Loop("scan", new LoopBody(Tapes.graph(step), 2, 0), rows, rows.length, 1);
        double[] argumentsAndWeights = {1, 0, 9, 0.3, 0.7};
        double[] expected = new double[3];
        new LoopExecutor(loop, true, false, Long.MAX_VALUE).run(argumentsAndWeights, expected);
        assertThat(expected).doesNotContain(0, Double.NaN);
        for (long budget : new long[] {0, 64, 10_000}) {
            double[] partials = new double[3];
            new LoopExecutor(loop, true, false, budget).run(argumentsAndWeights, partials);
            assertThat(partials).isEqualTo(expected);
        }
    }
}
