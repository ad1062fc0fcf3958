package io.tapeline.nlp.core;

import java.io.Serializable;
import java.util.Map;
import java.util.TreeMap;

/** The bounds of a staged problem, which are the same at every stage. */
public record StageBounds(Bounds states, Bounds controls, Bounds pathConstraints, Bounds terminalConstraints)
        implements Serializable {
    /**
     * Some bounds that a builder has been given, by index. It learns the number of constraints only when it records.
     */
    public static final class Given {
        private record Interval(double lower, double upper) {}

        private final String subject;
        private final Map<Integer, Interval> intervals = new TreeMap<>();

        public Given(String subject) {
            this.subject = subject;
        }

        public void put(int index, double lower, double upper) {
            Bounds.check(lower, upper, subject + " " + index);
            intervals.put(index, new Interval(lower, upper));
        }

        /** The entries that were not given lie between −reach and reach. */
        public Bounds toBounds(int count, double reach) {
            Bounds bounds = new Bounds(subject, count, 0 - reach, reach);
            intervals.forEach((index, interval) -> {
                if (index < 0 || index >= count) {
                    throw new IllegalArgumentException("there is no " + subject + " " + index
                            + " to bound; the problem has " + count + ", counted from 0");
                }
                bounds.set(index, interval.lower, interval.upper);
            });
            return bounds;
        }
    }

    /** Writes the bounds of every stage. The rows of the dynamics stay equal to 0. */
    public void writeTo(Declarations problem, int steps) {
        int width = states.size() + controls.size();
        int height = states.size() + pathConstraints.size();
        for (int k = 0; k < steps; k++) {
            copy(states, problem.variableBounds(), k * width);
            copy(controls, problem.variableBounds(), k * width + states.size());
            copy(pathConstraints, problem.constraintBounds(), k * height + states.size());
        }
        copy(states, problem.variableBounds(), steps * width);
        copy(terminalConstraints, problem.constraintBounds(), steps * height);
    }

    private static void copy(Bounds from, Bounds to, int offset) {
        System.arraycopy(from.lower, 0, to.lower, offset, from.size());
        System.arraycopy(from.upper, 0, to.upper, offset, from.size());
    }
}
