package io.tapeline.cli.command;

import io.tapeline.cli.input.CasesFile;
import io.tapeline.cli.input.TextFile;
import io.tapeline.mpc.Plan;
import io.tapeline.mpc.Setting;
import io.tapeline.mpc.Settings;
import io.tapeline.mpc.car.CarSettings;
import io.tapeline.mpc.kinematic.KinematicPlanner;
import io.tapeline.mpc.kinematic.KinematicSettings;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Cases with a state and a cubic, each of which may have its own horizon. */
final class KinematicPlanning implements Planning {
    private static final List<String> NUMBERS = List.of("x", "y", "psi", "v", "cte", "epsi", "c0", "c1", "c2", "c3");
    private static final int STATE_LENGTH = NUMBERS.indexOf("c0");
    private static final List<Setting<?>> ROW_SETTINGS =
            List.of(KinematicSettings.CTE_MODEL, KinematicSettings.N, KinematicSettings.DT, CarSettings.V_REF);
    private static final List<String> REFERENCE_COLUMNS = Stream.of(
                    List.of("cte_model", "N", "dt"), NUMBERS, List.of("v_ref", "cost", "steer", "accel"))
            .flatMap(List::stream)
            .toList();
    private static final int MAX_OPEN_PLANNERS = 32;

    private final Map<Settings, KinematicPlanner> planners = new HashMap<>();

    @Override
    public String controlNames() {
        return "steer,accel";
    }

    @Override
    public int steeringIndex() {
        return 0;
    }

    @Override
    public List<CasesFile.Case> read(TextFile file, Settings settings) {
        return CasesFile.read(file, NUMBERS, ROW_SETTINGS, REFERENCE_COLUMNS, settings);
    }

    @Override
    public void warmUp(CasesFile.Case first) {
        plannerFor(first.settings()).warmUp();
    }

    @Override
    public Supplier<Plan> prepare(CasesFile.Case problem) {
        KinematicPlanner planner = plannerFor(problem.settings());
        double[] state = Arrays.copyOf(problem.numbers(), STATE_LENGTH);
        double[] cubic = Arrays.copyOfRange(problem.numbers(), STATE_LENGTH, NUMBERS.size());
        return () -> planner.plan(state, cubic);
    }

    @Override
    public void close() {
        planners.values().forEach(KinematicPlanner::close);
        planners.clear();
    }

    private KinematicPlanner plannerFor(Settings settings) {
        if (planners.size() == MAX_OPEN_PLANNERS) {
            close();
        }
        KinematicPlanner planner =
                planners.computeIfAbsent(settings.with(CarSettings.V_REF, 0.0), KinematicPlanner::new);
        planner.setSpeed(settings.get(CarSettings.V_REF));
        return planner;
    }
}
