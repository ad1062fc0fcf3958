package io.tapeline.benchmarks.ocp;

import static io.tapeline.ad.AdMath.pow;

import io.tapeline.ad.Ad;
import io.tapeline.benchmarks.harness.Markdown;
import io.tapeline.benchmarks.harness.Peers;
import io.tapeline.benchmarks.harness.Rounds;
import io.tapeline.mpc.ControlModel;
import io.tapeline.mpc.ControlSettings;
import io.tapeline.mpc.Integrator;
import io.tapeline.mpc.ModelController;
import io.tapeline.mpc.Mpc;
import io.tapeline.mpc.Plan;
import io.tapeline.mpc.Target;
import io.tapeline.mpc.car.CarState;
import io.tapeline.mpc.kinematic.KinematicPlanner;
import io.tapeline.mpc.kinematic.KinematicSettings;
import io.tapeline.mpc.racing.RacingPlanner;
import io.tapeline.mpc.racing.RacingSettings;
import io.tapeline.nlp.Instance;
import io.tapeline.nlp.LinearizedSolver;
import io.tapeline.nlp.Result;
import io.tapeline.nlp.SolverKind;
import io.tapeline.nlp.SolverOptions;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/** The steps that might be slow: the first ones after {@code warmUp}, and a warm one after the target has jumped. */
public final class SlowSteps {
    private static final int STEPS = 20;
    private static final int REPEATS = 600;

    private enum Case {
        MPC,
        MODEL_CONTROLLER,
        LINEARIZED_SOLVER,
        KINEMATIC_PLANNER,
        RACING_PLANNER,
        JUMP
    }

    private SlowSteps() {}

    /** Runs each case in new JVMs. */
    public static void compare() {
        Markdown.table("First steps over later ones, and a warm step after a jump over a cold one", "case", "ratio");
        for (Case each : Case.values()) {
            String name = each.name().toLowerCase(Locale.ROOT);
            Rounds rounds = new Rounds(name, List.of(() -> Peers.figures(Peers.java(SlowSteps.class), List.of(each))));
            Markdown.row(name, rounds.get("ratio"));
        }
    }

    /** Takes a case, and prints its ratio. */
    public static void main(String[] arguments) {
        double ratio = switch (Case.valueOf(arguments[0])) {
            case MPC -> firstOverLater(mpc());
            case MODEL_CONTROLLER -> firstOverLater(modelController());
            case LINEARIZED_SOLVER -> firstOverLater(linearizedSolver());
            case KINEMATIC_PLANNER -> firstOverLater(kinematicPlanner());
            case RACING_PLANNER -> firstOverLater(racingPlanner());
            case JUMP -> jumpOverCold();
        };
        System.out.println("ratio " + ratio);
    }

    /** A point mass with a speed limit. Its parameter is its target. */
    private static ControlModel mass(int steps) {
        return ControlModel.continuous(2, 1, Integrator.RK4, 1, s -> new Ad[] {s.states()[1], s.controls()[0]})
                .parameters(50)
                .cost(s -> pow(s.states()[0].minus(s.parameters()[0]), 2)
                        .plus(pow(s.controls()[0], 2).times(0.01)))
                .controlBounds(0, -5, 5)
                .stateBounds(1, -3, 3)
                .build(steps, 0.05);
    }

    private static double[] stateAt(int step) {
        return new double[] {0.005 * step * step, 0.1 * step};
    }

    private static IntConsumer mpc() {
        Mpc mpc = new Mpc(mass(STEPS));
        mpc.warmUp(0, 0);
        return step -> mpc.step(stateAt(step));
    }

    private static IntConsumer modelController() {
        ModelController controller = new ModelController(
                mass(STEPS), ControlSettings.defaults(20).with(ControlSettings.REAL_TIME_ITERATION, true));
        Target target = Target.constant();
        controller.warmUp();
        return step -> controller.step(stateAt(step), target);
    }

    private static IntConsumer linearizedSolver() {
        ControlModel model = mass(STEPS);
        LinearizedSolver solver = model.problem().linearizedSolver(SolverKind.BUILTIN, SolverOptions.defaults());
        Instance instance = model.problem()
                .instance()
                .setParameters(1, 0.05)
                .fixVariable(0, 0.1)
                .fixVariable(1, 0.5);
        IntStream.range(0, STEPS)
                .forEach(k -> instance.setVariableBounds(model.problem().controlIndex(k, 0), -5, 5));
        Result result = model.problem().newResult();
        solver.warmUp(instance);
        return step -> {
            solver.linearize(instance);
            solver.solve(instance.fixVariable(1, 0.1 * step), result);
            instance.setWarmStart(result);
        };
    }

    private static IntConsumer kinematicPlanner() {
        KinematicPlanner planner = new KinematicPlanner(KinematicSettings.defaults());
        planner.warmUp();
        return step -> planner.plan(new double[] {0, 0, 0, 10, 0.1 * step, 0.1}, new double[] {0.1 * step, -0.1, 0, 0});
    }

    private static IntConsumer racingPlanner() {
        RacingPlanner planner = new RacingPlanner(RacingSettings.defaults());
        double spacing = 5 * planner.model().timeStep();
        List<CarState> reference = IntStream.rangeClosed(1, planner.model().steps())
                .mapToObj(k -> new CarState(k * spacing, 0, 0, 5))
                .toList();
        planner.warmUp();
        return step -> planner.plan(new CarState(0, 0.02 * step, 0, 5, 0), reference);
    }

    /** The same steps are made again and again. The first time is compared with the median. */
    private static double firstOverLater(IntConsumer step) {
        double[] nanos = new double[REPEATS];
        for (int repeat = 0; repeat < REPEATS; repeat++) {
            long started = System.nanoTime();
            for (int k = 0; k < STEPS; k++) {
                step.accept(k);
            }
            nanos[repeat] = (double) (System.nanoTime() - started);
        }
        return nanos[0] / Arrays.stream(nanos).sorted().toArray()[REPEATS / 2];
    }

    /** After 30 steps at full speed, the target moves to the other side. */
    private static double jumpOverCold() {
        double warm = Double.POSITIVE_INFINITY;
        double cold = Double.POSITIVE_INFINITY;
        try (Mpc mpc = new Mpc(mass(100))) {
            for (int repeat = 0; repeat < REPEATS; repeat++) {
                mpc.setParameters(50);
                Plan plan = mpc.step(0, 0);
                for (int step = 1; step < 30; step++) {
                    plan = mpc.step(plan.state(1, 0), plan.state(1, 1));
                }
                mpc.setParameters(-50);
                warm = Math.min(
                        warm,
                        mpc.step(plan.state(1, 0), plan.state(1, 1)).result().seconds());
                mpc.reset();
                cold = Math.min(
                        cold,
                        mpc.step(plan.state(1, 0), plan.state(1, 1)).result().seconds());
            }
        }
        return warm / cold;
    }
}
