package io.tapeline.nlp.core;

/** A backend's link to its caller during a solve. */
public interface Monitor {
    /** Called once an iteration, from iteration 0. Returns whether to go on. */
    boolean proceed(Progress progress);

    long nanosLeft();
}
