package io.tapeline.mpc.racing;

import io.tapeline.mpc.Settings;
import java.util.List;
import java.util.Locale;

/** Ready-made settings of the racing controller. */
public enum RacingPreset {
    /** Tighter tracking, more speed and quicker steering. */
    AGGRESSIVE(10, 10, 5, 12, 4, 0.8),
    /** Slow, with gentle controls. */
    CONSERVATIVE(10, 3, 2, 5, 2, 0.3),
    /** A longer horizon and more weight on the heading. */
    TIGHT_TRACK(12, 8, 10, 8, 3, 0.6),
    /** Fast, far-sighted and slow to steer. */
    OVAL(15, 5, 1, 15, 2.5, 0.3);

    private final int steps;
    private final double positionWeight;
    private final double headingWeight;
    private final double speed;
    private final double accel;
    private final double steerRate;

    RacingPreset(int steps, double positionWeight, double headingWeight, double speed, double accel, double steerRate) {
        this.steps = steps;
        this.positionWeight = positionWeight;
        this.headingWeight = headingWeight;
        this.speed = speed;
        this.accel = accel;
        this.steerRate = steerRate;
    }

    /** The defaults, with this preset's changes. */
    public Settings settings() {
        Settings settings = RacingSettings.defaults()
                .with(RacingSettings.N, steps)
                .with(RacingSettings.Q, List.of(positionWeight, positionWeight, headingWeight, 0.0, 0.0))
                .with(RacingSettings.V_MAX, speed)
                .with(RacingSettings.A_MAX, accel)
                .with(RacingSettings.DF_DOT_MAX, steerRate);
        return this == CONSERVATIVE ? settings.with(RacingSettings.R, List.of(0.5, 2.0)) : settings;
    }

    /** The name in lower case, with a hyphen. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
