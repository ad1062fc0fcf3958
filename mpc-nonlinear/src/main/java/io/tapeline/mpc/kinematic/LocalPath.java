package io.tapeline.mpc.kinematic;

import io.tapeline.mpc.CarState;

/** The route ahead as a cubic y = f(x), in a frame with its origin at the car and its x axis along {@code angle}. */
final class LocalPath {
    final double[] cubic;
    private final CarState car;
    private final double angle;

    LocalPath(CarState car, double angle, double[] cubic) {
        this.car = car;
        this.angle = angle;
        this.cubic = cubic;
    }

    /** The car's x, y, psi, v, cte and epsi in this frame. */
    double[] state() {
        double psi = car.heading() - angle;
        return new double[] {0, 0, psi, car.speed(), cubic[0], psi - Math.atan(cubic[1])};
    }

    CarState toWorld(CarState local) {
        double cos = Math.cos(angle);
        double sin = Math.sin(angle);
        return new CarState(
                car.x() + cos * local.x() - sin * local.y(),
                car.y() + sin * local.x() + cos * local.y(),
                angle + local.heading(),
                local.speed());
    }
}
