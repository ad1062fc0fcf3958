package io.tapeline.cli.command;

import io.tapeline.cli.input.CasesFile;
import io.tapeline.cli.input.InputException;
import io.tapeline.cli.input.TextFile;
import io.tapeline.cli.output.Progress;
import io.tapeline.mpc.Plan;
import io.tapeline.mpc.Settings;
import io.tapeline.nlp.Result;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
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
        description = "Solves each row of a table from a cold start, and prints the cost and the first controls.",
        footer = "%nExample: tapeline plan test-data/mpc/kinematic-cases.csv --repeat 5")
@SuppressWarnings("NullAway.Init") // picocli sets the fields
final class PlanCommand implements Callable<Integer> {
    private static final int MAX_REPEAT = 1_000_000;

    @Spec
    CommandSpec spec;

    @Parameters(
            paramLabel = "CASES.csv",
            description = {
                "Kinematic: the columns x, y, psi, v, cte, epsi and c0 to c3; optionally cte_model, N, dt, v_ref.",
                "Racing: x_K, y_K, psi_K, v_K and steer_K, for K from 0 to N."
            })
    Path file;

    @Option(names = "--repeat", paramLabel = "K", description = "Solve each row K times and give the median time.")
    int repeat = 1;

    @Mixin
    ControllerOptions controller;

    @Override
    public Integer call() {
        if (repeat < 1 || repeat > MAX_REPEAT) {
            throw new InputException("--repeat is " + repeat + ", but must be from 1 to " + MAX_REPEAT);
        }
        if (!controller.isCar()) {
            throw new InputException("plan has cases for the kinematic and racing controllers only");
        }
        Settings settings = controller.settings();
        try (Planning planning = controller.kind == ControllerOptions.Kind.RACING
                ? new RacingPlanning(settings)
                : new KinematicPlanning()) {
            return solveAll(planning, planning.read(TextFile.read(file), settings));
        }
    }

    private int solveAll(Planning planning, List<CasesFile.Case> cases) {
        StringBuilder csv = new StringBuilder("status,cost," + planning.controlNames() + ",iterations,micros\n");
        int failures = 0;
        planning.warmUp(cases.get(0));
        try (Progress progress = new Progress(spec.commandLine().getErr(), "Planning", cases.size(), "")) {
            for (int i = 0; i < cases.size(); i++) {
                try {
                    failures += solve(planning.prepare(cases.get(i)), planning.steeringIndex(), csv) ? 0 : 1;
                } catch (IllegalArgumentException e) {
                    throw new InputException(file.toString(), cases.get(i).line(), e.getMessage());
                }
                progress.reach(i + 1);
            }
        }
        spec.commandLine().getOut().print(csv);
        if (failures > 0) {
            Commands.warn(spec.commandLine().getErr(), failures + " of " + cases.size() + " cases were not solved");
        }
        return failures == 0 ? Commands.DONE : Commands.FAILED;
    }

    private boolean solve(Supplier<Plan> solve, int steering, StringBuilder csv) {
        long[] nanos = new long[repeat];
        Plan plan;
        int done = 0;
        do {
            long startedAt = System.nanoTime();
            plan = solve.get();
            nanos[done++] = System.nanoTime() - startedAt;
        } while (done < repeat);
        Arrays.sort(nanos);
        double micros = (nanos[repeat / 2] + nanos[(repeat - 1) / 2]) / 2e3;
        Result result = plan.result();
        csv.append(Stream.of(
                        result.status(),
                        result.objective(),
                        plan.control(0, steering),
                        plan.control(0, 1 - steering),
                        result.iterations(),
                        micros)
                .map(Object::toString)
                .collect(Collectors.joining(",", "", "\n")));
        return result.status().isSuccess();
    }
}
