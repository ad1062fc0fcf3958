package io.tapeline.mpc.kinematic;

import static io.tapeline.ad.AdMath.atan;
import static io.tapeline.ad.AdMath.cos;
import static io.tapeline.ad.AdMath.pow;
import static io.tapeline.ad.AdMath.sin;

import io.tapeline.ad.Ad;
import io.tapeline.ad.Kernel;
import io.tapeline.ad.Tape;
import io.tapeline.mpc.Settings;
import io.tapeline.nlp.Stage;
import io.tapeline.nlp.StagedProblem;
import java.util.Arrays;

/**
 * The kinematic problem, recorded once for the process: every setting enters as a parameter or a bound.
 *
 * <p>The state carries the previous controls after the six physical entries, so that the cost of changing a control
 * belongs to one stage.
 */
final class KinematicModel {
    static final int X = 0;
    static final int Y = 1;
    static final int PSI = 2;
    static final int V = 3;
    static final int CTE = 4;
    static final int EPSI = 5;
    static final int LAST_STEER = 6;
    static final int LAST_ACCEL = 7;
    static final int STATES = 8;

    static final int STEER = 0;
    static final int ACCEL = 1;
    static final int CONTROLS = 2;

    /** The parameters start with the cubic's coefficients. */
    static final int COEFFICIENTS = 4;

    static final int V_REF = 4;
    private static final int DT = 5;
    private static final int DT_OVER_LF = 6;
    private static final int SIGNED_DT = 7;
    private static final int W_CTE = 8;
    private static final int W_EPSI = 9;
    private static final int W_SPEED = 10;
    private static final int W_CONTROL = 11;
    private static final int PARAMETERS = W_CONTROL + CONTROLS;

    private static final StagedProblem PROBLEM = StagedProblem.builder(STATES, CONTROLS, KinematicModel::next)
            .parameters(new double[PARAMETERS])
            .stageParameters(new double[CONTROLS])
            .cost(stage -> stateCost(stage).plus(controlCost(stage, STEER)).plus(controlCost(stage, ACCEL)))
            .terminalCost(KinematicModel::stateCost)
            .build(1);

    /** The dynamics alone, from (state, controls), to roll out a start. */
    private static final Tape DYNAMICS = Tape.record(
            new double[STATES + CONTROLS],
            new double[PARAMETERS],
            (z, p) -> next(z, Arrays.copyOfRange(z, STATES, z.length), p));

    private KinematicModel() {}

    static StagedProblem problem(Settings settings) {
        return PROBLEM.withSteps(settings.get(KinematicSettings.N) - 1);
    }

    static Kernel dynamics() {
        return DYNAMICS.compile();
    }

    /** The shared parameters, with the cubic left at 0. */
    static double[] parameters(Settings settings) {
        double[] p = new double[PARAMETERS];
        p[V_REF] = settings.get(KinematicSettings.V_REF);
        p[DT] = settings.get(KinematicSettings.DT);
        p[DT_OVER_LF] = p[DT] / settings.get(KinematicSettings.LF);
        p[SIGNED_DT] = settings.get(KinematicSettings.CTE_MODEL) == CteModel.CLASSIC ? p[DT] : -p[DT];
        p[W_CTE] = settings.get(KinematicSettings.W_CTE);
        p[W_EPSI] = settings.get(KinematicSettings.W_EPSI);
        p[W_SPEED] = settings.get(KinematicSettings.W_SPEED);
        p[W_CONTROL + STEER] = settings.get(KinematicSettings.W_STEER);
        p[W_CONTROL + ACCEL] = settings.get(KinematicSettings.W_ACCEL);
        return p;
    }

    private static Ad[] next(Stage stage) {
        return next(stage.states(), stage.controls(), stage.parameters());
    }

    private static Ad[] next(Ad[] s, Ad[] u, Ad[] p) {
        Ad x = s[X];
        Ad path = p[3].times(x).plus(p[2]).times(x).plus(p[1]).times(x).plus(p[0]);
        Ad slope = p[3].times(3).times(x).plus(p[2].times(2)).times(x).plus(p[1]);
        Ad distance = s[V].times(p[DT]);
        Ad heading = s[PSI].plus(s[V].times(u[STEER]).times(p[DT_OVER_LF]));
        return new Ad[] {
            x.plus(distance.times(cos(s[PSI]))),
            s[Y].plus(distance.times(sin(s[PSI]))),
            heading,
            s[V].plus(u[ACCEL].times(p[DT])),
            path.minus(s[Y]).plus(s[V].times(p[SIGNED_DT]).times(sin(s[EPSI]))),
            heading.minus(atan(slope)),
            u[STEER],
            u[ACCEL]
        };
    }

    private static Ad stateCost(Stage stage) {
        Ad[] s = stage.states();
        Ad[] p = stage.parameters();
        return p[W_CTE].times(pow(s[CTE], 2))
                .plus(p[W_EPSI].times(pow(s[EPSI], 2)))
                .plus(p[W_SPEED].times(pow(s[V].minus(p[V_REF]), 2)));
    }

    /** The weight of a change is a stage parameter, because it is 0 at the first stage. */
    private static Ad controlCost(Stage stage, int control) {
        Ad u = stage.controls()[control];
        Ad change = u.minus(stage.states()[LAST_STEER + control]);
        return stage.parameters()[W_CONTROL + control]
                .times(pow(u, 2))
                .plus(stage.stageParameters()[control].times(pow(change, 2)));
    }
}
