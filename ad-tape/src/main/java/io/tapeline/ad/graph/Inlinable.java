package io.tapeline.ad.graph;

/** Marks an atomic function whose recorded value is as accurate as its rules are, at about their cost. */
public interface Inlinable {}
