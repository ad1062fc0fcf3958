package io.tapeline.mpc.kinematic;

import io.tapeline.mpc.ControlModel;
import io.tapeline.mpc.Mpc;
import io.tapeline.mpc.Plan;
import io.tapeline.mpc.Settings;
import io.tapeline.mpc.car.CarSettings;

/**
 * The optimal control problem of {@link KinematicMpc} alone, for a cubic path that you fit yourself. It has no latency
 * compensation, speed profile or warm start.
 *
 * <pre>{@code
 * try (KinematicPlanner planner = new KinematicPlanner(KinematicSettings.defaults())) {
 *     double[] state = {0, 0, 0, 15, 0.5, 0}; // x, y, psi, v, cte, epsi
 *     Plan plan = planner.plan(state, new double[] {0.5, 0, 0, 0}); // the path is y = 0.5
 *     double steer = plan.controls()[0];
 * }
 * }</pre>
 *
 * <p>A plan has the states (x, y, psi, v, cte, epsi) and the controls (steering angle, acceleration), in SI units and
 * radians. It has {@link KinematicSettings#N} states, and so N − 1 steps. A planner is not safe for several threads.
 */
public final class KinematicPlanner implements AutoCloseable {
    final Mpc mpc;

    /** Only a controller has a last command to change from. */
    double firstSteerChangeWeight;

    private final ControlModel model;
    private final double[] parameters;
    private final double[] stage = new double[KinematicModel.STAGE_PARAMETERS];
    private final double steerChangeWeight;
    private final double accelChangeWeight;
    private double speed;

    /**
     * Creates a planner whose reference speed is {@link CarSettings#V_REF}.
     *
     * @param settings settings that are derived from {@link KinematicSettings#defaults()} or
     *     {@link KinematicSettings#road()}
     * @throws IllegalArgumentException if a setting of this planner is missing
     * @throws io.tapeline.nlp.SolverUnavailableException if the settings ask for Ipopt and its native library is
     *     missing
     */
    public KinematicPlanner(Settings settings) {
        model = KinematicModel.of(settings);
        parameters = KinematicModel.parameters(settings);
        steerChangeWeight = settings.get(KinematicSettings.W_STEER_CHANGE);
        accelChangeWeight = settings.get(KinematicSettings.W_ACCEL_CHANGE);
        double maxSteer = settings.get(KinematicSettings.MAX_STEER);
        double maxAccel = settings.get(KinematicSettings.MAX_ACCEL);
        mpc = new Mpc(model, settings);
        mpc.setControlBounds(KinematicModel.STEER, -maxSteer, maxSteer);
        mpc.setControlBounds(KinematicModel.ACCEL, -maxAccel, maxAccel);
        setSpeed(settings.get(CarSettings.V_REF));
    }

    /**
     * The model that this planner solves, with its horizon. The weights and bounds of the settings are not part of it.
     */
    public ControlModel model() {
        return model;
    }

    /**
     * Sets the reference speed of later plans, in m/s.
     *
     * @throws IllegalArgumentException if the speed is not from 0 to 200
     */
    public void setSpeed(double speed) {
        this.speed = CarSettings.V_REF.check(speed);
        for (int k = 0; k <= model.steps(); k++) {
            setReference(k, speed, 0);
        }
    }

    /**
     * Solves for a new plan from a cold start, which is the simulation with zero controls. A failed solve does not
     * throw, so check {@link Plan#status()}. Neither array is changed or kept.
     *
     * @param state x and y in metres, the heading psi in radians, the speed v in m/s, the cross-track error cte = f(x)
     *     − y in metres, and the heading error epsi = psi − atan f'(x) in radians
     * @param cubic the coefficients c0 to c3 of the path f(x) = c0 + c1 x + c2 x² + c3 x³, in the frame of the state
     * @throws IllegalArgumentException if the cubic is not 4 numbers, or the state is not 6 numbers below 1e15 in
     *     magnitude
     */
    public Plan plan(double[] state, double[] cubic) {
        if (cubic.length != KinematicModel.COEFFICIENTS) {
            throw new IllegalArgumentException("the cubic must be 4 numbers, not " + cubic.length);
        }
        setCubic(cubic);
        mpc.reset();
        return mpc.step(state);
    }

    /** Solves sample problems until the JIT compiler has brought {@link #plan} to full speed. */
    public void warmUp() {
        setCubic(new double[] {0.3, -0.05, 0, 0});
        mpc.warmUp(0, 0, 0, speed, 0.3, 0.05);
    }

    /** Frees the solver. */
    @Override
    public void close() {
        mpc.close();
    }

    void setCubic(double[] cubic) {
        System.arraycopy(cubic, 0, parameters, 0, KinematicModel.COEFFICIENTS);
        mpc.setParameters(parameters);
    }

    void setReference(int k, double referenceSpeed, double referenceAccel) {
        stage[KinematicModel.STEER] = k == 0 ? firstSteerChangeWeight : steerChangeWeight;
        stage[KinematicModel.ACCEL] = k == 0 ? 0 : accelChangeWeight;
        stage[KinematicModel.V_REF] = referenceSpeed;
        stage[KinematicModel.ACCEL_REF] = referenceAccel;
        mpc.setStageParameters(k, stage);
    }
}
