package io.tapeline.spark;

import io.tapeline.cli.command.Commands;
import io.tapeline.cli.input.InputException;
import io.tapeline.nlp.SolverUnavailableException;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;

/** {@code tapeline sweep} as a job for {@code spark-submit}. */
public final class SweepJob {
    private SweepJob() {}

    /** Takes the word {@code sweep} and that command's options, and exits with that command's status. */
    public static void main(String[] arguments) {
        int status = run(new SparkConf().setIfMissing("spark.app.name", "tapeline sweep"), arguments);
        if (status != Commands.DONE) {
            System.exit(status); // some cluster managers take any exit for a failure, even with 0
        }
    }

    /** Spark starts only once the options and files have been checked. */
    static int run(SparkConf configuration, String... arguments) {
        if (arguments.length == 0 || !arguments[0].equals("sweep")) {
            System.err.println(
                    "usage: spark-submit [Spark's options] tapeline-spark.jar sweep [options of tapeline sweep]");
            return Commands.BAD_INPUT;
        }
        return Commands.run(
                (sweep, definition, laps, receiver) -> {
                    try (JavaSparkContext context = new JavaSparkContext(configuration)) {
                        SparkLaps.drive(context, definition, laps, receiver);
                    } catch (Exception e) { // Scala throws SparkException without declaring it
                        throw refusalIn(e);
                    }
                },
                arguments);
    }

    /** A user's mistake that showed on an executor is still reported as one. */
    private static RuntimeException refusalIn(Exception failure) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof InputException mistake) {
                return mistake;
            }
            if (cause instanceof SolverUnavailableException missing) {
                return missing;
            }
        }
        return failure instanceof RuntimeException unchecked ? unchecked : new IllegalStateException(failure);
    }
}
