package io.tapeline.mpc;

import static io.tapeline.ad.AdMath.dot;
import static io.tapeline.ad.AdMath.pow;
import static io.tapeline.ad.AdMath.sin;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tapeline.ad.Ad;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Random chains of masses with random limits, in closed loop with jumps of the set point and with gusts. The plant and
 * the limits are written again in plain doubles. {@code -Dtapeline.loops} sets the number of loops.
 */
class ClosedLoopPropertyTest {
    private static final int STEPS = 40;
    private static final double SLACK = 2e-6;

    private SplittableRandom random;
    private int masses;
    private double timeStep;
    private double damping;
    private double spring;
    private double pendulum;
    private double cubic;
    private double force;
    private double rate;
    private double speed;
    private double wall;
    private double radius;
    private boolean realTime;
    private boolean recovers;

    static IntStream seeds() {
        int first = Integer.getInteger("tapeline.seed", 0);
        return IntStream.range(first, first + Integer.getInteger("tapeline.loops", 40));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void everyStatusTellsTheTruth(int seed) {
        ControlModel model = generate(seed);
        Settings settings = LimitsTest.settings(model, realTime).with(ControlSettings.RECOVER, recovers);
        try (Mpc mpc = new Mpc(model, settings);
                Mpc cold = new Mpc(model, settings.with(ControlSettings.USE_WARMSTARTING, false))) {
            double[] x = new double[2 * masses];
            double[] last = new double[masses];
            for (int step = 0; step < STEPS; step++) {
                if (step % 13 == 0) {
                    double[] target = random.doubles(masses, -4, 4).toArray();
                    mpc.setParameters(target);
                    cold.setParameters(target);
                }
                if (random.nextInt(12) == 0) {
                    x[masses + random.nextInt(masses)] += random.nextDouble(-1, 1) * speed;
                }
                Plan plan = mpc.step(x);
                cold.setLastControls(last);
                double[] next = plant(x, plan.controls());
                checkCommand(plan, last, next);
                if (plan.status() != ControlStatus.SOLVED || step % 5 == 0) {
                    cold.setLastControls(last);
                    compare(plan, cold.step(x));
                }
                x = next;
                last = plan.controls();
            }
        }
    }

    private void checkCommand(Plan plan, double[] last, double[] next) {
        for (int i = 0; i < masses; i++) {
            assertThat(Math.abs(plan.controls()[i])).isLessThanOrEqualTo(force);
            assertThat(Math.abs(plan.controls()[i] - last[i])).isLessThanOrEqualTo(rate * timeStep + 1e-12);
        }
        switch (plan.status()) {
            case SOLVED, PREVIOUS_PLAN ->
                assertThat(violation(next)).as("%s", plan).isLessThan(SLACK);
            case RECOVERING -> assertThat(recovers).isTrue();
            case BRAKING -> assertThat(recovers).as("%s", plan).isFalse();
        }
    }

    /** A linear model has one solution, and no plan if a cold start finds none. */
    private void compare(Plan plan, Plan cold) {
        if (pendulum + cubic > 0) {
            return;
        }
        if (cold.status() == ControlStatus.SOLVED) {
            assertThat(plan.status()).isEqualTo(ControlStatus.SOLVED);
        }
        if (!realTime && cold.status() == plan.status() && plan.status() == ControlStatus.SOLVED) {
            double expected = cold.result().objective();
            assertThat(plan.result().objective()).isCloseTo(expected, within(1e-4 * (1 + expected)));
        }
    }

    private double violation(double[] x) {
        double worst = Math.max((Math.abs(x[0]) - wall) / wall, 0);
        double squares = 0;
        for (int i = 0; i < masses; i++) {
            worst = Math.max(worst, (Math.abs(x[masses + i]) - speed) / Math.max(1, speed));
            squares += x[i] * x[i];
        }
        return Math.max(worst, squares / (radius * radius) - 1);
    }

    /** The speeds change first, and then move the positions. */
    private double[] plant(double[] x, double[] u) {
        double[] next = x.clone();
        for (int i = 0; i < masses; i++) {
            double pull = spring * (x[(i + 1) % masses] - x[i]) - pendulum * Math.sin(x[i]) - damping * x[masses + i];
            next[masses + i] += timeStep * (u[i] + cubic * Math.pow(u[i], 3) + pull);
            next[i] += timeStep * (i % 2 == 0 ? x : next)[masses + i];
        }
        return next;
    }

    private Ad[] dynamics(ControlStage s) {
        Ad[] x = s.states();
        Ad[] next = s.states();
        for (int i = 0; i < masses; i++) {
            Ad u = s.controls()[i];
            Ad pull = x[(i + 1) % masses]
                    .minus(x[i])
                    .times(spring)
                    .minus(sin(x[i]).times(pendulum))
                    .minus(x[masses + i].times(damping));
            next[masses + i] = x[masses + i].plus(
                    s.timeStep().times(u.plus(pow(u, 3).times(cubic)).plus(pull)));
            next[i] = x[i].plus(s.timeStep().times((i % 2 == 0 ? x : next)[masses + i]));
        }
        return next;
    }

    private ControlModel generate(int seed) {
        random = new SplittableRandom(seed);
        realTime = seed % 2 == 1;
        recovers = seed % 4 < 2;
        masses = random.nextInt(1, 4);
        timeStep = random.nextDouble(0.05, 0.2);
        damping = sometimes(0, random.nextDouble(0.5));
        spring = sometimes(0, random.nextDouble(1));
        pendulum = sometimes(0, random.nextDouble(2));
        cubic = pendulum == 0 ? 0 : sometimes(0, random.nextDouble(0.3));
        force = random.nextDouble(3, 6);
        rate = sometimes(Double.POSITIVE_INFINITY, random.nextDouble(10, 40));
        speed = random.nextDouble(0.5, 3);
        wall = random.nextDouble(1, 5);
        radius = sometimes(Double.POSITIVE_INFINITY, random.nextDouble(1, 4));
        double effort = Math.pow(10, random.nextDouble(-3, 0));
        ControlModel.Builder builder = ControlModel.discrete(2 * masses, masses, this::dynamics)
                .parameters(new double[masses])
                .cost(s -> tracking(s).plus(dot(s.controls(), s.controls()).times(effort)))
                .terminalCost(this::tracking)
                .stateBounds(0, -wall, wall);
        addLimits(builder);
        return builder.build(random.nextInt(8, 30), timeStep);
    }

    private void addLimits(ControlModel.Builder builder) {
        for (int i = 0; i < masses; i++) {
            builder.controlBounds(i, -force, force).stateBounds(masses + i, -speed, speed);
            if (Double.isFinite(rate)) {
                builder.rateBounds(i, -rate, rate);
            }
        }
        if (Double.isFinite(radius)) {
            builder.constraint(
                    s -> dot(Arrays.copyOf(s.states(), masses), Arrays.copyOf(s.states(), masses)),
                    Double.NEGATIVE_INFINITY,
                    radius * radius);
        }
        if (random.nextBoolean()) {
            double linear = sometimes(0, random.nextDouble(100));
            builder.constraint(ControlConstraint.of("gap", s -> s.states()[0].plus(s.states()[masses]), -1, 1.5)
                    .soft(linear, linear == 0 ? 30 : sometimes(0, 5)));
        }
    }

    private Ad tracking(ControlStage s) {
        Ad[] errors = new Ad[masses];
        Arrays.setAll(errors, i -> s.states()[i].minus(s.parameters()[i]));
        return dot(errors, errors);
    }

    private double sometimes(double usual, double other) {
        return random.nextBoolean() ? usual : other;
    }
}
