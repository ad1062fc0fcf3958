package io.tapeline.examples;

import static io.tapeline.ad.AdMath.cos;
import static io.tapeline.ad.AdMath.hypot;
import static io.tapeline.ad.AdMath.pow;
import static io.tapeline.ad.AdMath.sin;

import io.tapeline.ad.Ad;
import io.tapeline.mpc.ControlModel;
import io.tapeline.mpc.ControlSettings;
import io.tapeline.mpc.ControlStage;
import io.tapeline.mpc.ControlStatus;
import io.tapeline.mpc.Integrator;
import io.tapeline.mpc.Mpc;
import io.tapeline.mpc.Plan;
import java.util.Arrays;

/** A car keeps to its lane at 10 m/s, and swerves round an obstacle whose place is a parameter. */
public final class AvoidObstacle {
    private AvoidObstacle() {}

    public static void main(String[] arguments) {
        ControlModel car = ControlModel.continuous(4, 2, Integrator.MIDPOINT, 1, stage -> {
                    Ad[] x = stage.states(); // x, y, heading, speed
                    Ad[] u = stage.controls(); // steering angle, acceleration
                    return new Ad[] {
                        x[3].times(cos(x[2])),
                        x[3].times(sin(x[2])),
                        x[3].times(u[0]).div(2.7),
                        u[1]
                    };
                })
                .parameters(0, 0)
                .cost(stage -> pow(stage.states()[1], 2)
                        .plus(pow(stage.states()[3].minus(10), 2))
                        .plus(pow(stage.controls()[1], 2))
                        .plus(pow(stage.change(0), 2).times(1000)))
                .controlBounds(0, -0.5, 0.5)
                .controlBounds(1, -6, 2)
                .constraint(stage -> stage.states()[1], -4, 4) // the road
                .softConstraint(AvoidObstacle::clearance, 2, Double.POSITIVE_INFINITY, 1000)
                .build(25, 0.1);

        double[] state = {0, 0, 0, 10};
        double closest = Double.POSITIVE_INFINITY;
        try (Mpc mpc = new Mpc(car, ControlSettings.defaults(10).with(ControlSettings.RECOVER, true))) {
            mpc.setParameters(40, 0);
            for (int i = 0; i < 100; i++) {
                Plan plan = mpc.step(state);
                if (plan.status() == ControlStatus.BRAKING) {
                    throw new IllegalStateException(
                            "there is no plan: " + plan.result().explanation());
                }
                Arrays.setAll(state, j -> plan.state(1, j));
                closest = Math.min(closest, Math.hypot(state[0] - 40, state[1]));
            }
        }
        System.out.println(closest + " " + state[1]); // => 2.00 0.00
    }

    private static Ad clearance(ControlStage stage) {
        return hypot(stage.states()[0].minus(stage.parameters()[0]), stage.states()[1].minus(stage.parameters()[1]));
    }
}
