package io.tapeline.mpc.support;

import java.util.ArrayDeque;
import java.util.Deque;

/** Controls that take effect some time after they are sent. */
public final class DelayLine {
    /** Is told of each stretch of time, in seconds, during which the controls stay the same. */
    public interface Stretches {
        void accept(double[] controls, double seconds);
    }

    @SuppressWarnings("ArrayRecordComponent") // never written
    private record Change(double time, double[] controls) {}

    private final Deque<Change> changes = new ArrayDeque<>();

    /** With the controls that act until the first that are sent. */
    public DelayLine(double[] first) {
        changes.add(new Change(Double.NEGATIVE_INFINITY, first));
    }

    /** The time is that at which the controls take effect. */
    public void send(double time, double[] controls) {
        changes.add(new Change(time, controls));
    }

    /** Goes through a span of time. Later spans must not start earlier. */
    public void replay(double from, double to, Stretches stretches) {
        Change acting = changes.removeFirst();
        while (!changes.isEmpty() && changes.getFirst().time <= from) {
            acting = changes.removeFirst();
        }
        changes.addFirst(acting);
        double time = from;
        double negligible = 1e-6 * (to - from);
        for (Change change : changes) {
            double until = Math.min(change.time, to);
            if (until > time + negligible) {
                stretches.accept(acting.controls, until - time);
                time = until;
            }
            acting = change.time < to ? change : acting;
        }
        if (to > time + negligible) {
            stretches.accept(acting.controls, to - time);
        }
    }
}
