package io.tapeline.mpc;

/**
 * The stages of the horizon at which a constraint holds. Stage 0 has the measured state, and stage N the terminal
 * state. Stages beyond N are ignored, but an {@link Mpc} refuses a constraint that is left with no stage. A range is
 * immutable.
 *
 * @param first the first stage, from 0
 * @param last the last stage, which is included
 */
public record StageRange(int first, int last) {
    /**
     * Creates the range from the first stage to the last, both included.
     *
     * @throws IllegalArgumentException if the first stage is negative, or the last is before the first
     */
    public StageRange {
        if (first < 0 || last < first) {
            throw new IllegalArgumentException(
                    "there are no stages from " + first + " to " + last + "; they count from 0");
        }
    }

    /**
     * The range from a stage to the end of the horizon, whatever its length.
     *
     * @throws IllegalArgumentException if the stage is negative
     */
    public static StageRange from(int first) {
        return new StageRange(first, Integer.MAX_VALUE);
    }
}
