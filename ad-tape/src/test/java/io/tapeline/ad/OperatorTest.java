package io.tapeline.ad;

import static io.tapeline.ad.Numbers.assertClose;
import static io.tapeline.ad.Numbers.of;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.analysis.differentiation.DerivativeStructure;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Every operator of the table, in every mode, on each kind of operand. */
class OperatorTest {
    private static final double[][] POINTS = {{0.3, 0.8}, {1.7, -0.6}, {-0.4, 2.2}};

    static List<Operator> operators() {
        return Operator.ALL;
    }

    @ParameterizedTest
    @MethodSource("operators")
    void matchesCommonsMath(Operator op) {
        int checked = 0;
        for (double[] at : POINTS) {
            DerivativeStructure z =
                    op.peer().apply(new DerivativeStructure(2, 2, 0, at[0]), new DerivativeStructure(2, 2, 1, at[1]));
            if (Arrays.stream(z.getAllDerivatives()).allMatch(Double::isFinite)) {
                Arrays.stream(Mode.values()).forEach(mode -> check(op, mode, at, z));
                checked++;
            }
        }
        assertThat(checked).isPositive();
    }

    private static void check(Operator op, Mode mode, double[] at, DerivativeStructure z) {
        Tape tape = Tape.record(of(0.5, 0.5), of(0.5, 0.5), (x, p) -> new Ad[] {
            op.ours().apply(x[0], x[1]),
            op.ours().apply(x[0], p[1]),
            op.ours().apply(p[0], x[1]),
            op.ours().apply(x[0], Ad.constant(at[1])),
            op.ours().apply(Ad.constant(at[0]), x[1])
        });
        double v = z.getValue();
        double dx = z.getPartialDerivative(1, 0);
        double dy = z.getPartialDerivative(0, 1);
        double dxy = z.getPartialDerivative(1, 1);
        String what = mode + " at " + Arrays.toString(at);
        assertClose(what, mode.value(tape, at, at), of(v, v, v, v, v), 1e-13);
        assertClose(what, mode.jacobian(tape, at, at), of(dx, dy, dx, 0, 0, dy, dx, 0, 0, dy), 1e-13);
        double[] hessian = of(3 * z.getPartialDerivative(2, 0), dxy, dxy, 3 * z.getPartialDerivative(0, 2));
        assertClose(what, mode.hessian(tape, at, at, of(1, 1, 1, 1, 1)), hessian, 1e-12);
    }
}
