package io.tapeline.mpc.kinematic;

import static io.tapeline.ad.AdMath.atan;
import static io.tapeline.ad.AdMath.cos;
import static io.tapeline.ad.AdMath.pow;
import static io.tapeline.ad.AdMath.sin;

import io.tapeline.ad.Ad;
import io.tapeline.mpc.ControlModel;
import io.tapeline.mpc.ControlStage;
import io.tapeline.mpc.Settings;

/** The kinematic problem, recorded once for the process: every setting enters as a parameter or a bound. */
final class KinematicModel {
    static final int X = 0;
    static final int Y = 1;
    static final int PSI = 2;
    static final int V = 3;
    static final int CTE = 4;
    static final int EPSI = 5;
    static final int STATES = 6;

    static final int STEER = 0;
    static final int ACCEL = 1;
    static final int CONTROLS = 2;

    /** The parameters start with the cubic's coefficients. */
    static final int COEFFICIENTS = 4;

    private static final int DT_OVER_LF = 4;
    private static final int SIGNED_DT = 5;
    private static final int W_CTE = 6;
    private static final int W_EPSI = 7;
    private static final int W_SPEED = 8;
    private static final int W_CONTROL = 9;
    private static final int PARAMETERS = W_CONTROL + CONTROLS;

    // A stage's parameters start with the weights of the controls' changes, which are 0 at the first stage.
    static final int V_REF = 2;
    static final int ACCEL_REF = 3;
    static final int STAGE_PARAMETERS = 4;

    private static final ControlModel MODEL = ControlModel.discrete(STATES, CONTROLS, KinematicModel::next)
            .parameters(new double[PARAMETERS])
            .stageParameters(new double[STAGE_PARAMETERS])
            .cost(stage -> stateCost(stage).plus(controlCost(stage)))
            .terminalCost(KinematicModel::stateCost)
            .movingFrame()
            .build(1, 1);

    private KinematicModel() {}

    static ControlModel of(Settings settings) {
        return MODEL.withHorizon(settings.get(KinematicSettings.N) - 1, settings.get(KinematicSettings.DT));
    }

    /** The shared parameters, with the cubic left at 0. */
    static double[] parameters(Settings settings) {
        double[] p = new double[PARAMETERS];
        double dt = settings.get(KinematicSettings.DT);
        p[DT_OVER_LF] = dt / settings.get(KinematicSettings.LF);
        p[SIGNED_DT] = settings.get(KinematicSettings.CTE_MODEL) == CteModel.CLASSIC ? dt : -dt;
        p[W_CTE] = settings.get(KinematicSettings.W_CTE);
        p[W_EPSI] = settings.get(KinematicSettings.W_EPSI);
        p[W_SPEED] = settings.get(KinematicSettings.W_SPEED);
        p[W_CONTROL + STEER] = settings.get(KinematicSettings.W_STEER);
        p[W_CONTROL + ACCEL] = settings.get(KinematicSettings.W_ACCEL);
        return p;
    }

    private static Ad[] next(ControlStage stage) {
        Ad[] s = stage.states();
        Ad[] u = stage.controls();
        Ad[] p = stage.parameters();
        Ad x = s[X];
        Ad path = p[3].times(x).plus(p[2]).times(x).plus(p[1]).times(x).plus(p[0]);
        Ad slope = p[3].times(3).times(x).plus(p[2].times(2)).times(x).plus(p[1]);
        Ad distance = s[V].times(stage.timeStep());
        Ad heading = s[PSI].plus(s[V].times(u[STEER]).times(p[DT_OVER_LF]));
        return new Ad[] {
            x.plus(distance.times(cos(s[PSI]))),
            s[Y].plus(distance.times(sin(s[PSI]))),
            heading,
            s[V].plus(u[ACCEL].times(stage.timeStep())),
            path.minus(s[Y]).plus(s[V].times(p[SIGNED_DT]).times(sin(s[EPSI]))),
            heading.minus(atan(slope))
        };
    }

    private static Ad stateCost(ControlStage stage) {
        Ad[] s = stage.states();
        Ad[] p = stage.parameters();
        return p[W_CTE].times(pow(s[CTE], 2))
                .plus(p[W_EPSI].times(pow(s[EPSI], 2)))
                .plus(p[W_SPEED].times(pow(s[V].minus(stage.stageParameters()[V_REF]), 2)));
    }

    private static Ad controlCost(ControlStage stage) {
        Ad[] u = stage.controls();
        Ad[] p = stage.parameters();
        Ad[] own = stage.stageParameters();
        return p[W_CONTROL + STEER]
                .times(pow(u[STEER], 2))
                .plus(p[W_CONTROL + ACCEL].times(pow(u[ACCEL].minus(own[ACCEL_REF]), 2)))
                .plus(own[STEER].times(pow(stage.change(STEER), 2)))
                .plus(own[ACCEL].times(pow(stage.change(ACCEL), 2)));
    }
}
