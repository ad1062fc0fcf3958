package io.tapeline.nlp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.coinor.Ipopt;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A program written as jipopt's users write theirs. */
class JipoptTest {
    static class Hs71 extends Ipopt {
        double lowest = 1;
        int stray;

        Hs71() {
            create(4, 2, 8, 10, FORTRAN_STYLE);
            setIntegerOption("print_level", 0);
            setStringOption("sb", "yes");
        }

        @Override
        protected boolean get_bounds_info(int n, double[] xl, double[] xu, int m, double[] gl, double[] gu) {
            Arrays.fill(xl, lowest);
            Arrays.fill(xu, 5);
            gl[0] = 25;
            gu[0] = 2e19;
            gl[1] = 40;
            gu[1] = 40;
            return true;
        }

        @Override
        protected boolean get_starting_point(
                int n, boolean a, double[] x, boolean b, double[] zl, double[] zu, int m, boolean c, double[] l) {
            System.arraycopy(new double[] {1, 5, 5, 1}, 0, x, 0, 4);
            return true;
        }

        @Override
        protected boolean eval_f(int n, double[] x, boolean fresh, double[] f) {
            f[0] = x[0] * x[3] * (x[0] + x[1] + x[2]) + x[2];
            return true;
        }

        @Override
        protected boolean eval_grad_f(int n, double[] x, boolean fresh, double[] g) {
            double sum = x[0] + x[1] + x[2];
            System.arraycopy(new double[] {x[3] * (x[0] + sum), x[0] * x[3], x[0] * x[3] + 1, x[0] * sum}, 0, g, 0, 4);
            return true;
        }

        @Override
        protected boolean eval_g(int n, double[] x, boolean fresh, int m, double[] g) {
            g[0] = x[0] * x[1] * x[2] * x[3];
            g[1] = Arrays.stream(x).map(v -> v * v).sum();
            return true;
        }

        @Override
        protected boolean eval_jac_g(
                int n, double[] x, boolean fresh, int m, int size, int[] rows, int[] columns, double[] values) {
            assertThat(x).hasSize(4);
            if (values == null) {
                Arrays.setAll(rows, k -> 1 + k / 4 + stray);
                Arrays.setAll(columns, k -> 1 + k % 4);
            } else {
                Arrays.setAll(values, k -> k < 4 ? x[0] * x[1] * x[2] * x[3] / x[k] : 2 * x[k - 4]);
            }
            return true;
        }

        @Override
        protected boolean eval_h(
                int n,
                double[] x,
                boolean fresh,
                double w,
                int m,
                double[] l,
                boolean freshL,
                int size,
                int[] rows,
                int[] columns,
                double[] values) {
            double[] objective = {2 * x[3], x[3], 0, x[3], 0, 0, 2 * x[0] + x[1] + x[2], x[0], x[0], 0};
            for (int i = 0, k = 0; i < 4; i++) {
                for (int j = 0; j <= i; j++, k++) {
                    if (values == null) {
                        rows[k] = i + 1;
                        columns[k] = j + 1;
                    } else {
                        values[k] = w * objective[k]
                                + (i == j ? 2 * l[1] : l[0] * x[0] * x[1] * x[2] * x[3] / (x[i] * x[j]));
                    }
                }
            }
            return true;
        }
    }

    @Test
    void solvesAndSolvesAgainWithNewBounds() {
        Hs71 problem = new Hs71();
        assertThat(problem.getStatus()).isEqualTo(Ipopt.INVALID_PROBLEM_DEFINITION);
        assertThat(problem.OptimizeNLP()).isEqualTo(Ipopt.SOLVE_SUCCEEDED);
        assertThat(problem.getObjectiveValue()).isCloseTo(ModelTest.HS71, within(1e-6));
        assertThat(problem.getConstraintValues()).containsExactly(new double[] {25, 40}, within(1e-6));
        double[] live = problem.getVariableValues();
        problem.lowest = 1.5;
        assertThat(problem.OptimizeNLP()).isZero();
        assertThat(live[0]).isCloseTo(1.5, within(1e-7));
        problem.lowest = 6;
        assertThat(problem.OptimizeNLP()).isEqualTo(Ipopt.INVALID_PROBLEM_DEFINITION);
        problem.dispose();
        problem.dispose();
        assertThat(problem.setIntegerOption("max_iter", 3)).isFalse();
        assertThat(problem.OptimizeNLP()).isEqualTo(Ipopt.INVALID_PROBLEM_DEFINITION);
    }

    @Test
    void anOptionFileCanAskForLimitedMemory(@TempDir Path folder) throws IOException {
        Hs71 problem = new Hs71() {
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
                return false;
            }
        };
        Path file = Files.writeString(folder.resolve("my.opt"), "hessian_approximation limited-memory # no eval_h\n");
        problem.setStringOption("option_file_name", file.toString());
        assertThat(problem.OptimizeNLP()).isEqualTo(Ipopt.SOLVE_SUCCEEDED);
        assertThat(problem.getObjectiveValue()).isCloseTo(ModelTest.HS71, within(1e-6));
    }

    @Test
    void theGettersFollowTheSolve() {
        List<Double> errors = new ArrayList<>();
        Hs71 problem = new Hs71() {
            @Override
            public boolean intermediate_callback(
                    int mode,
                    int iter,
                    double f,
                    double pr,
                    double du,
                    double mu,
                    double d,
                    double reg,
                    double ad,
                    double ap,
                    int ls,
                    long data,
                    long cq) {
                double[] value = new double[1];
                eval_f(4, getVariableValues(), true, value);
                return errors.add(value[0] - f);
            }
        };
        assertThat(problem.OptimizeNLP()).isZero();
        assertThat(errors).hasSizeGreaterThan(5).containsOnly(0.0);
    }

    @Test
    void limitedMemoryNeedsNoHessianEvenInTurkish() {
        Hs71 problem = new Hs71() {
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
                return false;
            }
        };
        assertThat(problem.OptimizeNLP()).isEqualTo(Ipopt.INVALID_OPTION);
        assertThat(problem.setStringOption("hessian_approximation", "LIMITED-MEMORY"))
                .isTrue();
        assertThat(problem.OptimizeNLP()).isZero();
        assertThat(problem.getObjectiveValue()).isCloseTo(ModelTest.HS71, within(1e-6));
    }

    @Test
    void theOptionalCallbacksWork() {
        List<String> seen = new ArrayList<>();
        Hs71 problem = new Hs71() {
            @Override
            public boolean get_scaling_parameters(double[] f, int n, double[] x, int m, double[] g, boolean[] use) {
                f[0] = 0.5;
                return seen.add("scaling");
            }

            @Override
            public boolean intermediate_callback(
                    int mode,
                    int iter,
                    double f,
                    double pr,
                    double du,
                    double mu,
                    double d,
                    double reg,
                    double ad,
                    double ap,
                    int ls,
                    long data,
                    long cq) {
                double[] g = new double[2];
                if (get_curr_iterate(data, cq, false, 4, null, null, null, 2, g, null)) { // from Ipopt 3.14
                    assertThat(g[1]).isBetween(39.0, 53.0);
                }
                return seen.add("iteration " + iter) && iter < 1;
            }
        };
        problem.setStringOption("nlp_scaling_method", "user-scaling");
        assertThat(problem.OptimizeNLP()).isEqualTo(Ipopt.USER_REQUESTED_STOP);
        assertThat(seen).containsExactly("scaling", "iteration 0", "iteration 1");
        problem.stray = 1;
        assertThatThrownBy(problem::OptimizeNLP).hasMessageContaining("outside a 2 by 4 matrix");
    }

    @Test
    void aRecordedProblemBecomesThatClass() {
        Instance instance = ModelTest.hs71().instance();
        Ipopt ipopt = new TapedIpopt(instance);
        ipopt.setIntegerOption("print_level", 0);
        assertThat(ipopt.OptimizeNLP()).isZero();
        assertThat(ipopt.getObjectiveValue()).isCloseTo(ModelTest.HS71, within(1e-6));
        instance.setVariableBounds("x[0]", 1.5, 5);
        ipopt.OptimizeNLP();
        assertThat(ipopt.getVariableValues()[0]).isCloseTo(1.5, within(1e-7));
    }
}
