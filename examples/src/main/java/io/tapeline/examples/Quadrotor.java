package io.tapeline.examples;

import static io.tapeline.ad.AdMath.cos;
import static io.tapeline.ad.AdMath.dot;
import static io.tapeline.ad.AdMath.pow;
import static io.tapeline.ad.AdMath.sin;
import static io.tapeline.ad.AdMath.sum;
import static io.tapeline.ad.AdMath.tan;

import io.tapeline.ad.Ad;
import io.tapeline.mpc.ControlModel;
import io.tapeline.mpc.ControlSettings;
import io.tapeline.mpc.ControlStage;
import io.tapeline.mpc.ExtendedKalmanFilter;
import io.tapeline.mpc.History;
import io.tapeline.mpc.Integrator;
import io.tapeline.mpc.ModelController;
import io.tapeline.mpc.ModelSimulation;
import io.tapeline.mpc.Target;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/**
 * A quadrotor that is 10% heavier than its model flies to a point and hovers there. Only its position and attitude are
 * measured, with noise, and its commands arrive late. Give a file's name to have the report written there.
 */
public final class Quadrotor {
    private static final double GRAVITY = 9.81;
    private static final double HOVER = GRAVITY / 4;

    private Quadrotor() {}

    public static void main(String[] arguments) throws IOException {
        // The one shared parameter is the mass, in kg. The stage parameters are the place to fly to.
        ControlModel model = ControlModel.continuous(12, 4, Integrator.RK4, 1, Quadrotor::rate)
                .parameters(1)
                .stageParameters(0, 0, 0)
                .cost(s -> distance(s).plus(effort(s)))
                .terminalCost(s -> distance(s).times(10))
                .controlBounds(0, 0, 4)
                .controlBounds(1, 0, 4)
                .controlBounds(2, 0, 4)
                .controlBounds(3, 0, 4)
                .stateBounds(3, -0.6, 0.6)
                .stateBounds(4, -0.6, 0.6)
                .controlGuess(HOVER, HOVER, HOVER, HOVER)
                .safeControls(HOVER, HOVER, HOVER, HOVER)
                .build(25, 0.04);

        double[] noise = {0.01, 0.01, 0.01, 0.002, 0.002, 0.002};
        ExtendedKalmanFilter filter = ExtendedKalmanFilter.builder(model, (x, p) -> Arrays.copyOf(x, 6), noise)
                .processNoise(0.01)
                .disturbance(0, 0.2, 0.001) // the mass may be 0.2 kg off, and hardly changes
                .build(new double[12], 0.1);

        try (ModelController controller = new ModelController(filter, ControlSettings.defaults(50))) {
            controller.setLatency(0.02);
            History history = new ModelSimulation(model, new double[12])
                    .parameters(1.1) // the true mass
                    .noise(noise)
                    .delay(0.02)
                    .run(controller, Target.constant(1, -1, 2), 12);

            double[] end = history.state(history.size() - 1);
            System.out.println(Arrays.toString(Arrays.copyOf(end, 3))); // => [1.00, -1.00, 2.00]
            System.out.println(filter.parameters()[0] + " " + history.failedSolves()); // => 1.10 0

            Path report = arguments.length > 0 ? Path.of(arguments[0]) : Files.createTempFile("quadrotor", ".html");
            history.writeReport(report, "A heavy quadrotor", names());
        }
    }

    /**
     * The state is the position, the roll, pitch and yaw, the velocity, and the body's rates. The controls are thrusts.
     */
    private static Ad[] rate(ControlStage s) {
        Ad[] x = s.states();
        Ad[] u = s.controls();
        Ad lift = sum(u).div(s.parameters()[0]);
        Ad forward = cos(x[3]).times(sin(x[4]));
        Ad turn = x[10].times(sin(x[3])).plus(x[11].times(cos(x[3])));
        return new Ad[] {
            x[6],
            x[7],
            x[8],
            x[9].plus(turn.times(tan(x[4]))),
            x[10].times(cos(x[3])).minus(x[11].times(sin(x[3]))),
            turn.div(cos(x[4])),
            lift.times(forward.times(cos(x[5])).plus(sin(x[3]).times(sin(x[5])))),
            lift.times(forward.times(sin(x[5])).minus(sin(x[3]).times(cos(x[5])))),
            lift.times(cos(x[3])).times(cos(x[4])).minus(GRAVITY),
            u[1].minus(u[3]).times(15).minus(x[10].times(x[11])),
            u[2].minus(u[0]).times(15).plus(x[9].times(x[11])),
            u[0].minus(u[1]).plus(u[2]).minus(u[3])
        };
    }

    private static Ad distance(ControlStage s) {
        Ad[] errors = s.states();
        Arrays.setAll(errors, i -> pow(i < 3 ? errors[i].minus(s.stageParameters()[i]) : errors[i], 2));
        return dot(new double[] {10, 10, 10, 10, 10, 10, 2, 2, 2, 0.3, 0.3, 0.3}, errors);
    }

    /** Thrust costs only beyond what carries the estimated mass. Otherwise saving it would be worth a lasting error. */
    private static Ad effort(ControlStage s) {
        Ad[] extra = s.controls();
        Arrays.setAll(extra, i -> extra[i].minus(s.parameters()[0].times(HOVER)));
        return dot(extra, extra);
    }

    private static String[] names() {
        return ("x, m;y, m;z, m;roll, rad;pitch, rad;yaw, rad;vx, m/s;vy, m/s;vz, m/s;p, rad/s;q, rad/s;r, rad/s;"
                        + "thrust 1, N;thrust 2, N;thrust 3, N;thrust 4, N")
                .split(";");
    }
}
