package io.tapeline.cli.vehicle;

import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;

/** A path seen from above, as points (x, y): its line, and its two edges if it has widths. */
public record Outline(double length, boolean closed, List<double[]> line, List<List<double[]>> edges) {
    private static final int POINTS = 4000;

    static List<double[]> sample(double length, DoubleFunction<double[]> point) {
        return IntStream.rangeClosed(0, POINTS)
                .mapToObj(i -> point.apply(length * i / POINTS))
                .toList();
    }
}
