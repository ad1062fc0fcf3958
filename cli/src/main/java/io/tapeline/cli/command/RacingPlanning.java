package io.tapeline.cli.command;

import io.tapeline.cli.input.CasesFile;
import io.tapeline.cli.input.InputException;
import io.tapeline.cli.input.TextFile;
import io.tapeline.mpc.Plan;
import io.tapeline.mpc.Settings;
import io.tapeline.mpc.car.CarState;
import io.tapeline.mpc.racing.RacingPlanner;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Cases with the car's state in the columns that end in _0, and the reference in those that end in _1 to _N. */
final class RacingPlanning implements Planning {
    private static final List<String> STATE = List.of("x", "y", "psi", "v", "steer");

    private final RacingPlanner planner;

    RacingPlanning(Settings settings) {
        planner = InputException.refusing("", () -> new RacingPlanner(settings));
    }

    @Override
    public String controlNames() {
        return "steer_rate,accel";
    }

    @Override
    public int steeringIndex() {
        return 1;
    }

    @Override
    public List<CasesFile.Case> read(TextFile file, Settings settings) {
        List<String> columns = IntStream.rangeClosed(0, planner.model().steps())
                .boxed()
                .flatMap(k -> STATE.stream().map(name -> name + "_" + k))
                .toList();
        List<String> all = Stream.concat(Stream.of("cost", "accel", "steer_rate"), columns.stream())
                .toList();
        return CasesFile.read(file, columns, List.of(), all, settings);
    }

    @Override
    public void warmUp(CasesFile.Case first) {
        planner.warmUp();
    }

    @Override
    public Supplier<Plan> prepare(CasesFile.Case problem) {
        double[] n = problem.numbers();
        List<CarState> states = IntStream.iterate(0, i -> i < n.length, i -> i + STATE.size())
                .mapToObj(i -> new CarState(n[i], n[i + 1], n[i + 2], n[i + 3], n[i + 4]))
                .toList();
        List<CarState> reference = states.subList(1, states.size());
        return () -> planner.plan(states.get(0), reference);
    }

    @Override
    public void close() {
        planner.close();
    }
}
