package io.tapeline.examples;

import io.tapeline.ad.Ad;
import io.tapeline.ad.Evaluator;
import io.tapeline.ad.Kernel;
import io.tapeline.ad.Tape;
import java.util.Arrays;

/** The heat that a hot-water tank loses, and its derivatives. */
public final class TankLoss {
    private TankLoss() {}

    /** The surface of a cylinder, in m². */
    static Ad area(Ad radius, Ad height) {
        return radius.times(radius.plus(height)).times(2 * Math.PI);
    }

    /** The loss in W, for water that is 40 K warmer than the room. The conductivity is in W/(m K). */
    static Ad loss(Ad radius, Ad height, Ad thickness, double conductivity) {
        return area(radius, height).times(conductivity * 40).div(thickness);
    }

    public static void main(String[] arguments) {
        double[] prototype = {0.25, 1.0, 0.05}; // radius, height and thickness, in m
        Tape tape = Tape.recordScalar(prototype, x -> loss(x[0], x[1], x[2], 0.04));

        Evaluator evaluator = tape.evaluator();
        System.out.println(evaluator.value(prototype)[0]); // => 62.83
        System.out.println(Arrays.toString(evaluator.gradient(prototype))); // => [301.59, 50.27, -1256.64]

        Kernel gradient = tape.gradient().compile();
        double[] thicker = {0.25, 1.0, 0.10};
        System.out.println(Arrays.toString(gradient.evaluate(thicker))); // => [150.80, 25.13, -314.16]
    }
}
