package io.tapeline.mpc.linear;

import static io.tapeline.ad.AdMath.abs;
import static io.tapeline.ad.AdMath.cos;
import static io.tapeline.ad.AdMath.pow;
import static io.tapeline.ad.AdMath.sin;

import io.tapeline.ad.Ad;
import io.tapeline.mpc.Setting;
import io.tapeline.mpc.Settings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;

/**
 * A model of a torpedo-shaped survey robot of 30 kg: a rigid body with added mass, damping, a propeller, two fins and a
 * ballast tank. Its constants are those of no real vehicle. The manual gives its equations. The body's axes point
 * forward, left and up.
 *
 * <pre>{@code
 * Settings settings = UnderwaterRobot.defaults();
 * Vehicle robot = new UnderwaterRobot(settings);
 * PosePath survey = UnderwaterRobot.surveyPath();
 * try (LinearMpc mpc = new LinearMpc(robot, settings)) {
 *     VehicleCommand command = mpc.step(robot.referenceState(survey.pose(0), 1), survey);
 * }
 * }</pre>
 *
 * <p>The 13 states are x, y and z in metres; roll, pitch and yaw in radians; the body's velocities u, v and w in m/s;
 * its angular rates p, q and r in rad/s; and the ballast in kg above neutral buoyancy. The 4 inputs are the propeller's
 * speed in revolutions per second, the rudder and elevator angles in radians, and the pump's flow in kg/s.
 *
 * <p>A robot holds no state of its own. It is immutable and can be shared by threads.
 */
public final class UnderwaterRobot implements Vehicle {
    /**
     * Whether the ballast pump works. If it does not, the pump input has no effect and the ballast stays constant. The
     * default is true. The key is {@code buoyancy_control}.
     */
    public static final Setting<Boolean> BUOYANCY_CONTROL =
            Setting.flag("buoyancy_control", true, "whether the ballast pump works");

    private static final List<String> STATES =
            List.of("x", "y", "z", "roll", "pitch", "yaw", "u", "v", "w", "p", "q", "r", "ballast");
    private static final List<String> INPUTS = List.of("propeller", "rudder", "elevator", "pump");
    private static final int ROLL = 3;
    private static final int PITCH = 4;
    private static final int YAW = 5;
    private static final int VELOCITIES = 6;
    private static final int RATES = 9;
    private static final int BALLAST = 12;

    // By axis: along x, y and z, then about them.
    private static final double[] INERTIA = {32, 55, 55, 0.4, 8, 8};
    private static final double[] LINEAR_DAMPING = {6, 60, 60, 1.5, 30, 30};
    private static final double[] QUADRATIC_DAMPING = {10, 80, 80, 0.5, 10, 10};

    private static final double GRAVITY = 9.81;
    /** The weight times the centimetre by which the centre of mass lies below that of buoyancy, N m. */
    private static final double RIGHTING = 30 * GRAVITY * 0.01;
    /** N for each (revolution a second)². */
    private static final double THRUST = 0.1;
    /** N for each radian and (m/s)². */
    private static final double FIN_LIFT = 36;

    private static final double FIN_ARM = 0.7;

    private final boolean pumps;

    /**
     * Creates the model, for which only {@link #BUOYANCY_CONTROL} is read from the settings.
     *
     * @param settings settings that are derived from {@link #defaults()}
     * @throws IllegalArgumentException if the settings do not include {@link #BUOYANCY_CONTROL}
     */
    public UnderwaterRobot(Settings settings) {
        pumps = settings.get(BUOYANCY_CONTROL);
    }

    /**
     * The settings for this robot and its {@link LinearMpc}: {@link #BUOYANCY_CONTROL}, and the {@link LinearSettings}
     * with tuned weights. The bounds are ±1.2 rad for the pitch, ±0.3 kg for the ballast, 0 to 20 revolutions per
     * second for the propeller, ±0.35 rad for each fin, and ±0.02 kg/s for the pump.
     */
    public static Settings defaults() {
        Settings own = Settings.of(BUOYANCY_CONTROL);
        double free = Double.POSITIVE_INFINITY;
        List<Double> weights = List.of(2.0, 2.0, 4.0, 0.0, 1.0, 1.0, 5.0, 0.0, 0.0, 0.0, 0.0, 0.0, 2.0);
        List<Double> highest = List.of(free, free, free, free, 1.2, free, free, free, free, free, free, free, 0.3);
        return own.and(LinearSettings.defaults(new UnderwaterRobot(own)))
                .with(LinearSettings.Q, weights)
                .with(LinearSettings.P, weights)
                .with(LinearSettings.R_U, List.of(0.05, 1.0, 1.0, 100.0))
                .with(LinearSettings.R_DELTA, List.of(0.05, 10.0, 10.0, 100.0))
                .with(
                        LinearSettings.X_MIN,
                        highest.stream().map(bound -> -bound).toList())
                .with(LinearSettings.X_MAX, highest)
                .with(LinearSettings.U_MIN, List.of(0.0, -0.35, -0.35, -0.02))
                .with(LinearSettings.U_MAX, List.of(20.0, 0.35, 0.35, 0.02));
    }

    /**
     * A sample survey path of four lanes, each 30 m long, that are joined by left turns. It starts at a depth of 2 m,
     * dives to 6 m, and rises to 4 m.
     */
    public static PosePath surveyPath() {
        double[] lanes = {0, 20, 5, 15};
        double[] depths = {2, 2, 6, 4, 4};
        int points = 60;
        List<double[]> line = new ArrayList<>();
        for (int lane = 0; lane < lanes.length; lane++) {
            int way = lane % 2 == 0 ? 1 : -1;
            for (int i = 0; i <= points; i++) {
                double eased = (1 - Math.cos(Math.PI * i / points)) / 2;
                line.add(new double[] {
                    15 + way * (30.0 * i / points - 15),
                    lanes[lane],
                    -depths[lane] - eased * (depths[lane + 1] - depths[lane])
                });
            }
            for (int i = 1; i < points && lane + 1 < lanes.length; i++) {
                double radius = (lanes[lane + 1] - lanes[lane]) / 2;
                double angle = Math.PI * i / points;
                line.add(new double[] {
                    15 + way * 15 + radius * Math.sin(angle),
                    lanes[lane] + radius * (1 - Math.cos(angle)),
                    -depths[lane + 1]
                });
            }
        }
        IntFunction<double[]> column =
                axis -> line.stream().mapToDouble(point -> point[axis]).toArray();
        return PosePath.through(column.apply(0), column.apply(1), column.apply(2));
    }

    @Override
    public List<String> stateNames() {
        return STATES;
    }

    @Override
    public List<String> inputNames() {
        return INPUTS;
    }

    @Override
    public Ad[] rate(Ad[] state, Ad[] inputs) {
        Ad[] rate = Arrays.copyOf(kinematics(state), state.length);
        Ad[] loads = loads(state, inputs);
        Ad[] momenta = new Ad[6];
        Arrays.setAll(momenta, i -> state[VELOCITIES + i].times(INERTIA[i]));
        for (int i = 0; i < 6; i++) {
            // Kirchhoff's equations: momentum × ω, and for the moments also linear momentum × velocity.
            Ad inertial = i < 3
                    ? cross(momenta, 0, state, RATES, i)
                    : cross(momenta, 3, state, RATES, i - 3).plus(cross(momenta, 0, state, VELOCITIES, i - 3));
            Ad velocity = state[VELOCITIES + i];
            Ad damping =
                    velocity.times(abs(velocity).times(QUADRATIC_DAMPING[i]).plus(LINEAR_DAMPING[i]));
            rate[VELOCITIES + i] = loads[i].plus(inertial).minus(damping).times(1 / INERTIA[i]);
        }
        rate[BALLAST] = pumps ? inputs[3] : Ad.constant(0);
        return rate;
    }

    @Override
    public boolean isAngle(int state) {
        return state >= ROLL && state <= YAW;
    }

    @Override
    public Pose pose(double[] state) {
        return new Pose(state[0], state[1], state[2], state[ROLL], state[PITCH], state[YAW]);
    }

    @Override
    public double[] referenceState(Pose pose, double speed) {
        return new double[] {
            pose.x(), pose.y(), pose.z(), pose.roll(), pose.pitch(), pose.yaw(), speed, 0, 0, 0, 0, 0, 0
        };
    }

    @Override
    public double[] referenceInputs(double speed) {
        return new double[] {Math.sqrt(speed * (LINEAR_DAMPING[0] + QUADRATIC_DAMPING[0] * speed) / THRUST), 0, 0, 0};
    }

    /** The rates of the position and of the three angles. */
    private static Ad[] kinematics(Ad[] s) {
        Ad[] rolled = turned(s[VELOCITIES + 1], s[VELOCITIES + 2], s[ROLL]);
        Ad[] pitched = turned(rolled[1], s[VELOCITIES], s[PITCH]);
        Ad[] yawed = turned(pitched[1], rolled[0], s[YAW]);
        Ad[] turning = turned(s[RATES + 1], s[RATES + 2], s[ROLL]);
        Ad yawRate = turning[1].div(cos(s[PITCH]));
        return new Ad[] {
            yawed[0], yawed[1], pitched[0], s[RATES].plus(yawRate.times(sin(s[PITCH]))), turning[0], yawRate
        };
    }

    /** The forces and moments of the propeller, the fins, the ballast's weight and the low centre of mass. */
    private static Ad[] loads(Ad[] s, Ad[] inputs) {
        Ad[] up = {
            sin(s[PITCH]).unaryMinus(),
            cos(s[PITCH]).times(sin(s[ROLL])),
            cos(s[PITCH]).times(cos(s[ROLL]))
        };
        Ad weight = s[BALLAST].times(GRAVITY);
        Ad lift = s[VELOCITIES].times(abs(s[VELOCITIES])).times(FIN_LIFT);
        Ad rudder = lift.times(inputs[1]);
        Ad elevator = lift.times(inputs[2]);
        return new Ad[] {
            pow(inputs[0], 2).times(THRUST).minus(weight.times(up[0])),
            rudder.unaryMinus().minus(weight.times(up[1])),
            elevator.minus(weight.times(up[2])),
            up[1].times(-RIGHTING),
            elevator.times(FIN_ARM).plus(up[0].times(RIGHTING)),
            rudder.times(FIN_ARM)
        };
    }

    private static Ad[] turned(Ad a, Ad b, Ad angle) {
        return new Ad[] {
            a.times(cos(angle)).minus(b.times(sin(angle))), a.times(sin(angle)).plus(b.times(cos(angle)))
        };
    }

    /** Entry i of the cross product of the vectors that start at two places. */
    private static Ad cross(Ad[] a, int aStart, Ad[] b, int bStart, int i) {
        int j = (i + 1) % 3;
        int k = (i + 2) % 3;
        return a[aStart + j].times(b[bStart + k]).minus(a[aStart + k].times(b[bStart + j]));
    }
}
