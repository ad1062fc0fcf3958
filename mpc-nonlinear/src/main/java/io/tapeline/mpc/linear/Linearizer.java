package io.tapeline.mpc.linear;

import io.tapeline.ad.Kernel;
import io.tapeline.ad.Tape;
import io.tapeline.mpc.Mpc;
import io.tapeline.mpc.Settings;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** Poses the {@link TrackingQp} for a reference, from the vehicle's step F(x, u) and its derivatives. */
final class Linearizer {
    /** The margin by which a state's bound is relaxed beyond a measured state that violates it. */
    private static final double ROOM = 1e-3;

    private final Settings settings;
    private final TrackingQp qp;
    private final Kernel step;
    private final Kernel jacobian;
    private final double[] parameters;
    private final double[] stage;
    private final double[] point;
    private final double[] next;
    private final double[] slopes;

    Linearizer(Vehicle vehicle, Settings settings, TrackingQp qp) {
        this.settings = settings;
        this.qp = qp;
        int states = qp.states();
        point = new double[states + qp.inputs()];
        next = new double[states];
        slopes = new double[states * point.length];
        stage = new double[qp.stageParameterCount()];
        double[] weights = Stream.of(LinearSettings.Q, LinearSettings.P, LinearSettings.R_U, LinearSettings.R_DELTA)
                .flatMap(setting -> settings.get(setting).stream())
                .mapToDouble(Double::doubleValue)
                .toArray();
        parameters = Arrays.copyOf(weights, weights.length + qp.inputs());
        Tape tape = Tape.record(
                point,
                new double[1],
                (z, dt) -> settings.get(LinearSettings.INTEGRATOR)
                        .advance(
                                x -> vehicle.rate(x, Arrays.copyOfRange(z, states, z.length)),
                                Arrays.copyOf(z, states),
                                dt[0],
                                settings.get(LinearSettings.SUBSTEPS)));
        if (tape.statistics().operations().containsKey("check")) {
            throw new IllegalArgumentException("the vehicle's rate branches in Java on an Ad, but one recording must"
                    + " serve every state; use a conditional such as AdMath.ifLess");
        }
        step = tape.compile();
        jacobian = tape.jacobian().compile();
    }

    /** Returns the first state's error. */
    double[] pose(Mpc mpc, double[] measured, Reference reference) {
        int states = qp.states();
        for (int i = 0; i < qp.inputs(); i++) {
            point[states + i] = reference.inputs().get(i);
            parameters[qp.referenceInputs() + i] = point[states + i];
        }
        mpc.setParameters(parameters);
        mpc.setTimeStep(reference.timeStep());
        step.setParameters(reference.timeStep());
        jacobian.setParameters(reference.timeStep());
        for (int k = 1; k < reference.states().size(); k++) {
            double[] target = reference.states().get(k);
            System.arraycopy(reference.states().get(k - 1), 0, point, 0, states);
            if (k == 1 || settings.get(LinearSettings.LINEARIZATION) == Linearization.LTV) {
                jacobian.evaluate(point, slopes);
                System.arraycopy(slopes, 0, stage, states, slopes.length);
            }
            step.evaluate(point, next);
            for (int i = 0; i < states; i++) {
                stage[i] = next[i] - target[i]; // by which the reference itself fails the dynamics
            }
            mpc.setStageParameters(k - 1, stage);
            bound(mpc, k, measured, target);
        }
        double[] error = new double[states];
        Arrays.setAll(error, i -> measured[i] - reference.states().get(0)[i]);
        return error;
    }

    void warmUp() {
        step.warmUp();
        jacobian.warmUp();
    }

    private void bound(Mpc mpc, int k, double[] measured, double[] target) {
        List<Double> lowest = settings.get(LinearSettings.X_MIN);
        List<Double> highest = settings.get(LinearSettings.X_MAX);
        for (int i = 0; i < measured.length; i++) {
            double lower = measured[i] < lowest.get(i) ? measured[i] - ROOM : lowest.get(i);
            double upper = measured[i] > highest.get(i) ? measured[i] + ROOM : highest.get(i);
            mpc.setStateBounds(k, i, lower - target[i], upper - target[i]);
        }
    }
}
