package io.tapeline.ros.command;

import io.tapeline.mpc.ControlSettings;
import io.tapeline.mpc.Controller;
import io.tapeline.mpc.Settings;
import io.tapeline.mpc.car.CarCommand;
import io.tapeline.mpc.car.CarController;
import io.tapeline.mpc.car.CarState;
import io.tapeline.mpc.car.Route;
import org.jspecify.annotations.Nullable;

/** Gives a car controller the steering angle: the measured one while that is fresh, and else the last one commanded. */
final class SteeringSource implements Controller<CarState, Route, CarCommand> {
    private record Measured(double angle, long nanos) {}

    private final CarController controller;
    private volatile @Nullable Measured measured;
    private double commanded;

    SteeringSource(CarController controller) {
        this.controller = controller;
    }

    void measure(double angle) {
        if (!(Math.abs(angle) < Math.PI / 2)) {
            throw new IllegalArgumentException("its steering angle is " + angle + ", but must be in radians");
        }
        measured = new Measured(angle, System.nanoTime());
    }

    @Override
    public CarCommand step(CarState state, Route route) {
        return noted(controller.step(steered(state), route));
    }

    @Override
    public CarCommand brake(@Nullable CarState state, String reason) {
        return noted(controller.brake(state == null ? null : steered(state), reason));
    }

    @Override
    public Settings settings() {
        return controller.settings();
    }

    @Override
    public void warmUp() {
        controller.warmUp();
    }

    @Override
    public void close() {
        controller.close();
    }

    private CarState steered(CarState car) {
        Measured latest = measured;
        boolean fresh = latest != null
                && (double) (System.nanoTime() - latest.nanos) * 1e-9
                        <= settings().get(ControlSettings.STATE_TIMEOUT);
        return new CarState(
                car.x(), car.y(), car.heading(), car.speed(), latest != null && fresh ? latest.angle : commanded);
    }

    private CarCommand noted(CarCommand command) {
        commanded = command.steer();
        return command;
    }
}
