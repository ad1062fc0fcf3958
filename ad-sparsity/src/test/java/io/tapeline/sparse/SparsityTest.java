package io.tapeline.sparse;

import static io.tapeline.ad.AdMath.ifLess;
import static io.tapeline.ad.AdMath.pow;
import static io.tapeline.ad.AdMath.sign;
import static io.tapeline.ad.AdMath.sin;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tapeline.ad.Ad;
import io.tapeline.ad.Atomic;
import io.tapeline.ad.Tape;
import io.tapeline.ad.VecAd;
import io.tapeline.ad.atomic.Checkpoint;
import io.tapeline.ad.atomic.Discrete;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SparsityTest {
    private static final Ad ONE = Ad.constant(1);

    /** The pattern, after checking that every sweep and storage finds it, before and after optimizing. */
    private static SparsityPattern everyWay(Tape tape, Function<Sparsity, SparsityPattern> find) {
        SparsityPattern pattern = find.apply(Sparsity.of(tape));
        for (Tape form : List.of(tape, tape.optimize().optimize())) {
            for (Sparsity.Sweep sweep : Sparsity.Sweep.values()) {
                for (Sparsity.Storage storage : Sparsity.Storage.values()) {
                    assertThat(find.apply(Sparsity.of(form).withSweep(sweep).withStorage(storage)))
                            .as("%s %s", sweep, storage)
                            .isEqualTo(pattern);
                }
            }
        }
        return pattern;
    }

    @Test
    void aFusedSumHasOnlyItsProductInTheHessian() {
        Tape tape = Samples.tape(3, v ->
                new Ad[] {v[0].minus(v[1]).plus(v[1].times(v[2])).plus(5)});
        assertThat(everyWay(tape, Sparsity::jacobian)).hasToString("1 by 3 {(0,0) (0,1) (0,2)}");
        assertThat(everyWay(tape, Sparsity::hessian)).hasToString("3 by 3 {(1,2) (2,1)}");
    }

    @Test
    void signsDiscreteFunctionsIndicesAndConditionsAreDependenciesOnly() {
        Tape tape = Samples.tape(2, v -> new Ad[] {
            sign(v[0]),
            Discrete.of("step", Math::floor).apply(v[0]),
            VecAd.of(3.0, 4.0).get(v[0]),
            ifLess(v[0], ONE, sin(v[1]), ONE)
        });
        assertThat(everyWay(tape, Sparsity::jacobian)).hasToString("4 by 2 {(3,1)}");
        assertThat(everyWay(tape, Sparsity::hessian)).hasToString("2 by 2 {(1,1)}");
        assertThat(everyWay(tape, Sparsity::dependencies)).hasToString("4 by 2 {(0,0) (1,0) (2,0) (3,0) (3,1)}");
    }

    @Test
    void aVectorsPatternsCoverEveryElement() {
        Tape tape = Samples.tape(3, v ->
                new Ad[] {VecAd.of(pow(v[0], 2), v[1]).get(v[2]).times(v[1])});
        assertThat(everyWay(tape, Sparsity::jacobian)).hasToString("1 by 3 {(0,0) (0,1)}");
        assertThat(everyWay(tape, Sparsity::hessian)).hasToString("3 by 3 {(0,0) (0,1) (1,0) (1,1)}");
    }

    @Test
    void aHessianIsOfTheChosenOutputsAndInputs() {
        Tape tape = Samples.tape(3, v -> new Ad[] {v[0].times(v[1]), v[1].times(v[2])});
        assertThat(everyWay(tape, s -> s.withOutputs(1).hessian())).hasToString("3 by 3 {(1,2) (2,1)}");
        assertThat(everyWay(tape, s -> s.withInputs(0, 1).hessian())).hasToString("3 by 3 {(0,1) (1,0)}");
        Tape called = Samples.tape(3, Checkpoint.of("both", tape)::apply);
        for (Sparsity.Sweep sweep : List.of(Sparsity.Sweep.FORWARD, Sparsity.Sweep.REVERSE)) {
            assertThat(Sparsity.of(called).withSweep(sweep).withOutputs(1).hessian())
                    .hasToString("3 by 3 {(1,2) (2,1)}");
        }
        assertThatThrownBy(() -> Sparsity.of(tape).withOutputs(2)).hasMessage("there is no output 2 in a tape with 2");
    }

    @Test
    void anAtomicWithoutPatternsIsDense() {
        Atomic opaque = (call, x, y) -> Arrays.fill(y, x[0]);
        Sparsity sparsity = Sparsity.of(Samples.tape(3, v -> opaque.apply(2, v[0], v[2])));
        assertThat(sparsity.jacobian()).hasToString("2 by 3 {(0,0) (0,2) (1,0) (1,2)}");
        assertThat(sparsity.hessian()).hasToString("3 by 3 {(0,0) (0,2) (2,0) (2,2)}");
    }

    @Test
    void allWaysAgreeAndSeedsMultiply() {
        for (int seed = 0; seed < 300; seed++) {
            Tape tape = Samples.random(seed).optimize();
            SparsityPattern jacobian = everyWay(tape, Sparsity::jacobian);
            everyWay(tape, Sparsity::dependencies);
            Sparsity sparsity = Sparsity.of(tape);
            assertThat(sparsity.withSweep(Sparsity.Sweep.FORWARD)
                            .withStorage(Sparsity.Storage.INDICES)
                            .hessian())
                    .isEqualTo(sparsity.hessian());
            SparsityPattern right = Samples.randomPattern(new Random(seed), tape.inputCount(), 4, 6);
            SparsityPattern left = Samples.randomPattern(new Random(seed), 4, tape.outputCount(), 6);
            assertThat(sparsity.jacobianTimes(right)).isEqualTo(product(jacobian, right));
            assertThat(sparsity.timesJacobian(left)).isEqualTo(product(left, jacobian));
        }
    }

    private static SparsityPattern product(SparsityPattern a, SparsityPattern b) {
        int width = b.columnCount();
        int[] places = IntStream.range(0, a.rowCount() * width)
                .filter(e -> IntStream.range(0, b.rowCount())
                        .anyMatch(k -> a.indexOf(e / width, k) >= 0 && b.indexOf(k, e % width) >= 0))
                .toArray();
        return SparsityPattern.of(
                a.rowCount(),
                width,
                Arrays.stream(places).map(e -> e / width).toArray(),
                Arrays.stream(places).map(e -> e % width).toArray());
    }

    @Test
    void aMatrixHasTripletCompressedAndCommonsMathForms() {
        SparsityPattern pattern = SparsityPattern.of(3, 3, new int[] {2, 1, 2, 2}, new int[] {2, 0, 0, 2});
        assertThat(new int[][] {pattern.rows(), pattern.columns(), pattern.rowStarts()})
                .isEqualTo(new int[][] {{1, 2, 2}, {0, 0, 2}, {0, 0, 1, 3}});
        SparseMatrix matrix = SparseMatrix.of(pattern, new double[] {4, 5, 6});
        assertThat(matrix.transposed()).hasToString("3 by 3 {(0,1) (0,2) (2,2)} [4.0, 5.0, 6.0]");
        assertThat(matrix.mirrored().toRealMatrix().getData())
                .isEqualTo(new double[][] {{0, 4, 5}, {4, 0, 0}, {5, 0, 6}});
        assertThatThrownBy(() -> SparsityPattern.of(2, 3, new int[] {2}, new int[] {0}))
                .hasMessageContaining("outside a 2 by 3 matrix");
    }
}
