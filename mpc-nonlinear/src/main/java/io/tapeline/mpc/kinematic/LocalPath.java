package io.tapeline.mpc.kinematic;

import io.tapeline.mpc.car.CarState;

/** The route ahead as a cubic y = f(x), in a frame with its origin at the car and its x axis along {@code angle}. */
final class LocalPath {
    private static final double LARGEST_COEFFICIENT = 1e9;

    final double[] cubic;
    private final CarState car;
    private final double angle;
    private final double cos;
    private final double sin;

    LocalPath(CarState car, double angle, double[] cubic) {
        this.car = car;
        this.angle = angle;
        this.cubic = cubic;
        cos = Math.cos(angle);
        sin = Math.sin(angle);
    }

    boolean isUsable() {
        return Math.abs(cubic[0]) + Math.abs(cubic[1]) + Math.abs(cubic[2]) + Math.abs(cubic[3]) < LARGEST_COEFFICIENT;
    }

    /** The car's x, y, psi, v, cte and epsi in this frame. */
    double[] state() {
        double psi = car.heading() - angle;
        return new double[] {0, 0, psi, car.speed(), cubic[0], psi - Math.atan(cubic[1])};
    }

    CarState toWorld(double x, double y, double heading, double speed, double steer) {
        return new CarState(car.x() + cos * x - sin * y, car.y() + sin * x + cos * y, angle + heading, speed, steer);
    }

    /** The point of the cubic at x, in the world's frame. */
    CarState onCubic(double x, double speed) {
        double y = ((cubic[3] * x + cubic[2]) * x + cubic[1]) * x + cubic[0];
        return toWorld(x, y, Math.atan((3 * cubic[3] * x + 2 * cubic[2]) * x + cubic[1]), speed, 0);
    }
}
