package io.tapeline.benchmarks.ocp;

import static io.tapeline.ad.AdMath.atan;
import static io.tapeline.ad.AdMath.cos;
import static io.tapeline.ad.AdMath.pow;
import static io.tapeline.ad.AdMath.sin;
import static io.tapeline.ad.AdMath.sqrt;
import static io.tapeline.ad.AdMath.sum;

import io.tapeline.ad.Ad;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The problems of {@code constrained.py} and {@code held_out.py} in {@code benchmarks/peers/ocp}. */
final class LimitedProblems {
    private static final double CAR_MASS = 230;

    private LimitedProblems() {}

    static ControlProblem cartPole() {
        return TrackingProblems.cartPole(3, 0, 0, 0).states(1, 2, -0.2, 0.2).states(2, 3, -1.2, 1.2);
    }

    static ControlProblem quadrotor() {
        ControlProblem problem =
                TrackingProblems.quadrotor(4, -1.2, 1).states(7, 10, -2.5, 2.5).states(10, 13, -4, 4);
        for (double[] ball : new double[][] {{3.1, -1.2, 1.0, 0.5}, {1.9, -0.1, 0.3, 0.45}, {0.8, -0.5, 0.3, 0.3}}) {
            problem.margin(1e3, x -> sqrt(distanceSquared(x, ball, 1, 1, 1)).minus(ball[3]));
        }
        return problem;
    }

    static ControlProblem chain(int masses, double floor) {
        ControlProblem problem = TrackingProblems.chain(masses);
        IntStream.range(0, masses).forEach(i -> problem.margin(100, x -> x[3 * i + 2].minus(floor)));
        return problem;
    }

    /** In the frame of a winding road: distance, offset, heading, two speeds, yaw rate, steering and acceleration. */
    static ControlProblem raceCar() {
        double[] weights = {0, 0.3, 1, 0.2, 0.5, 0.1, 1, 0.01};
        return new ControlProblem(LimitedProblems::carRate, atSpeed(12), atSpeed(20), weights)
                .controls(1, 0, 5, -1, 1)
                .controls(1, 0, 0.003, -40, 40)
                .horizon(40, 0.05, 2)
                .states(6, 7, -0.4, 0.4)
                .states(7, 8, -8, 5)
                .margin(300, x -> x[1].times(-1).plus(1))
                .margin(300, x -> x[1].plus(1))
                .margin(
                        300,
                        x -> Ad.constant(1)
                                .minus(pow(x[7].div(8), 2))
                                .minus(pow(sum(tyreForces(x)).div(CAR_MASS * 8), 2)));
    }

    /** The trolley's place, the rope's length and its angle, and then their rates. */
    static ControlProblem crane() {
        double[] goal = {0, 1, 0, 0, 0, 0};
        double[] weights = {0.1, 0.1, 1, 0.1, 0.1, 0.1};
        return new ControlProblem(LimitedProblems::craneRate, new double[] {4, 2, 0, 0, 0, 0}, goal, weights)
                .controls(1, 0, 1, -1, 1)
                .controls(1, 0, 1, -0.6, 0.6)
                .horizon(40, 0.12, 1)
                .states(2, 3, -0.12, 0.12)
                .states(3, 4, -1.5, 1.5)
                .with(builder -> builder.rateBounds(0, -1.5, 1.5)
                        .rateBounds(1, -1, 1)
                        .terminalConstraint(
                                s -> distanceSquared(s.states(), goal, 0.3, 0.1, 0.02, 0.05, 0.05, 0.05),
                                Double.NEGATIVE_INFINITY,
                                1));
    }

    static ControlProblem tanks() {
        double[] start = new double[12];
        double[] goal = new double[12];
        double[] weights = new double[12];
        Arrays.setAll(start, i -> 0.2 + 0.05 * (i % 5));
        Arrays.fill(goal, 1.1);
        Arrays.setAll(weights, i -> new double[] {1, 3, 10}[i % 3]);
        return new ControlProblem(LimitedProblems::tanksRate, start, goal, weights)
                .controls(4, 0, 1, 0, 0.3)
                .horizon(30, 1, 1)
                .states(0, 12, 0.05, 1.2);
    }

    private static Ad distanceSquared(Ad[] x, double[] centre, double... units) {
        return sum(IntStream.range(0, units.length)
                .mapToObj(i -> pow(x[i].minus(centre[i]).div(units[i]), 2))
                .toArray(Ad[]::new));
    }

    private static double[] atSpeed(double speed) {
        return new double[] {0, 0, 0, speed, 0, 0, 0, 0};
    }

    /** At the front and at the rear, by Pacejka's formula. */
    private static Ad[] tyreForces(Ad[] x) {
        Ad[] slips = {
            x[6].minus(atan(x[4].plus(x[5].times(0.8)).div(x[3]))),
            atan(x[4].minus(x[5].times(0.75)).div(x[3])).times(-1)
        };
        return Arrays.stream(slips)
                .map(slip -> sin(atan(slip.times(9)).times(1.5)).times(1250))
                .toArray(Ad[]::new);
    }

    private static Ad[] carRate(Ad[] x, Ad[] u) {
        Ad[] forces = tyreForces(x);
        Ad across = forces[0].times(cos(x[6]));
        Ad bend = sin(x[0].div(9)).times(0.05);
        Ad progress = x[3].times(cos(x[2]))
                .minus(x[4].times(sin(x[2])))
                .div(Ad.constant(1).minus(x[1].times(bend)));
        return new Ad[] {
            progress,
            x[3].times(sin(x[2])).plus(x[4].times(cos(x[2]))),
            x[5].minus(bend.times(progress)),
            x[7].minus(forces[0].times(sin(x[6])).div(CAR_MASS))
                    .plus(x[4].times(x[5]))
                    .minus(pow(x[3], 2).times(0.004)),
            across.plus(forces[1]).div(CAR_MASS).minus(x[3].times(x[5])),
            across.times(0.8).minus(forces[1].times(0.75)).div(140),
            u[0],
            u[1]
        };
    }

    private static Ad[] craneRate(Ad[] x, Ad[] u) {
        Ad swing = sum(
                u[0].times(cos(x[2])),
                sin(x[2]).times(TrackingProblems.GRAVITY),
                x[4].times(x[5]).times(2));
        return new Ad[] {x[3], x[4], x[5], u[0], u[1], swing.div(x[1]).times(-1)};
    }

    /** Every third tank has a pump, and gets only half of what the tank before it drains. */
    private static Ad[] tanksRate(Ad[] x, Ad[] u) {
        Ad[] out = new Ad[x.length];
        Ad[] rate = new Ad[x.length];
        for (int i = 0; i < x.length; i++) {
            out[i] = sqrt(x[i]).times(0.1 + 0.02 * (i % 3));
            Ad drained = i == 0 ? Ad.constant(0) : out[i - 1];
            rate[i] = (i % 3 == 0 ? u[i / 3].plus(drained.times(0.5)) : drained).minus(out[i]);
        }
        return rate;
    }
}
