package io.tapeline.examples;

import io.tapeline.ad.Ad;
import io.tapeline.nlp.Batch;
import io.tapeline.nlp.Problem;
import io.tapeline.nlp.Result;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One problem for many scenarios, on all cores. */
public final class SolveBatch {
    private SolveBatch() {}

    public static void main(String[] arguments) {
        Problem can = Problem.record(m -> {
            Ad radius = m.variable("radius", 1, 0.1, 10);
            Ad height = m.variable("height", 1, 0.1, 10);
            m.minimize(radius.times(radius.plus(height)).times(2 * Math.PI));
            m.equal("volume", radius.times(radius).times(height).times(Math.PI).minus(m.parameter("litres", 1)), 0);
        });
        Batch<Double> batch = Batch.of(can.instance(), (instance, litres) -> instance.setParameter("litres", litres));

        List<Result> results = batch.solve(List.of(0.5, 1.0, 1e6));
        System.out.println(results.get(1).variable("radius")); // => 0.54193
        System.out.println(results.get(2).status()); // => infeasible

        Stream<Double> sizes = IntStream.rangeClosed(1, 1_000_000).mapToObj(i -> i / 1000.0);
        DoubleSummaryStatistics areas = new DoubleSummaryStatistics();
        batch.withProgress(done -> done < 2000) // returning false cancels the rest
                .solve(sizes, (litres, result) -> areas.accept(result.objective()));
        System.out.println(areas.getCount() + " " + areas.getMax()); // => 2000 8.7876
    }
}
