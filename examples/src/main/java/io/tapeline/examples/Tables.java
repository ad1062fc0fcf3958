package io.tapeline.examples;

import io.tapeline.ad.Tape;
import io.tapeline.ad.math.LookupTable;

/** A curve and a map from measured points. */
public final class Tables {
    private Tables() {}

    public static void main(String[] arguments) {
        double[] speeds = {0, 10, 20, 40};
        LookupTable drag = LookupTable.cubic(speeds, new double[] {0, 50, 200, 800});
        Tape power = Tape.recordScalar(new double[1], v -> drag.apply(v[0]).times(v[0]));
        System.out.println(power.evaluator().gradient(new double[] {30})[0]); // => 1350.0

        double[] throttles = {0, 1};
        double[][] torques = {{0, 100}, {0, 180}, {-10, 200}, {-20, 120}}; // a row for each speed
        LookupTable engine = LookupTable.linear(speeds, throttles, torques);
        Tape torque = Tape.recordScalar(new double[2], s -> engine.apply(s[0], s[1]));
        System.out.println(torque.evaluator().value(new double[] {15, 0.5})[0]); // => 92.5
    }
}
