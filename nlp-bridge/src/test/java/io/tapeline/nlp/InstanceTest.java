package io.tapeline.nlp;

import static io.tapeline.ad.AdMath.pow;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tapeline.ad.Ad;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

class InstanceTest {
    private static Instance bowl() {
        return Problem.record(m -> m.minimize(
                        pow(m.variable("x", 7).minus(m.parameter("p", 1)), 2).plus(m.variable("y", 8))))
                .instance();
    }

    @Test
    void oneStartIsSetByItsOwnMethod() {
        assertThat(bowl().setVariableStart(1, 5.0).start.x).containsExactly(7, 5);
        assertThat(bowl().setStart(1, 5.0).start.x).containsExactly(1, 5);
        assertThatThrownBy(() -> bowl().setVariableStart(1, Double.NaN)).hasMessage("the start of y is NaN");
    }

    @Test
    void aParameterThatIsNanIsRefusedByName() {
        Instance instance = bowl();
        assertThatThrownBy(() -> instance.setParameter("p", Double.NaN)).hasMessage("the parameter p is NaN");
        assertThatThrownBy(() -> instance.setParameter(0, Double.NaN)).hasMessage("the parameter p is NaN");
        assertThatThrownBy(() -> instance.setParameters(Double.NaN)).hasMessage("the parameter p is NaN");
        assertThat(instance.parameters).containsExactly(1);
    }

    /** Linear derivatives and a quadratic program's Hessian are computed only once, and so are the ones at risk. */
    @Test
    void writingIntoAnEvaluatorsArraysChangesNoLaterResult() {
        Problem constantGradient = Problems.of(3, x -> new Ad[] {x[0].times(2), x[1].times(3), pow(x[1], 2)});
        for (Problem problem : List.of(Problems.BOWL, constantGradient, Pendulum.PROBLEM)) {
            ProblemEvaluator evaluator = problem.evaluator();
            Supplier<double[][]> results = () -> {
                evaluator.evaluate(
                        new Random(1).doubles(problem.variableCount()).toArray(),
                        1,
                        new Random(2).doubles(problem.constraintCount()).toArray());
                return new double[][] {
                    evaluator.constraints(), evaluator.gradient(), evaluator.jacobian(), evaluator.hessian()
                };
            };
            double[][] expected =
                    Arrays.stream(results.get()).map(double[]::clone).toArray(double[][]::new);
            Arrays.stream(results.get()).forEach(array -> Arrays.fill(array, 99));
            assertThat(new double[][] {
                        evaluator.constraints(), evaluator.gradient(), evaluator.jacobian(), evaluator.hessian()
                    })
                    .isDeepEqualTo(expected);
            assertThat(results.get()).isDeepEqualTo(expected);
        }
    }
}
