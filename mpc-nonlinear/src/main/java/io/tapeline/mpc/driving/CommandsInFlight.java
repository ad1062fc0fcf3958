package io.tapeline.mpc.driving;

import io.tapeline.mpc.ControlSettings;
import io.tapeline.mpc.Settings;
import io.tapeline.mpc.car.CarCommand;
import io.tapeline.mpc.car.CarSettings;
import io.tapeline.mpc.car.CarState;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** The commands already sent, under which the car moves on until a new one takes effect. */
public final class CommandsInFlight {
    /** A solve that took longer, in seconds, was a hiccup and says nothing about the next. */
    private static final double LONGEST_SOLVE = 1;

    private final KinematicMotion motion;
    private final double period;
    private final double latency;
    private final boolean addSolveTime;
    /** Oldest first. Before any command, the car is taken to roll on as it is. */
    private final Deque<CarCommand> sent = new ArrayDeque<>();

    private double solveSeconds;

    public CommandsInFlight(Settings settings, KinematicMotion motion) {
        this.motion = motion;
        period = 1 / settings.get(ControlSettings.RUNTIME_FREQUENCY);
        latency = settings.get(CarSettings.LATENCY);
        addSolveTime = settings.get(CarSettings.ADD_SOLVE_TIME);
    }

    /** Takes the {@link System#nanoTime()} at which work on the command began, and returns the command. */
    public CarCommand send(CarCommand command, long startedAt) {
        if (addSolveTime) {
            solveSeconds = Math.min(LONGEST_SOLVE, (System.nanoTime() - startedAt) * 1e-9);
        }
        sent.addLast(command);
        if ((sent.size() - 2) * period > latency + (addSolveTime ? LONGEST_SOLVE : 0)) {
            sent.removeFirst();
        }
        return command;
    }

    /** The steering angle of the last command, or 0. */
    public double lastSteer() {
        return sent.isEmpty() ? 0 : sent.getLast().steer();
    }

    /** The mean steering angle of the commands that acted during the last period, or NaN before there were any. */
    public double actedSteer() {
        double delay = latency + solveSeconds;
        double sum = 0;
        int age = sent.size();
        for (CarCommand command : sent) {
            double since = age-- * period - delay;
            sum += command.steer() * Math.max(0, Math.min(period, since) - Math.max(0, since - period));
        }
        return sent.size() * period < delay + period - 1e-9 ? Double.NaN : sum / period;
    }

    /** The car when the next command takes effect. */
    public CarState predict(CarState measured) {
        return predict(measured, 0);
    }

    /** The car when the next command takes effect, if its wheels stand further left than commanded by an offset. */
    public CarState predict(CarState measured, double offset) {
        double delay = latency + solveSeconds;
        double uncommanded = delay - sent.size() * period;
        CarState car = uncommanded > 0 ? motion.advance(measured, 0, 0, uncommanded) : measured;
        int age = sent.size();
        for (CarCommand command : sent) {
            double time = Math.min(period, delay - --age * period);
            car = time > 0 ? motion.advance(car, command, offset, time) : car;
        }
        return car;
    }

    /** The acceleration, within limits, that brings a car to rest and not into reverse; the lowest if it is unknown. */
    public double braking(@Nullable CarState measured, double lowest, double highest) {
        return measured == null
                ? lowest
                : Math.max(lowest, Math.min(highest, 0.0 - predict(measured).speed() / period));
    }
}
