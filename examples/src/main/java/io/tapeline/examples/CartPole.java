package io.tapeline.examples;

import static io.tapeline.ad.AdMath.cos;
import static io.tapeline.ad.AdMath.pow;
import static io.tapeline.ad.AdMath.sin;

import io.tapeline.ad.Ad;
import io.tapeline.mpc.ControlModel;
import io.tapeline.mpc.ControlSettings;
import io.tapeline.mpc.Integrator;
import io.tapeline.mpc.Mpc;
import java.util.Arrays;

/** Swings a pole up from hanging, and balances it on a cart whose rail is 4 m long. */
public final class CartPole {
    private CartPole() {}

    public static void main(String[] arguments) {
        // The state is the cart's position, the pole's angle from upright, and their rates. The control is a force.
        ControlModel model = ControlModel.continuous(4, 1, Integrator.RK4, 1, s -> rate(s.states(), s.controls()[0]))
                .cost(s -> distance(s.states()).plus(pow(s.controls()[0], 2).times(0.01)))
                .terminalCost(s -> distance(s.states()).times(50))
                .stateBounds(0, -2, 2)
                .controlBounds(0, -20, 20)
                .rateBounds(0, -200, 200)
                .build(40, 0.05);

        double[] state = {0, Math.PI, 0, 0};
        try (Mpc mpc = new Mpc(model, ControlSettings.defaults(20).with(ControlSettings.RECOVER, true))) {
            for (int i = 0; i < 160; i++) {
                state = simulate(state, mpc.step(state).controls()[0]);
            }
        }
        System.out.println(Arrays.toString(state)); // => [0.00, 0.00, 0.00, 0.00]
    }

    /** A cart of 1 kg, and 0.2 kg at the end of a pole of 0.5 m. */
    private static Ad[] rate(Ad[] x, Ad force) {
        Ad swing = pow(x[3], 2).times(0.5).minus(cos(x[1]).times(9.81));
        Ad cart = force.plus(sin(x[1]).times(swing).times(0.2))
                .div(pow(sin(x[1]), 2).times(0.2).plus(1));
        Ad pole = sin(x[1]).times(9.81).minus(cart.times(cos(x[1]))).div(0.5);
        return new Ad[] {x[2], x[3], cart, pole};
    }

    private static Ad distance(Ad[] x) {
        return pow(x[0], 2)
                .plus(pow(x[1], 2).times(5))
                .plus(pow(x[2], 2).plus(pow(x[3], 2)).times(0.1));
    }

    private static double[] simulate(double[] state, double force) {
        Ad[] next =
                Integrator.RK4.advance(x -> rate(x, Ad.constant(force)), Ad.constants(state), Ad.constant(0.05), 10);
        return Arrays.stream(next).mapToDouble(Ad::value).toArray();
    }
}
