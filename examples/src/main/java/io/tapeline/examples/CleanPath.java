package io.tapeline.examples;

import io.tapeline.mpc.car.RecordedPath;
import io.tapeline.mpc.car.Route;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** A straight that was logged every 10 cm, with 2 cm of noise. */
public final class CleanPath {
    private CleanPath() {}

    public static void main(String[] arguments) {
        Random random = new Random(1);
        double[] x = IntStream.rangeClosed(0, 1000)
                .mapToDouble(i -> 0.1 * i + 0.02 * random.nextGaussian())
                .toArray();
        double[] y = DoubleStream.generate(() -> 0.02 * random.nextGaussian())
                .limit(x.length)
                .toArray();

        RecordedPath path = RecordedPath.of(x, y);
        Route route = path.route();
        System.out.println(path.changes()); // => [smoothed noise of about 0.02 m]
        System.out.println(route.isClosed() + " " + route.heading(50)); // => false 0.00
    }
}
