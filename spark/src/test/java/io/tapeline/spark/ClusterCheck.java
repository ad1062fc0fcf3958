package io.tapeline.spark;

import static io.tapeline.ad.AdMath.exp;
import static io.tapeline.ad.AdMath.pow;
import static io.tapeline.ad.AdMath.sin;

import io.tapeline.ad.Ad;
import io.tapeline.nlp.Batch;
import io.tapeline.nlp.MultiStart;
import io.tapeline.nlp.MultiStartResult;
import io.tapeline.nlp.Problem;
import io.tapeline.nlp.Result;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * A batch and a multi-start on Spark must have the bits of the local ones. {@code scripts/check-spark} submits this.
 */
public final class ClusterCheck {
    private ClusterCheck() {}

    /** Takes the number of scenarios. */
    public static void main(String[] arguments) {
        try (JavaSparkContext spark = new JavaSparkContext(new SparkConf().setAppName("tapeline check"))) {
            System.out.println(run(spark, Integer.parseInt(arguments[0])));
        }
    }

    static String run(JavaSparkContext spark, int count) {
        Problem problem = wavyChain();
        // Every 50th scenario is refused, and some others are infeasible.
        Batch<Integer> batch = Batch.of(
                problem.instance(), (instance, i) -> instance.setParameter("sum", i % 50 == 49 ? Double.NaN : i % 97));
        List<Integer> scenarios = IntStream.range(0, count).boxed().toList();
        List<String> remote = SparkSolves.solve(batch, spark.parallelize(scenarios, 16), (i, result) -> bits(result))
                .collect();
        MultiStart search = MultiStart.of(problem.instance(), count / 10).withSeed(3);
        MultiStartResult found = SparkSolves.solve(search, spark);

        require(
                "batch",
                remote,
                batch.solve(scenarios).stream().map(ClusterCheck::bits).toList());
        require("multi-start", bits(found), bits(search.solve()));
        return count + " scenarios and " + found.starts() + " starts agree with the local results";
    }

    static Problem wavyChain() {
        return Problem.record(m -> {
            Ad[] x = m.variables("x", new double[20], -4, 4);
            Ad cost = pow(x[0], 2);
            Ad sum = x[0];
            for (int i = 1; i < x.length; i++) {
                cost = cost.plus(sin(x[i].times(3)))
                        .plus(exp(x[i].minus(x[i - 1]).times(0.3)));
                sum = sum.plus(x[i]);
            }
            m.minimize(cost);
            m.equal("sum", sum.minus(m.parameter("sum", 1)), 0);
        });
    }

    private static String bits(Result result) {
        return result + Arrays.toString(result.variables()) + result.constraintMultiplier(0);
    }

    private static List<String> bits(MultiStartResult found) {
        return Stream.concat(
                        Stream.of(found.toString()),
                        found.minima().stream()
                                .map(minimum -> minimum + " " + minimum.firstStart() + bits(minimum.result())))
                .toList();
    }

    private static void require(String what, List<String> remote, List<String> local) {
        int first = Arrays.mismatch(remote.toArray(), local.toArray());
        if (first >= 0) {
            throw new AssertionError("the " + what + " on Spark differs from the local one at entry " + first);
        }
    }
}
