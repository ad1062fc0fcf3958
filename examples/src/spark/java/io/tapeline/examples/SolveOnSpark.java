package io.tapeline.examples;

import static io.tapeline.ad.AdMath.pow;

import io.tapeline.ad.Ad;
import io.tapeline.nlp.Batch;
import io.tapeline.nlp.MultiStart;
import io.tapeline.nlp.MultiStartResult;
import io.tapeline.nlp.Problem;
import io.tapeline.spark.SparkSolves;
import java.util.List;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;

/** A batch and a multi-start in a Spark program. The tests of the spark module run it. */
public final class SolveOnSpark {
    private SolveOnSpark() {}

    public static void main(String[] arguments) {
        Problem problem = Problem.record(m -> {
            Ad x = m.variable("x", 1, -2, 2);
            m.minimize(pow(pow(x, 2).minus(1), 2).plus(m.parameter("tilt", 0.2).times(x)));
        });
        Batch<Double> batch = Batch.of(problem.instance(), (instance, tilt) -> instance.setParameter("tilt", tilt));

        try (JavaSparkContext spark = new JavaSparkContext(new SparkConf().setAppName("scenarios"))) {
            JavaRDD<Double> tilts = spark.parallelize(List.of(0.0, -0.1, -0.2));
            JavaRDD<String> statuses = SparkSolves.solve(batch, tilts, (tilt, result) -> tilt + " " + result.status());
            System.out.println(statuses.collect()); // => [0.0 solved, -0.1 solved, -0.2 solved]

            MultiStartResult found = SparkSolves.solve(MultiStart.of(problem.instance(), 50), spark);
            System.out.println(found.minima().size()); // => 2
        }
    }
}
