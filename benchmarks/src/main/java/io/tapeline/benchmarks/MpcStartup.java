package io.tapeline.benchmarks;

import io.tapeline.mpc.Settings;
import io.tapeline.mpc.kinematic.KinematicPlanner;
import io.tapeline.mpc.kinematic.KinematicSettings;
import io.tapeline.nlp.ProblemEvaluator;
import java.util.Map;
import java.util.NavigableMap;
import java.util.SplittableRandom;
import java.util.TreeMap;

/** In a JVM of its own, with no call of {@code warmUp}: how fast the MPC derivatives are as time passes. */
public final class MpcStartup {
    private static final long WINDOW_MILLIS = 20;
    private static final long FINAL_MILLIS = 5000;

    private MpcStartup() {}

    /** Takes N and the time of launch. Prints the slowdown one second later, and when it first fell below 2. */
    public static void main(String[] arguments) {
        long start = Long.parseLong(arguments[1]);
        Settings settings = KinematicSettings.defaults().with(KinematicSettings.N, Integer.parseInt(arguments[0]));
        try (KinematicPlanner planner = new KinematicPlanner(settings)) {
            ProblemEvaluator evaluator = planner.model().problem().evaluator();
            SplittableRandom random = new SplittableRandom(1);
            double[] x = random.doubles(planner.model().problem().variableCount(), -0.3, 0.3)
                    .toArray();
            double[] multipliers =
                    random.doubles(planner.model().problem().constraintCount()).toArray();
            evaluator.setParameters(random.doubles(planner.model().problem().parameterCount(), 0.1, 1)
                    .toArray());
            NavigableMap<Long, Double> micros = new TreeMap<>();
            for (long now = System.currentTimeMillis(); now - start < FINAL_MILLIS; now = System.currentTimeMillis()) {
                long calls = 0;
                long from = System.nanoTime();
                for (; System.nanoTime() - from < WINDOW_MILLIS * 1_000_000; calls++) {
                    evaluator.evaluate(x, 1, multipliers);
                }
                micros.put(System.currentTimeMillis() - start, (System.nanoTime() - from) / 1e3 / calls);
            }
            double[] last = micros.tailMap(FINAL_MILLIS - 1000).values().stream()
                    .mapToDouble(Double::doubleValue)
                    .sorted()
                    .toArray();
            double fast = last[last.length / 2];
            long reached = micros.entrySet().stream()
                    .filter(window -> window.getValue() < 2 * fast)
                    .findFirst()
                    .orElseThrow()
                    .getKey();
            Map.Entry<Long, Double> early = micros.floorEntry(1000L);
            System.out.println("early " + (early == null ? Double.POSITIVE_INFINITY : early.getValue() / fast)
                    + "\nreached " + reached + "\nready " + micros.firstKey());
        }
    }
}
