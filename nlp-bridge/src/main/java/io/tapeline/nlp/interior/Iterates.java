package io.tapeline.nlp.interior;

/** The current iterate and a trial one. Accepting the trial swaps the two, so nothing is copied or evaluated again. */
final class Iterates {
    Iterate current;
    Iterate trial;

    Iterates(Barrier barrier) {
        current = new Iterate(barrier);
        trial = new Iterate(barrier);
    }

    void acceptTrial() {
        Iterate previous = current;
        current = trial;
        trial = previous;
    }
}
