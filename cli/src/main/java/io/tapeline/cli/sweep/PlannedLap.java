package io.tapeline.cli.sweep;

import java.util.List;

/** The cells that name a lap in the ranking. The fingerprint is a hash of everything that decides the lap's result. */
public record PlannedLap(int combination, List<String> values, String track, int seed, String fingerprint) {}
