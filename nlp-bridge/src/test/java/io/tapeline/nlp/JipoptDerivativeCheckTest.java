package io.tapeline.nlp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import java.util.Random;
import org.coinor.Ipopt;
import org.coinor.JipoptDerivativeCheck;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class JipoptDerivativeCheckTest {
    private static final double[] POINT = {2, 3, 4, 1.5};

    /** Problem 71 of Hock and Schittkowski, with one mistake or none. */
    private static final class Faulty extends JipoptTest.Hs71 {
        private final String mistake;

        Faulty(String mistake) {
            this.mistake = mistake;
        }

        @Override
        protected boolean eval_grad_f(int n, double[] x, boolean fresh, double[] g) {
            super.eval_grad_f(n, x, fresh, g);
            g[2] -= mistake.equals("gradient") ? 0.001 : 0;
            return true;
        }

        @Override
        protected boolean eval_jac_g(
                int n, double[] x, boolean fresh, int m, int size, int[] rows, int[] columns, double[] values) {
            super.eval_jac_g(n, x, fresh, m, size, rows, columns, values);
            if (mistake.equals("pattern") && values == null) {
                columns[7] = 3;
            } else if (mistake.equals("pattern")) {
                values[7] = 0;
            }
            return true;
        }

        @Override
        protected boolean eval_h(
                int n,
                double[] x,
                boolean a,
                double w,
                int m,
                double[] l,
                boolean b,
                int size,
                int[] rows,
                int[] columns,
                double[] values) {
            double[] multipliers = mistake.equals("constraint") ? new double[] {l[0], l[1] / 2} : l;
            return !mistake.equals("no Hessian")
                    && super.eval_h(
                            n,
                            x,
                            a,
                            mistake.equals("weight") ? Math.signum(w) : w,
                            m,
                            multipliers,
                            b,
                            size,
                            rows,
                            columns,
                            values);
        }
    }

    @Test
    void aRightProgramPassesAndIsLeftAsItWas() {
        Ipopt program = new Faulty("");
        assertThat(program.OptimizeNLP()).isZero();
        double[] solution = program.getVariableValues().clone();

        assertThat(JipoptDerivativeCheck.of(program)).hasToString("passed");
        assertThat(program.getVariableValues()).isEqualTo(solution);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "gradient | 1 | eval_grad_f: entry 2 is 3.999, but differences give 4.0",
                "pattern | 1 | eval_jac_g: entry (1, 3), which the pattern lacks, is 0.0, but differences give 3.0",
                "constraint | 4 | eval_h: entry (0, 0) of constraint 1 is 1.0, but differences give 2.0",
                "weight | 6 | eval_h: entry (0, 0) of the objective is 2.0, but differences give 3.0",
                "no Hessian | 1 | eval_h: it returned false"
            })
    void eachKindOfMistakeIsNamed(String mistake, int count, String first) {
        JipoptDerivativeCheck check = JipoptDerivativeCheck.of(new Faulty(mistake), POINT);

        assertThat(check.passed()).isFalse();
        assertThat(check.faults()).hasSize(count).first().asString().startsWith(first);
        assertThat(JipoptDerivativeCheck.of(new Faulty(mistake)).passed()).isFalse();
    }

    @Test
    void limitedMemoryNeedsNoHessianAndAProgramNeedsAProblem() {
        Ipopt program = new Faulty("no Hessian");
        program.setStringOption("hessian_approximation", "limited-memory");
        assertThat(JipoptDerivativeCheck.of(program).passed()).isTrue();
        program.dispose();
        assertThatIllegalStateException()
                .isThrownBy(() -> JipoptDerivativeCheck.of(program))
                .withMessageContaining("create");
    }

    @Test
    void exactDerivativesRaiseNoFalseAlarm() {
        for (int seed = 0; seed < 200; seed++) {
            KnownProblem known = KnownProblem.draw(new Random(seed));
            Ipopt program = new TapedIpopt(known.instance());
            assertThat(JipoptDerivativeCheck.of(program).faults())
                    .as(known.name() + " " + seed)
                    .isEmpty();
            program.dispose();
        }
    }
}
