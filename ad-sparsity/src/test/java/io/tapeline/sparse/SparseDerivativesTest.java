package io.tapeline.sparse;

import static io.tapeline.ad.AdMath.ifLess;
import static io.tapeline.ad.AdMath.sign;
import static io.tapeline.ad.AdMath.sin;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.tapeline.ad.Ad;
import io.tapeline.ad.Evaluator;
import io.tapeline.ad.Tape;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class SparseDerivativesTest {
    private static Tape tape(int n, Function<Ad[], Ad[]> function) {
        return Tape.record(new double[n], function);
    }

    @Test
    void patternsHoldExactlyTheInteractions() {
        Tape tape =
                tape(3, v -> new Ad[] {v[0].minus(v[1]).plus(v[1].times(v[2])).plus(5), sign(v[0]), v[2]});
        assertThat(Sparsity.jacobian(tape)).hasToString("3 by 3 {(0,0) (0,1) (0,2) (2,2)}");
        assertThat(Sparsity.hessian(tape.optimize().optimize())).hasToString("3 by 3 {(1,2) (2,1)}");
        assertThat(SparseHessian.of(tape).pattern()).hasToString("3 by 3 {(2,1)}");
    }

    @Test
    void patternsCoverBothBranchesButNotTheCondition() {
        Tape tape = tape(3, v -> new Ad[] {ifLess(v[0], Ad.constant(1), sin(v[1]), v[2])});
        assertThat(Sparsity.jacobian(tape)).hasToString("1 by 3 {(0,1) (0,2)}");
        assertThat(Sparsity.hessian(tape)).hasToString("3 by 3 {(1,1)}");
    }

    @Test
    void aLinearFunctionHasAnEmptyHessian() {
        SparseHessian hessian = SparseHessian.of(tape(2, v -> new Ad[] {v[0].plus(v[1].times(2))}));
        assertThat(hessian.evaluate(new double[2], new double[] {1})).isEmpty();
    }

    @Test
    void aPatternSortsItsEntriesAndRejectsStrays() {
        SparsityPattern pattern = SparsityPattern.of(2, 3, new int[] {1, 0, 1}, new int[] {2, 1, 2});
        assertThat(pattern).hasToString("2 by 3 {(0,1) (1,2)}");
        assertThatThrownBy(() -> SparsityPattern.of(2, 3, new int[] {2}, new int[] {0}))
                .hasMessageContaining("outside a 2 by 3 matrix");
    }

    @Test
    void sparseValuesEqualDenseOnes() {
        for (int seed = 0; seed < 200; seed++) {
            Random random = new Random(seed);
            int n = 1 + random.nextInt(12);
            Tape tape = randomTape(random, n, 1 + random.nextInt(12));
            double[] x = random.doubles(n, -1, 1).toArray();
            double[] p = {random.nextDouble()};
            double[] weights = random.doubles(tape.outputCount()).toArray();
            Evaluator dense = tape.evaluator();
            SparseJacobian jacobian = SparseJacobian.of(tape);
            SparseHessian hessian = SparseHessian.of(tape);
            dense.setParameters(p);
            jacobian.setParameters(p);
            hessian.setParameters(p);
            if (seed == 7) {
                jacobian.warmUp();
                hessian.warmUp();
            }
            compare(dense.jacobian(x), Sparsity.jacobian(tape), jacobian.pattern(), jacobian.evaluate(x), false);
            compare(
                    dense.hessian(x, weights),
                    Sparsity.hessian(tape),
                    hessian.pattern(),
                    hessian.evaluate(x, weights),
                    true);
        }
    }

    private static void compare(
            double[][] dense, SparsityPattern cover, SparsityPattern pattern, double[] values, boolean lower) {
        for (int i = 0; i < dense.length; i++) {
            for (int j = 0; j < dense[i].length; j++) {
                int k = lower && j > i ? pattern.indexOf(j, i) : pattern.indexOf(i, j);
                assertThat(k < 0 ? 0 : values[k]).isCloseTo(dense[i][j], within(1e-11));
                assertThat(dense[i][j] == 0 || cover.indexOf(i, j) >= 0).isTrue();
            }
        }
    }

    private static Tape randomTape(Random random, int n, int m) {
        return Tape.record(new double[n], new double[1], (x, p) -> {
            List<Ad> pool = new ArrayList<>(List.of(x));
            pool.add(p[0]);
            Supplier<Ad> any = () -> pool.get(random.nextInt(pool.size()));
            for (int i = 0; i < 25; i++) {
                pool.add(
                        switch (random.nextInt(4)) {
                            case 0 -> any.get().plus(any.get());
                            case 1 -> any.get().times(any.get());
                            case 2 -> sin(any.get());
                            default -> ifLess(any.get(), any.get(), any.get(), any.get());
                        });
            }
            return Stream.generate(any).limit(m).toArray(Ad[]::new);
        });
    }
}
