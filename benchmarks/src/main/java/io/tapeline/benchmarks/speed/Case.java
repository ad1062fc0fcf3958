package io.tapeline.benchmarks.speed;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.StringJoiner;
import java.util.stream.Stream;

/** The seeded data of one test at one size. Every package gets the same. */
final class Case {
    /** Calls take these in turn, so that no branch predictor learns one matrix's pivots. */
    static final int POINT_COUNT = 8;

    private static final int MAX_TERMS = 5;

    final SpeedTest test;
    final int size;
    final double[][] points;
    final double[] coefficients;
    /** For each row of a sparse test, its distinct j. */
    final int[][] terms;

    Case(SpeedTest test, int size, long seed) {
        this.test = test;
        this.size = size;
        SplittableRandom random = new SplittableRandom(seed);
        int inputCount = switch (test) {
            case DET_MINOR, DET_LU, MAT_MUL -> size * size;
            case POLY -> 1;
            default -> size;
        };
        double low = test.isOde() ? 0.5 : 0;
        points = Stream.generate(() -> random.doubles(inputCount, low, low + 1).toArray())
                .limit(POINT_COUNT)
                .toArray(double[][]::new);
        coefficients = random.doubles(test == SpeedTest.POLY ? size : 0).toArray();
        terms = Stream.generate(() -> random.ints(1 + random.nextInt(MAX_TERMS), 0, size)
                        .distinct()
                        .sorted()
                        .toArray())
                .limit(test == SpeedTest.SPARSE_JACOBIAN ? 2L * size : test.isSparse() ? size : 0)
                .toArray(int[][]::new);
    }

    int inputCount() {
        return points[0].length;
    }

    /** For a peer: the test and size, then three lists, each after its length. */
    String asText() {
        StringJoiner text = new StringJoiner(" ", test + " " + size + " ", "\n");
        text.add(Integer.toString(POINT_COUNT * inputCount()));
        Arrays.stream(points).flatMapToDouble(Arrays::stream).forEach(value -> text.add(Double.toString(value)));
        text.add(Integer.toString(coefficients.length));
        Arrays.stream(coefficients).forEach(value -> text.add(Double.toString(value)));
        text.add(Integer.toString(
                2 * Arrays.stream(terms).mapToInt(row -> row.length).sum()));
        for (int i = 0; i < terms.length; i++) {
            for (int j : terms[i]) {
                text.add(i + " " + j);
            }
        }
        return text.toString();
    }
}
