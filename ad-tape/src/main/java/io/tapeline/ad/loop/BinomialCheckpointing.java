package io.tapeline.ad.loop;

/**
 * Reverses a chain of steps with few stored states and the fewest repeated steps (Griewank 1992). With s checkpoints,
 * and each step advanced at most r times, it can reverse β(s, r) = (s + r)! / (s! r!) steps.
 */
final class BinomialCheckpointing {
    /** A chain of steps with a current state. */
    interface Chain {
        /**
         * Loads a checkpoint, which holds the state before step {@code from}, and goes on to that before {@code to}.
         */
        void advance(int checkpoint, int from, int to);

        void save(int checkpoint);

        /** Reverses the step that follows the current state. */
        void reverse(int step);
    }

    private BinomialCheckpointing() {}

    /** Checkpoint 0 holds the first state. The work array has an entry for each checkpoint. */
    static void reverse(Chain chain, int steps, int[] positions) {
        int top = 0;
        int end = steps;
        positions[0] = 0;
        while (end > 0) {
            int from = positions[top];
            int split = top == positions.length - 1 || end - from == 1
                    ? end - 1
                    : from + firstPart(end - from, positions.length - top);
            chain.advance(top, from, split);
            if (split < end - 1) {
                positions[++top] = split;
                chain.save(top);
            } else {
                chain.reverse(--end);
                top -= end == from ? 1 : 0;
            }
        }
    }

    /** For the least r that suffices, the first part gets r − 1 more advances and the second one checkpoint less. */
    private static int firstPart(int steps, int checkpoints) {
        long lower = 1; // β(s, r − 1)
        long fewer = 1; // β(s − 1, r − 1)
        for (int r = 1; lower * (checkpoints + r) / r < steps; r++) {
            lower = lower * (checkpoints + r) / r;
            fewer = fewer * (checkpoints - 1 + r) / r;
        }
        return (int) Math.min(lower, steps - fewer);
    }
}
