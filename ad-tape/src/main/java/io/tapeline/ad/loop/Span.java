package io.tapeline.ad.loop;

/** A run of steps of a body that takes {@code rowsPerStep} rows at each. */
record Span(int firstRow, int steps, int rowsPerStep) {
    int rowOf(int step) {
        return firstRow + step * rowsPerStep;
    }
}
