package io.tapeline.ad.loop;

/** A run of steps, each of which is {@code rowsPerStep} steps of the body joined. */
record Span(int firstRow, int steps, int rowsPerStep) {
    int rowOf(int step) {
        return firstRow + step * rowsPerStep;
    }
}
