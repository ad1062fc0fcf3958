package io.tapeline.mpc.kinematic;

import io.tapeline.mpc.ControlModel;
import io.tapeline.mpc.Mpc;
import io.tapeline.mpc.Plan;
import io.tapeline.mpc.Settings;
import io.tapeline.mpc.car.CarSettings;

/**
 * The optimization inside {@link KinematicMpc}, for those who fit the cubic themselves. Its plans have the states (x,
 * y, psi, v, cte, epsi) and the controls (steer, accel). It serves one thread at a time.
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

    /** Takes {@link KinematicSettings}. */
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

    /** The model that it plans with. */
    public ControlModel model() {
        return model;
    }

    /** Changes the reference speed for later plans. */
    public void setSpeed(double speed) {
        this.speed = CarSettings.V_REF.check(speed);
        for (int k = 0; k <= model.steps(); k++) {
            setReference(k, speed, 0);
        }
    }

    /**
     * Plans from a cold start: the roll-out with zero controls.
     *
     * @param state x, y, psi, v, cte and epsi
     * @param cubic c0 to c3 of the path f(x) = c0 + c1 x + c2 x² + c3 x³
     */
    public Plan plan(double[] state, double[] cubic) {
        if (cubic.length != KinematicModel.COEFFICIENTS) {
            throw new IllegalArgumentException("the cubic must be 4 numbers, not " + cubic.length);
        }
        setCubic(cubic);
        mpc.reset();
        return mpc.step(state);
    }

    /** Returns once plans run at full speed. */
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
