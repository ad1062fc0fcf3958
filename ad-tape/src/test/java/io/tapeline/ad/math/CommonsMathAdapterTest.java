package io.tapeline.ad.math;

import static io.tapeline.ad.AdMath.exp;
import static io.tapeline.ad.AdMath.pow;
import static io.tapeline.ad.AdMath.sin;
import static io.tapeline.ad.AdMath.sqrt;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.within;

import io.tapeline.ad.Ad;
import io.tapeline.ad.Tape;
import org.apache.commons.math3.analysis.differentiation.DerivativeStructure;
import org.apache.commons.math3.analysis.differentiation.GradientFunction;
import org.apache.commons.math3.analysis.solvers.NewtonRaphsonSolver;
import org.apache.commons.math3.fitting.leastsquares.LevenbergMarquardtOptimizer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CommonsMathAdapterTest {
    private final Tape rosenbrock =
            Tape.record(new double[2], x -> new Ad[] {x[1].minus(pow(x[0], 2)).times(10), x[0].minus(1)});

    @Test
    void theOptimizersAndRootFindersReachKnownSolutions() {
        var optimum = new LevenbergMarquardtOptimizer()
                .optimize(CommonsMathAdapter.leastSquares(rosenbrock, new double[] {-1.2, 1}));
        var cubic = CommonsMathAdapter.univariateFunction(
                Tape.recordScalar(new double[1], x -> pow(x[0], 3).minus(2)));

        assertThat(optimum.getPoint().toArray()).containsExactly(new double[] {1, 1}, within(1e-10));
        assertThat(new NewtonRaphsonSolver(1e-12).solve(50, cubic, 0.5, 3)).isCloseTo(Math.cbrt(2), within(1e-12));
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 4})
    void composedDerivativesAreThoseOfCommonsMathsOwnArithmetic(int order) {
        Tape tape =
                Tape.record(new double[3], x -> new Ad[] {sin(x[0].times(x[1])).div(x[2]), exp(x[2].minus(x[0]))});
        DerivativeStructure s = new DerivativeStructure(2, order, 0, 0.7);
        DerivativeStructure t = new DerivativeStructure(2, order, 1, 1.3);
        DerivativeStructure[] x = {s.multiply(t), s.cos(), t.sqrt().add(s)};
        DerivativeStructure[] y = CommonsMathAdapter.vectorFunction(tape).value(x);

        assertThat(y[0].getAllDerivatives())
                .containsExactly(x[0].multiply(x[1]).sin().divide(x[2]).getAllDerivatives(), within(1e-11));
        assertThat(y[1].getAllDerivatives())
                .containsExactly(x[2].subtract(x[0]).exp().getAllDerivatives(), within(1e-11));
    }

    @Test
    void bothKindsOfGradientAreRightAndAnInfiniteSlopeLeavesTheValue() {
        Tape product = Tape.recordScalar(new double[2], x -> x[0].times(x[1]));
        var root = CommonsMathAdapter.univariateFunction(Tape.recordScalar(new double[1], x -> sqrt(x[0])));

        assertThat(CommonsMathAdapter.gradient(product).value(new double[] {2, 3}))
                .containsExactly(3, 2);
        assertThat(new GradientFunction(CommonsMathAdapter.function(product)).value(new double[] {2, 3}))
                .containsExactly(3, 2);
        assertThat(root.value(new DerivativeStructure(1, 1, 0, 0.0)).getValue()).isZero();
    }

    @Test
    void aChangedBranchAndWrongSizesAreRefused() {
        Tape branched = Tape.recordScalar(new double[] {1}, x -> x[0].greaterThan(0) ? x[0] : x[0].unaryMinus());

        assertThatIllegalStateException()
                .isThrownBy(() -> CommonsMathAdapter.gradient(branched).value(new double[] {-1}))
                .withMessageContaining("branch");
        assertThatIllegalStateException()
                .isThrownBy(() -> CommonsMathAdapter.function(rosenbrock))
                .withMessageContaining("one output");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> CommonsMathAdapter.leastSquares(rosenbrock, new double[3]));
    }
}
