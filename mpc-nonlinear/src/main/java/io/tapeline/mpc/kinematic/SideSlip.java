package io.tapeline.mpc.kinematic;

import io.tapeline.mpc.car.CarState;
import io.tapeline.mpc.support.Angles;
import org.jspecify.annotations.Nullable;

/**
 * Finds the point of a car that moves along its heading, as the kinematic model has it. A point that lies a distance d
 * ahead of that one moves sideways by d for each radian that the car turns. At a crawl it is the rear axle, and as the
 * tyres slip it moves forwards: d = a + b v². Recursive least squares estimates a and b.
 */
final class SideSlip {
    /** Smaller turns in a step are mostly noise, in radians. */
    private static final double LEAST_TURN = 0.01;

    /** The noise that a step's sideways move is taken to have, as a share of the wheelbase. */
    private static final double NOISE = 0.02;

    /** The square of the speed, in m/s, is counted in units of this. */
    private static final double UNIT = 200;

    private final double wheelbase;
    private @Nullable CarState last;
    private double a;
    private double b;

    // The covariance of a and b, in squared wheelbases.
    private double aa = 0.25;
    private double ab;
    private double bb = 0.1;

    SideSlip(double wheelbase) {
        this.wheelbase = wheelbase;
    }

    /** Learns from a measurement, and returns it as it would be at that point. */
    CarState withoutSlip(CarState car) {
        double squared = car.speed() * car.speed() / UNIT;
        if (last != null) {
            learn(last, car, squared);
        }
        last = car;
        double distance = Math.max(-wheelbase, Math.min(wheelbase, a + b * squared));
        return new CarState(
                car.x() - distance * Math.cos(car.heading()),
                car.y() - distance * Math.sin(car.heading()),
                car.heading(),
                car.speed());
    }

    private void learn(CarState before, CarState car, double squared) {
        double turn = Angles.near(car.heading() - before.heading(), 0);
        double heading = before.heading() + turn / 2;
        double sideways = (car.y() - before.y()) * Math.cos(heading) - (car.x() - before.x()) * Math.sin(heading);
        double error = sideways - turn * (a + b * squared);
        if (Math.abs(turn) < LEAST_TURN || Math.abs(error) > wheelbase * (5 * NOISE + Math.abs(turn))) {
            return;
        }
        double ofA = turn * (aa + ab * squared);
        double ofB = turn * (ab + bb * squared);
        double variance = turn * (ofA + ofB * squared) + NOISE * NOISE;
        a += ofA * error / variance;
        b += ofB * error / variance;
        aa -= ofA * ofA / variance;
        ab -= ofA * ofB / variance;
        bb -= ofB * ofB / variance;
    }
}
