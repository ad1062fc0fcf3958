package io.tapeline.mpc.simulation;

import io.tapeline.mpc.Settings;
import io.tapeline.mpc.car.CarCommand;
import io.tapeline.mpc.car.CarState;
import io.tapeline.mpc.support.RungeKutta;

/**
 * A single-track car. An axle's lateral force over its load is −μ tanh(C α / μ), for a slip angle α. Steering and
 * acceleration follow their commands with a first-order lag. Forces are for a unit mass, whose yaw inertia is L_F L_R.
 */
final class DynamicCar {
    private static final double GRAVITY = 9.81;
    private static final double MAX_STEP = 0.002;
    /** The rear tyres are stiffer, so that the car understeers as road cars do. */
    private static final double REAR_STIFFNESS = 1.2;
    /** Below this speed the slip angle is not defined well, and the tyres act as dampers. */
    private static final double CREEP = 1;

    private static final int X = 0;
    private static final int Y = 1;
    private static final int HEADING = 2;
    private static final int FORWARD = 3;
    private static final int SIDEWAYS = 4;
    private static final int YAW_RATE = 5;
    private static final int STEER = 6;
    private static final int ACCEL = 7;
    private static final int STEER_TARGET = 8;

    private final double front;
    private final double rear;
    private final double friction;
    private final double stiffness;
    private final double lag;
    private double[] state;
    private double steerRate;
    private double accelTarget;

    DynamicCar(CarState start, Settings settings) {
        front = settings.get(SimulationSettings.L_F);
        rear = settings.get(SimulationSettings.L_R);
        friction = settings.get(SimulationSettings.FRICTION);
        stiffness = settings.get(SimulationSettings.CORNERING_STIFFNESS);
        lag = settings.get(SimulationSettings.ACTUATOR_LAG);
        state = new double[] {
            start.x(), start.y(), start.heading(), start.speed(), 0, 0, start.steer(), 0, start.steer()
        };
    }

    void apply(CarCommand command, double steerOffset) {
        steerRate = command.steerRate().orElse(0);
        accelTarget = command.accel();
        if (command.steerRate().isEmpty()) {
            state[STEER_TARGET] = command.steer() + steerOffset;
        }
    }

    CarState advance(double seconds) {
        state = RungeKutta.advance(this::rate, state, seconds, MAX_STEP);
        double speed = Math.copySign(Math.hypot(state[FORWARD], state[SIDEWAYS]), state[FORWARD]);
        return new CarState(state[X], state[Y], state[HEADING], speed, state[STEER]);
    }

    private double[] rate(double[] s) {
        double cosSteer = Math.cos(s[STEER]);
        double sinSteer = Math.sin(s[STEER]);
        double frontSideways = s[SIDEWAYS] + front * s[YAW_RATE];
        double frontForce = force(
                rear,
                stiffness,
                s[FORWARD] * cosSteer + frontSideways * sinSteer,
                frontSideways * cosSteer - s[FORWARD] * sinSteer);
        double rearForce = force(front, REAR_STIFFNESS * stiffness, s[FORWARD], s[SIDEWAYS] - rear * s[YAW_RATE]);
        double cos = Math.cos(s[HEADING]);
        double sin = Math.sin(s[HEADING]);
        return new double[] {
            s[FORWARD] * cos - s[SIDEWAYS] * sin,
            s[FORWARD] * sin + s[SIDEWAYS] * cos,
            s[YAW_RATE],
            s[ACCEL] - frontForce * sinSteer + s[SIDEWAYS] * s[YAW_RATE],
            frontForce * cosSteer + rearForce - s[FORWARD] * s[YAW_RATE],
            frontForce * cosSteer / rear - rearForce / front,
            (s[STEER_TARGET] - s[STEER]) / lag,
            (accelTarget - s[ACCEL]) / lag,
            steerRate
        };
    }

    /** Of an axle whose wheels move at these speeds. Its load grows with the other axle's distance. */
    private double force(double otherArm, double axleStiffness, double rolling, double sliding) {
        double slip = Math.atan(sliding / Math.max(CREEP, Math.abs(rolling)));
        return -GRAVITY * otherArm / (front + rear) * friction * Math.tanh(axleStiffness * slip / friction);
    }
}
