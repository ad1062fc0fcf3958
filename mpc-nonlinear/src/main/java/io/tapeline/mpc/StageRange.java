package io.tapeline.mpc;

/**
 * The stages of the horizon on which a constraint holds. Stage 0 has the measured state, and stage N the last one.
 * Stages beyond N are ignored, but an {@link Mpc} refuses a constraint that is left with none.
 *
 * @param first the first stage
 * @param last the last stage, which is included
 */
public record StageRange(int first, int last) {
    /** Refuses a negative stage, and an empty range. */
    public StageRange {
        if (first < 0 || last < first) {
            throw new IllegalArgumentException(
                    "there are no stages from " + first + " to " + last + "; they count from 0");
        }
    }

    /** From a stage to the end of the horizon. */
    public static StageRange from(int first) {
        return new StageRange(first, Integer.MAX_VALUE);
    }

    boolean contains(int stage) {
        return stage >= first && stage <= last;
    }
}
