package io.tapeline.examples;

import static io.tapeline.ad.AdMath.pow;

import io.tapeline.ad.Ad;
import io.tapeline.mpc.ControlConstraint;
import io.tapeline.mpc.ControlModel;
import io.tapeline.mpc.ControlSettings;
import io.tapeline.mpc.Integrator;
import io.tapeline.mpc.Mpc;
import io.tapeline.mpc.Plan;
import io.tapeline.mpc.Settings;

/** A cart with a hard speed limit and a soft one, which a gust pushes beyond both. */
public final class SpeedLimit {
    private SpeedLimit() {}

    public static void main(String[] arguments) {
        // The states are a cart's position and speed. It should reach 50 m, and may not go faster than 3 m/s.
        ControlModel model = ControlModel.continuous(
                        2, 1, Integrator.RK4, 1, s -> new Ad[] {s.states()[1], s.controls()[0]})
                .cost(s -> pow(s.states()[0].minus(50), 2).plus(pow(s.controls()[0], 2)))
                .controlBounds(0, -5, 5)
                .stateBounds(1, -3, 3)
                .constraint(ControlConstraint.of("comfort", s -> s.states()[1], -2, 2)
                        .soft(1, 0.5))
                .build(new double[] {0.1, 0.1, 0.1, 0.2, 0.5, 1});

        Settings settings = ControlSettings.defaults(10).with(ControlSettings.RECOVER, true);
        try (Mpc mpc = new Mpc(model, settings)) {
            Plan plan = mpc.step(0, 3.6); // after a gust
            System.out.println(plan.status() + " " + plan.state(1, 1)); // => recovering 3.10
            plan = mpc.step(plan.state(1, 0), plan.state(1, 1));
            System.out.println(plan.status() + " " + plan.slack(1, "comfort", 0)); // => solved 1.00
            System.out.println(plan.feedbackGain()[0][1]); // => -10.00
        }
    }
}
