package io.tapeline.benchmarks.ocp;

import static io.tapeline.ad.AdMath.cos;
import static io.tapeline.ad.AdMath.dot;
import static io.tapeline.ad.AdMath.pow;
import static io.tapeline.ad.AdMath.sin;
import static io.tapeline.ad.AdMath.sqrt;
import static io.tapeline.ad.AdMath.sum;

import io.tapeline.ad.Ad;
import java.util.Arrays;
import java.util.function.BinaryOperator;
import java.util.stream.IntStream;

/** The problems of {@code benchmarks/peers/ocp/suite.py}, whose only limits are on the controls. */
final class TrackingProblems {
    static final double GRAVITY = 9.81;

    private TrackingProblems() {}

    static ControlProblem cartPole(double... start) {
        return new ControlProblem(TrackingProblems::cartPoleRate, start, new double[4], new double[] {10, 10, 0.1, 0.1})
                .controls(1, 0, 0.01, -15, 15);
    }

    static ControlProblem quadrotor(double x, double y, double z) {
        return new ControlProblem(
                        TrackingProblems::quadrotorRate,
                        Arrays.copyOf(new double[] {x, y, z, 1}, 13),
                        Arrays.copyOf(new double[] {0, 0, 0, 1}, 13),
                        new double[] {10, 10, 10, 5, 5, 5, 5, 1, 1, 1, 0.1, 0.1, 0.1})
                .controls(4, GRAVITY / 4, 0.1, 0, 6);
    }

    private static Ad[] cartPoleRate(Ad[] x, Ad[] u) {
        Ad sin = sin(x[1]);
        Ad cos = cos(x[1]);
        Ad swing = pow(x[3], 2).times(0.8).minus(cos.times(GRAVITY));
        Ad push = u[0].plus(sin.times(0.1).times(swing))
                .div(pow(sin, 2).times(0.1).plus(1));
        return new Ad[] {
            x[2], x[3], push, sin.times(GRAVITY).minus(cos.times(push)).div(0.8)
        };
    }

    /** Position, attitude as a quaternion, velocity and body rates, driven by four thrusts. */
    private static Ad[] quadrotorRate(Ad[] x, Ad[] u) {
        Ad w = x[3];
        Ad i = x[4];
        Ad j = x[5];
        Ad k = x[6];
        Ad a = x[10];
        Ad b = x[11];
        Ad c = x[12];
        Ad thrust = sum(u);
        return new Ad[] {
            x[7],
            x[8],
            x[9],
            sum(i.times(a), j.times(b), k.times(c)).div(-2),
            w.times(a).plus(j.times(c)).minus(k.times(b)).div(2),
            w.times(b).minus(i.times(c)).plus(k.times(a)).div(2),
            w.times(c).plus(i.times(b)).minus(j.times(a)).div(2),
            i.times(k).plus(w.times(j)).times(2).times(thrust),
            j.times(k).minus(w.times(i)).times(2).times(thrust),
            i.times(i).plus(j.times(j)).times(-2).plus(1).times(thrust).minus(GRAVITY),
            u[1].minus(u[3]).times(15).minus(b.times(c)),
            u[2].minus(u[0]).times(15).plus(a.times(c)),
            u[0].minus(u[1]).plus(u[2]).minus(u[3])
        };
    }

    /** Masses on springs between a wall and a moved end: their positions, the end's, and their velocities. */
    static ControlProblem chain(int masses) {
        int size = 6 * masses + 3;
        double[] line = new double[size];
        double[] weights = new double[size];
        Arrays.setAll(line, i -> i % 3 == 0 && i <= 3 * masses ? 0.2 * (i + 3) / 3 : 0);
        Arrays.setAll(weights, i -> i < 3 * masses ? 0 : i < 3 * masses + 3 ? 25 : 1);
        return new ControlProblem(TrackingProblems::chainRate, line, line, weights)
                .controls(3, 0, 0.1, -1, 1)
                .horizon(40, 0.2, 2);
    }

    private static Ad[] chainRate(Ad[] x, Ad[] u) {
        int free = (x.length - 3) / 2;
        Ad[] forces = new Ad[free + 3];
        for (int at = 0; at < forces.length; at += 3) {
            Ad[] span = new Ad[3];
            for (int d = 0; d < 3; d++) {
                span[d] = at == 0 ? x[d] : x[at + d].minus(x[at - 3 + d]);
            }
            Ad stretch = Ad.constant(1).minus(Ad.constant(0.033).div(sqrt(dot(span, span))));
            for (int d = 0; d < 3; d++) {
                forces[at + d] = stretch.times(span[d]);
            }
        }
        Ad[] rate = new Ad[x.length];
        System.arraycopy(x, free + 3, rate, 0, free);
        System.arraycopy(u, 0, rate, free, 3);
        for (int i = 0; i < free; i++) {
            rate[free + 3 + i] = forces[i + 3].minus(forces[i]).div(0.033).minus(i % 3 == 2 ? GRAVITY : 0);
        }
        return rate;
    }

    /** A ring of upright pendulums, coupled by springs, each with a torque of its own: many controls. */
    static ControlProblem pendulums(int count) {
        double[] start = new double[2 * count];
        double[] weights = new double[2 * count];
        Arrays.setAll(start, i -> i < count ? 0.6 * Math.sin(1 + 2.0 * i) : 0);
        Arrays.setAll(weights, i -> i < count ? 10 : 0.1);
        BinaryOperator<Ad[]> rate = (x, u) -> IntStream.range(0, 2 * count)
                .mapToObj(i -> i < count
                        ? x[count + i]
                        : sum(
                                sin(x[i - count]).times(GRAVITY),
                                sin(x[(i + 1) % count].minus(x[i - count])).times(2),
                                sin(x[(i - 1) % count].minus(x[i - count])).times(2),
                                u[i - count]))
                .toArray(Ad[]::new);
        return new ControlProblem(rate, start, new double[2 * count], weights).controls(count, 0, 0.01, -8, 8);
    }
}
