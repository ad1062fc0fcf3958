package io.tapeline.mpc.racing;

import static io.tapeline.ad.AdMath.cos;
import static io.tapeline.ad.AdMath.pow;
import static io.tapeline.ad.AdMath.sin;
import static io.tapeline.ad.AdMath.sqrt;
import static io.tapeline.ad.AdMath.tan;

import io.tapeline.ad.Ad;
import io.tapeline.ad.Tape;
import io.tapeline.mpc.ControlModel;
import io.tapeline.mpc.ControlStage;
import io.tapeline.mpc.Integrator;
import io.tapeline.mpc.Settings;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The racing problem. It is recorded once for each structure; all other settings are parameters or bounds. */
final class RacingModel {
    static final int X = 0;
    static final int Y = 1;
    static final int PSI = 2;
    static final int V = 3;
    static final int STEER = 4;
    static final int STATES = 5;

    static final int ACCEL = 0;
    static final int STEER_RATE = 1;
    static final int CONTROLS = 2;

    // The shared parameters. A stage's own are its reference state.
    private static final int REAR_SHARE = 0;
    private static final int OVER_REAR = 1;
    private static final int Q = 2;
    static final int R = Q + STATES;
    /** The terminal weight's lower triangle, by rows. */
    static final int P = R + CONTROLS;

    private static final int PARAMETERS = P + STATES * (STATES + 1) / 2;

    private record Structure(Integrator integrator, int substeps, boolean jerkLimits) {}

    private static final Map<Structure, ControlModel> MODELS = new ConcurrentHashMap<>();

    private RacingModel() {}

    static ControlModel of(Settings settings) {
        return MODELS.computeIfAbsent(structure(settings), RacingModel::recorded)
                .withHorizon(settings.get(RacingSettings.N), settings.get(RacingSettings.DT));
    }

    /** The shared parameters, with the terminal weight left at 0. */
    static double[] parameters(Settings settings) {
        double[] p = new double[PARAMETERS];
        double rear = settings.get(RacingSettings.L_R);
        p[REAR_SHARE] = rear / (settings.get(RacingSettings.L_F) + rear);
        p[OVER_REAR] = 1 / rear;
        for (int i = 0; i < STATES + CONTROLS; i++) {
            p[Q + i] = i < STATES
                    ? settings.get(RacingSettings.Q).get(i)
                    : settings.get(RacingSettings.R).get(i - STATES);
        }
        return p;
    }

    /** The derivatives of the next state by the state and the controls, on a straight along x. */
    static double[][] linearized(Settings settings, double speed) {
        Structure structure = structure(settings);
        Ad[] p = Ad.constants(parameters(settings));
        double[] at = {0, 0, 0, speed, 0, 0, 0};
        Tape step = Tape.record(
                at,
                z -> structure.integrator.advance(
                        x -> rate(x, Arrays.copyOfRange(z, STATES, z.length), p),
                        Arrays.copyOf(z, STATES),
                        Ad.constant(settings.get(RacingSettings.DT)),
                        structure.substeps));
        return step.evaluator().jacobian(at);
    }

    private static Structure structure(Settings settings) {
        Integrator integrator = settings.get(RacingSettings.INTEGRATOR);
        int substeps = settings.get(RacingSettings.SUBSTEPS);
        int usual = integrator == Integrator.RK4 ? 1 : 3;
        return new Structure(integrator, substeps == 0 ? usual : substeps, settings.get(RacingSettings.JERK_LIMITS));
    }

    private static ControlModel recorded(Structure structure) {
        ControlModel.Builder builder = ControlModel.continuous(
                        STATES,
                        CONTROLS,
                        structure.integrator,
                        structure.substeps,
                        stage -> rate(stage.states(), stage.controls(), stage.parameters()))
                .parameters(new double[PARAMETERS])
                .stageParameters(new double[STATES])
                .cost(RacingModel::cost)
                .terminalCost(RacingModel::terminalCost)
                .movingFrame();
        return (structure.jerkLimits ? builder.rateBounds(ACCEL, 0, 0) : builder).build(1, 1);
    }

    /** With t = tan(beta), cos(beta) = 1 / √(1 + t²) and sin(beta) = t cos(beta), which saves three calls. */
    private static Ad[] rate(Ad[] s, Ad[] u, Ad[] p) {
        Ad slip = p[REAR_SHARE].times(tan(s[STEER]));
        Ad forward = s[V].div(sqrt(slip.times(slip).plus(1)));
        Ad sideways = forward.times(slip);
        Ad cos = cos(s[PSI]);
        Ad sin = sin(s[PSI]);
        return new Ad[] {
            forward.times(cos).minus(sideways.times(sin)),
            forward.times(sin).plus(sideways.times(cos)),
            sideways.times(p[OVER_REAR]),
            u[ACCEL],
            u[STEER_RATE]
        };
    }

    private static Ad cost(ControlStage stage) {
        Ad[] p = stage.parameters();
        Ad[] errors = errors(stage);
        Ad cost = Ad.constant(0);
        for (int i = 0; i < STATES + CONTROLS; i++) {
            cost = cost.plus(p[Q + i].times(pow(i < STATES ? errors[i] : stage.controls()[i - STATES], 2)));
        }
        return cost;
    }

    private static Ad terminalCost(ControlStage stage) {
        Ad[] p = stage.parameters();
        Ad[] errors = errors(stage);
        Ad cost = Ad.constant(0);
        int next = P;
        for (int i = 0; i < STATES; i++) {
            for (int j = 0; j <= i; j++) {
                cost = cost.plus(p[next++].times(i == j ? 1 : 2).times(errors[i].times(errors[j])));
            }
        }
        return cost;
    }

    private static Ad[] errors(ControlStage stage) {
        Ad[] errors = stage.states();
        Arrays.setAll(errors, i -> errors[i].minus(stage.stageParameters()[i]));
        return errors;
    }
}
