package io.tapeline.benchmarks.speed;

import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** One test at its middle size, for JMH. */
@State(Scope.Thread)
@Warmup(iterations = 5, time = 300, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(iterations = 5, time = 200, timeUnit = TimeUnit.MILLISECONDS)
@SuppressWarnings("NullAway.Init") // JMH calls the set-up
public class SpeedBenchmark {
    static final long SEED = 1;

    @Param("DET_MINOR")
    SpeedTest test;

    @Param("onetape")
    String options;

    private Contestant contestant;
    private double[][] points;
    private int calls;

    @Setup
    public void prepare() {
        Case c = new Case(test, test.middleSize(), SEED);
        points = c.points;
        contestant = Library.TAPELINE.checked(c, SpeedOption.parse(options.replace("none", "")));
    }

    @Benchmark
    public double[] run() {
        return contestant.run(points[calls++ & (Case.POINT_COUNT - 1)]);
    }
}
