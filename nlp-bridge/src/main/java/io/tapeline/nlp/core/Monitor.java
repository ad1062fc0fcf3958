package io.tapeline.nlp.core;

import io.tapeline.nlp.Status;

/** A solve's link to its caller. Once an iteration, the backend calls {@link #log} or {@link #count}. */
public interface Monitor extends IterationLog {
    /** Whether anyone reads the log. If not, counting the iterations is enough. */
    boolean isWatched();

    /** Notes an iteration's number, and returns whether the solve should go on. */
    boolean count(int index);

    /** Notes the iterations of a method that has given up, before another starts to count from 0. */
    void carry(int iterations);

    /** The number of the present method's last iteration so far. */
    int iterations();

    /** Why the solve was told not to go on. */
    Status reasonToStop();

    /** Whether a long piece of work is to be given up, since the solve must stop. Any thread may ask. */
    boolean cutsShort();

    /** Whether that has happened in this solve. Any result since then is void. */
    boolean wasCutShort();

    long nanosLeft();

    Stopwatch stopwatch();

    /** Is shown the values of the user's functions at each new point. */
    void observe(Evaluation at);
}
