package io.tapeline.nlp.core;

/** A backend's link to its caller during a solve. */
public interface Monitor {
    /** Called once an iteration, from iteration 0. Returns whether to go on. */
    boolean proceed(Progress progress);

    /** Whether anyone reads more of the progress than its iteration. */
    boolean isWatched();

    long nanosLeft();

    /** The solve's stopwatch, which the backend switches as its work changes. */
    Stopwatch stopwatch();
}
