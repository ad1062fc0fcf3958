package io.tapeline.mpc.racing;

import io.tapeline.mpc.Settings;
import java.util.List;
import java.util.Locale;

/**
 * Ready-made settings for {@link RacingMpc}, as in {@code new RacingMpc(RacingPreset.OVAL.settings())}. Each constant
 * lists how it differs from {@link RacingSettings#defaults()}. A preset changes the steering rate limit only to the
 * left: {@link RacingSettings#DF_DOT_MIN} stays at −0.5 rad/s.
 */
public enum RacingPreset {
    /**
     * Tighter tracking, more speed and quicker steering. Q is [10, 10, 5, 0, 0], V_MAX is 12 m/s, A_MAX is 4 m/s², and
     * DF_DOT_MAX is 0.8 rad/s.
     */
    AGGRESSIVE(10, 10, 5, 12, 4, 0.8),
    /**
     * Low speed and gentle controls. Q is [3, 3, 2, 0, 0], R is [0.5, 2], V_MAX is 5 m/s, A_MAX is 2 m/s², and
     * DF_DOT_MAX is 0.3 rad/s.
     */
    CONSERVATIVE(10, 3, 2, 5, 2, 0.3),
    /**
     * A longer horizon and more weight on the heading. N is 12, Q is [8, 8, 10, 0, 0], V_MAX is 8 m/s, and DF_DOT_MAX
     * is 0.6 rad/s.
     */
    TIGHT_TRACK(12, 8, 10, 8, 3, 0.6),
    /**
     * High speed, a long horizon and slow steering. N is 15, Q is [5, 5, 1, 0, 0], V_MAX is 15 m/s, A_MAX is 2.5 m/s²,
     * and DF_DOT_MAX is 0.3 rad/s.
     */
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

    /** All settings of the racing controller: {@link RacingSettings#defaults()} with this preset's changes. */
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
