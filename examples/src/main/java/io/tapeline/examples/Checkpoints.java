package io.tapeline.examples;

import static io.tapeline.ad.AdMath.sin;

import io.tapeline.ad.Ad;
import io.tapeline.ad.Tape;
import io.tapeline.ad.atomic.Checkpoint;

/** A tape as one operation of another. */
public final class Checkpoints {
    private Checkpoints() {}

    public static void main(String[] arguments) {
        Tape step =
                Tape.record(new double[1], x -> new Ad[] {x[0].plus(sin(x[0]).times(0.01))});
        Checkpoint checkpoint = Checkpoint.of("step", step.optimize());

        Tape flow = Tape.record(new double[1], start -> {
            Ad[] state = start;
            for (int k = 0; k < 100; k++) {
                state = checkpoint.apply(state);
            }
            return state;
        });
        System.out.println(flow.statistics().operations()); // => {result=100, step=100}
        System.out.println(flow.evaluator().gradient(new double[] {0})[0]); // => 2.704814
    }
}
