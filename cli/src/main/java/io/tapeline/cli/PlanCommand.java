package io.tapeline.cli;

import io.tapeline.cli.input.CasesFile;
import io.tapeline.cli.input.InputException;
import io.tapeline.cli.input.TextFile;
import io.tapeline.cli.output.Progress;
import io.tapeline.mpc.Setting;
import io.tapeline.mpc.Settings;
import io.tapeline.mpc.kinematic.KinematicPlan;
import io.tapeline.mpc.kinematic.KinematicPlanner;
import io.tapeline.mpc.kinematic.KinematicSettings;
import io.tapeline.nlp.Result;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "plan",
        description =
                "Solves each row of a table from a cold start, and prints status,cost,steer,accel,iterations,micros.",
        footer = "%nExample: tapeline plan test-data/mpc/kinematic-cases.csv --repeat 5")
@SuppressWarnings("NullAway.Init") // picocli sets the fields
final class PlanCommand implements Callable<Integer> {
    private static final List<String> NUMBERS = List.of("x", "y", "psi", "v", "cte", "epsi", "c0", "c1", "c2", "c3");
    private static final int STATE_LENGTH = NUMBERS.indexOf("c0");
    private static final List<Setting<?>> ROW_SETTINGS =
            List.of(KinematicSettings.CTE_MODEL, KinematicSettings.N, KinematicSettings.DT, KinematicSettings.V_REF);
    private static final int MAX_REPEAT = 1_000_000;
    private static final int MAX_OPEN_PLANNERS = 32;

    @Spec
    CommandSpec spec;

    @Parameters(
            paramLabel = "CASES.csv",
            description = "Columns x, y, psi, v, cte, epsi, c0, c1, c2, c3; optionally cte_model, N, dt, v_ref.")
    Path file;

    @Option(names = "--repeat", paramLabel = "K", description = "Solve each row K times and give the median time.")
    int repeat = 1;

    @Mixin
    ControllerOptions controller;

    private final Map<Settings, KinematicPlanner> planners = new HashMap<>();

    @Override
    public Integer call() {
        if (repeat < 1 || repeat > MAX_REPEAT) {
            throw new InputException("--repeat is " + repeat + ", but must be from 1 to " + MAX_REPEAT);
        }
        List<CasesFile.Case> cases = CasesFile.read(TextFile.read(file), NUMBERS, ROW_SETTINGS, controller.settings());
        StringBuilder csv = new StringBuilder("status,cost,steer,accel,iterations,micros\n");
        int failures = 0;
        plannerFor(cases.get(0).settings()).warmUp();
        try (Progress progress = new Progress(spec.commandLine().getErr(), "Planning", cases.size(), "")) {
            for (int i = 0; i < cases.size(); i++) {
                failures += solve(cases.get(i), csv) ? 0 : 1;
                progress.reach(i + 1);
            }
        } finally {
            closePlanners();
        }
        spec.commandLine().getOut().print(csv);
        if (failures > 0) {
            spec.commandLine()
                    .getErr()
                    .println("tapeline: " + failures + " of " + cases.size() + " cases were not solved");
        }
        return failures == 0 ? Main.DONE : Main.FAILED;
    }

    private boolean solve(CasesFile.Case problem, StringBuilder csv) {
        KinematicPlanner planner = plannerFor(problem.settings());
        double[] state = Arrays.copyOf(problem.numbers(), STATE_LENGTH);
        double[] cubic = Arrays.copyOfRange(problem.numbers(), STATE_LENGTH, NUMBERS.size());
        long[] nanos = new long[repeat];
        KinematicPlan plan;
        int done = 0;
        do {
            long startedAt = System.nanoTime();
            try {
                plan = planner.plan(state, cubic);
            } catch (IllegalArgumentException e) {
                throw new InputException(file.toString(), problem.line(), e.getMessage());
            }
            nanos[done++] = System.nanoTime() - startedAt;
        } while (done < repeat);
        Arrays.sort(nanos);
        double micros = (nanos[repeat / 2] + nanos[(repeat - 1) / 2]) / 2e3;
        Result result = plan.result();
        csv.append(Stream.of(
                        result.status(), result.objective(), plan.steer(0), plan.accel(0), result.iterations(), micros)
                .map(Object::toString)
                .collect(Collectors.joining(",", "", "\n")));
        return result.status().isSuccess();
    }

    private KinematicPlanner plannerFor(Settings settings) {
        if (planners.size() == MAX_OPEN_PLANNERS) {
            closePlanners();
        }
        KinematicPlanner planner =
                planners.computeIfAbsent(settings.with(KinematicSettings.V_REF, 0.0), KinematicPlanner::new);
        planner.setSpeed(settings.get(KinematicSettings.V_REF));
        return planner;
    }

    private void closePlanners() {
        planners.values().forEach(KinematicPlanner::close);
        planners.clear();
    }
}
