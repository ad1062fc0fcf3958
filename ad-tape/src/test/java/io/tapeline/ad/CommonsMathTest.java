package io.tapeline.ad;

import static io.tapeline.ad.AdMath.exp;
import static io.tapeline.ad.AdMath.log;
import static io.tapeline.ad.AdMath.sin;
import static io.tapeline.ad.Numbers.assertClose;
import static io.tapeline.ad.Numbers.assertSame;
import static io.tapeline.ad.Numbers.of;
import static io.tapeline.ad.Numbers.scalar;
import static io.tapeline.ad.Numbers.vector;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tapeline.ad.math.AdElement;
import io.tapeline.ad.math.ReducedObjective;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.apache.commons.math3.RealFieldElement;
import org.apache.commons.math3.analysis.differentiation.DerivativeStructure;
import org.apache.commons.math3.geometry.euclidean.threed.FieldRotation;
import org.apache.commons.math3.geometry.euclidean.threed.FieldVector3D;
import org.apache.commons.math3.geometry.euclidean.threed.RotationConvention;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.apache.commons.math3.linear.FieldLUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.ode.FieldExpandableODE;
import org.apache.commons.math3.ode.FieldODEState;
import org.apache.commons.math3.ode.FirstOrderFieldDifferentialEquations;
import org.apache.commons.math3.ode.nonstiff.ClassicalRungeKuttaFieldIntegrator;
import org.junit.jupiter.api.Test;

/** Commons Math's algorithms on tapes, and reduced objectives. */
class CommonsMathTest {
    private static AdElement[] elements(Ad... numbers) {
        return Arrays.stream(numbers).map(AdElement::of).toArray(AdElement[]::new);
    }

    private static <T extends RealFieldElement<T>> List<T> everyOperation(T x, T y) {
        return List.of(
                x.add(y).subtract(2.0).multiply(3).divide(y).negate(),
                x.subtract(y).add(1.0).multiply(y).multiply(2.5).divide(7.0),
                y.reciprocal(),
                y.remainder(x),
                y.remainder(0.7),
                y.abs(),
                y.ceil(),
                y.floor(),
                y.rint(),
                y.signum(),
                x.copySign(y),
                y.copySign(1.0),
                y.scalb(5),
                x.hypot(y),
                x.atan2(y),
                x.sqrt(),
                y.cbrt(),
                x.rootN(4),
                y.rootN(3),
                x.pow(2.5),
                y.pow(-3),
                x.pow(y),
                x.exp(),
                x.expm1(),
                x.log(),
                x.log1p(),
                x.cos(),
                x.sin(),
                x.tan(),
                x.acos(),
                x.asin(),
                x.atan(),
                x.cosh(),
                x.sinh(),
                x.tanh(),
                y.abs().acosh(),
                x.asinh(),
                x.atanh(),
                x.linearCombination(x, y, y, y, x, x, y, x),
                x.linearCombination(2, y, 3, x, 4, y, 5, x));
    }

    @Test
    void everyOperationMatchesDerivativeStructure() {
        Tape tape = vector(
                2,
                v -> everyOperation(AdElement.of(v[0]), AdElement.of(v[1])).stream()
                        .map(AdElement::ad)
                        .toArray(Ad[]::new));
        List<DerivativeStructure> peer =
                everyOperation(new DerivativeStructure(2, 1, 0, 0.4), new DerivativeStructure(2, 1, 1, -1.7));
        assertClose(
                "values",
                Mode.PLAIN.value(tape, 0.4, -1.7),
                peer.stream().mapToDouble(DerivativeStructure::getValue).toArray(),
                1e-15);
        double[] slopes = peer.stream()
                .flatMapToDouble(y -> Arrays.stream(y.getAllDerivatives()).skip(1))
                .toArray();
        assertClose("slopes", Mode.PLAIN.jacobian(tape, 0.4, -1.7), slopes, 1e-14);
    }

    @Test
    void anLuDecompositionIsTapedAndItsPivotChoiceChecked() {
        Tape determinant = Tape.record(of(1, 2, 3, 4), v -> {
            AdElement[][] rows = {elements(v[0], v[1]), elements(v[2], v[3])};
            return new Ad[] {
                new FieldLUDecomposition<>(MatrixUtils.createFieldMatrix(rows))
                        .getDeterminant()
                        .ad()
            };
        });
        Evaluator e = determinant.evaluator();
        assertClose("cofactors", e.gradient(of(2, 3, 5, 7)), of(7, -5, -3, 2), 1e-14);
        assertThat(e.changedComparisons()).isZero();
        e.value(of(0, 3, 5, 7));
        assertThat(e.changedComparisons()).isPositive();
    }

    @Test
    void anOdeIntegratorIsTaped() {
        Tape decay = scalar(2, v -> {
            FirstOrderFieldDifferentialEquations<AdElement> equation = new FirstOrderFieldDifferentialEquations<>() {
                @Override
                public int getDimension() {
                    return 1;
                }

                @Override
                public void init(AdElement start, AdElement[] y, AdElement end) {}

                @Override
                public AdElement[] computeDerivatives(AdElement t, AdElement[] y) {
                    return elements(y[0].ad().times(v[1]));
                }
            };
            return new ClassicalRungeKuttaFieldIntegrator<>(AdElement.FIELD, AdElement.of(0.01))
                    .integrate(
                            new FieldExpandableODE<>(equation),
                            new FieldODEState<>(AdElement.of(0), elements(v[0])),
                            AdElement.of(1))
                    .getState()[0]
                    .ad();
        });
        assertClose("y0 exp(k)", Mode.COMPILED.jacobian(decay, 3, -1), of(1 / Math.E, 3 / Math.E), 1e-9);
    }

    @Test
    void aRotationIsTaped() {
        Tape turned = vector(1, angle -> {
            FieldVector3D<AdElement> axis = new FieldVector3D<>(elements(Ad.constants(0, 0, 1)));
            FieldVector3D<AdElement> point = new FieldRotation<>(
                            axis, AdElement.of(angle[0]), RotationConvention.VECTOR_OPERATOR)
                    .applyTo(Vector3D.PLUS_I);
            return new Ad[] {point.getX().ad(), point.getY().ad()};
        });
        assertClose("tangent", Mode.PLAIN.jacobian(turned, 2), of(-Math.sin(2), Math.cos(2)), 1e-14);
    }

    /** H gives y0 = log(p x0 x1) and y1 = y0 / x1, so G can also be recorded directly. */
    @Test
    void aReducedObjectiveMatchesItsClosedForm() {
        Function<Ad[], Ad[]> f = v -> new Ad[] {sin(v[2].times(v[3])).plus(v[0].times(v[3]))};
        Tape h = Tape.record(new double[4], of(1), (v, p) -> new Ad[] {
            exp(v[2]).minus(p[0].times(v[0]).times(v[1])), v[3].times(v[1]).minus(v[2])
        });
        ReducedObjective reduced = ReducedObjective.of(Tape.record(new double[4], of(1), (v, p) -> f.apply(v)), h);
        reduced.setParameters(of(40));
        ReducedObjective.Point point = reduced.at(of(2, 3), of(0, 0));
        Tape direct = vector(2, x -> {
            Ad y = log(x[0].times(x[1]).times(40));
            return f.apply(new Ad[] {x[0], x[1], y, y.div(x[1])});
        });
        assertClose("y", point.y(), of(Math.log(240), Math.log(240) / 3), 1e-15);
        assertClose("value", of(point.value()), Mode.PLAIN.value(direct, 2, 3), 1e-13);
        assertClose("gradient", point.gradient(), Mode.PLAIN.jacobian(direct, 2, 3), 1e-13);
        assertClose("Hessian", Mode.flat(point.hessian()), Mode.PLAIN.hessian(direct, 2, 3), 1e-13);
    }

    /** The minimum of exp(y) − x y is x − x log x. */
    @Test
    void anOptimalValueMatchesItsClosedFormOrSaysWhyNot() {
        ReducedObjective optimum =
                ReducedObjective.ofOptimum(scalar(2, v -> exp(v[1]).minus(v[0].times(v[1]))), 1);
        ReducedObjective.Point point = optimum.at(of(2), of(0));
        assertSame(
                of(point.value(), point.gradient()[0], point.hessian()[0][0]), 2 - 2 * Math.log(2), -Math.log(2), -0.5);
        assertThatThrownBy(() -> optimum.at(of(-1), of(0))).isInstanceOf(ArithmeticException.class);
    }
}
