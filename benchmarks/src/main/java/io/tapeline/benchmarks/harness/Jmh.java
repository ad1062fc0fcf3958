package io.tapeline.benchmarks.harness;

import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/** One run of a JMH benchmark, in a JVM of its own. */
public final class Jmh {
    private final RunResult result;

    public Jmh(Class<?> benchmark, Map<String, ?> parameters, String... jvmArguments) {
        ChainedOptionsBuilder options = new OptionsBuilder()
                .include(Pattern.quote(benchmark.getName() + "."))
                .mode(Mode.AverageTime)
                .timeUnit(TimeUnit.MICROSECONDS)
                .forks(1)
                .jvmArgsAppend(jvmArguments)
                .addProfiler(GCProfiler.class)
                .shouldFailOnError(true)
                .verbosity(VerboseMode.SILENT);
        parameters.forEach((name, value) -> options.param(name, value.toString()));
        try {
            result = new Runner(options.build()).runSingle();
        } catch (RunnerException e) {
            throw new IllegalStateException(benchmark.getSimpleName() + " failed with " + parameters, e);
        }
    }

    /** Options for a heap whose pages are mapped before the timing starts, as in a JVM that has run for a while. */
    public static String[] touchedHeap(String size) {
        return new String[] {"-Xms" + size, "-Xmx" + size, "-XX:+AlwaysPreTouch"};
    }

    /** For one operation, in the median iteration. */
    public double micros() {
        return result.getPrimaryResult().getStatistics().getPercentile(50);
    }

    /** Allocated for one operation. */
    public double bytes() {
        return counter("gc.alloc.rate.norm");
    }

    public double counter(String name) {
        return Objects.requireNonNull(result.getSecondaryResults().get(name), name)
                .getScore();
    }
}
