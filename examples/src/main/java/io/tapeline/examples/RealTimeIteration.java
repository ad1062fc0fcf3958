package io.tapeline.examples;

import static io.tapeline.ad.AdMath.dot;
import static io.tapeline.ad.AdMath.pow;
import static io.tapeline.ad.AdMath.sin;

import io.tapeline.ad.Ad;
import io.tapeline.mpc.ControlModel;
import io.tapeline.mpc.ControlSettings;
import io.tapeline.mpc.Integrator;
import io.tapeline.mpc.Mpc;
import io.tapeline.mpc.Plan;
import io.tapeline.mpc.Settings;

/** Balances a pendulum with one linearization for each step. */
public final class RealTimeIteration {
    private RealTimeIteration() {}

    public static void main(String[] arguments) {
        ControlModel model = ControlModel.continuous(2, 1, Integrator.RK4, 1, s ->
                        new Ad[] {s.states()[1], sin(s.states()[0]).times(5).plus(s.controls()[0])})
                .cost(s ->
                        dot(s.states(), s.states()).plus(pow(s.controls()[0], 2).times(0.01)))
                .controlBounds(0, -4, 4)
                .build(40, 0.05);

        Settings settings = ControlSettings.defaults(20).with(ControlSettings.REAL_TIME_ITERATION, true);
        try (Mpc mpc = new Mpc(model, settings)) {
            Plan plan = mpc.step(0.5, 0); // the first step converges
            for (int i = 0; i < 200; i++) {
                mpc.prepare(); // while the plant moves
                double[] measured = {plan.state(1, 0), plan.state(1, 1)};
                mpc.step(measured, plan); // the feedback phase
            }
            System.out.println(plan.state(0, 0) + " " + plan.distanceFromConvergence()); // => 0.000 0.000
        }
    }
}
