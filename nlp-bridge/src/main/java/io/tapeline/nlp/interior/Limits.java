package io.tapeline.nlp.interior;

/** The options that the built-in solver heeds. */
public record Limits(double tolerance, double feasibilityTolerance, int maxIterations, boolean limitedMemory) {}
