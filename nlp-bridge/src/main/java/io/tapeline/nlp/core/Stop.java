package io.tapeline.nlp.core;

/** Why a backend returned. */
public enum Stop {
    SOLVED,
    ACCEPTABLE,
    INFEASIBLE,
    DIVERGING,
    ITERATION_LIMIT,
    /** The monitor said to stop. */
    INTERRUPTED,
    /** The time ran out before the work could begin. */
    NEVER_STARTED,
    STALLED,
    INVALID_NUMBER,
    OVERDETERMINED,
    ERROR;

    /** Whether the backend's multipliers belong to its point. */
    public boolean hasMultipliers() {
        return this != NEVER_STARTED && this != INVALID_NUMBER && this != OVERDETERMINED && this != ERROR;
    }
}
