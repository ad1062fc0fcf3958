package io.tapeline.mpc.driving;

import io.tapeline.mpc.Settings;
import io.tapeline.mpc.car.CarSettings;
import io.tapeline.mpc.car.CarState;
import io.tapeline.mpc.support.Angles;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Estimates the constant angle by which a car's wheels stand further left than its controller believes. The estimate
 * integrates the turn that the believed angle does not explain, over the distance that the car has moved. So it needs
 * no clock, and the noise of single measurements cancels.
 */
public final class SteeringOffset {
    private static final double LARGEST = 0.15;

    /** The estimate forgets over the distance of so many seconds, and at the least over so many wheelbases. */
    private static final double SECONDS = 4;

    private static final double WHEELBASES = 3;

    /** No car turns this much more than expected in one step, in radians, or moves on for longer, in seconds. */
    private static final double JUMP = 0.1;

    private static final double LONGEST_STEP = 1;

    private final boolean enabled;
    private final double wheelbase;
    private final DoubleUnaryOperator curvature;
    private @Nullable CarState last;
    private double travelled;
    private double angle;

    /** The function gives the turn for each metre that the car moves along its heading, at a steering angle. */
    public SteeringOffset(Settings settings, double wheelbase, DoubleUnaryOperator curvature) {
        enabled = settings.get(CarSettings.ESTIMATE_STEER_OFFSET);
        this.wheelbase = wheelbase;
        this.curvature = curvature;
    }

    public double angle() {
        return angle;
    }

    /** After a period whose motion is not known. */
    public void skip() {
        last = null;
    }

    /** Takes the mean steering angle that the controller believes the car had since the last call. */
    public void update(CarState car, double meanSteer) {
        CarState before = last;
        last = car;
        if (!enabled || before == null || !(car.speed() > 0.2 * wheelbase)) {
            return;
        }
        double turn = Angles.near(car.heading() - before.heading(), 0);
        double heading = before.heading() + turn / 2;
        double ahead = (car.x() - before.x()) * Math.cos(heading) + (car.y() - before.y()) * Math.sin(heading);
        double distance = turn == 0 ? ahead : ahead * (turn / 2) / Math.sin(turn / 2);
        double unexplained = turn - distance * curvature.applyAsDouble(meanSteer + angle);
        if (Math.abs(unexplained) < JUMP && Math.abs(distance) < LONGEST_STEP * car.speed()) {
            travelled += Math.abs(distance);
            double memory = Math.max(
                    WHEELBASES * wheelbase + Math.abs(distance), Math.min(travelled / 2, SECONDS * car.speed()));
            angle = Math.max(-LARGEST, Math.min(LARGEST, angle + unexplained * wheelbase / memory));
        }
    }
}
