package io.tapeline.ad.graph;

import java.io.Serializable;

/** The text around the number that a print operation writes. */
public record PrintText(String before, String after) implements Serializable {}
