package io.tapeline.nlp.ldl;

import org.jspecify.annotations.Nullable;

/** For each finished front, where its parent finds the delayed nodes and the packed lower triangle that it left. */
final class Contributions {
    final int[] delayedCounts;
    final int[] delayedStarts;
    final int[] updateStarts;

    /** The section that holds the arrays, or null while they are on the stack of the front's own thread. */
    final @Nullable Section[] holders;

    Contributions(int fronts) {
        delayedCounts = new int[fronts];
        delayedStarts = new int[fronts];
        updateStarts = new int[fronts];
        holders = new Section[fronts];
    }
}
