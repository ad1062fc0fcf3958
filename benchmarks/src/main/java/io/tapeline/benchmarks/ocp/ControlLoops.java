package io.tapeline.benchmarks.ocp;

import com.sun.management.ThreadMXBean;
import io.tapeline.ad.Evaluator;
import io.tapeline.mpc.ControlModel;
import io.tapeline.mpc.ControlSettings;
import io.tapeline.mpc.ControlStatus;
import io.tapeline.mpc.Mpc;
import io.tapeline.mpc.Plan;
import java.lang.management.ManagementFactory;
import java.util.Arrays;

/**
 * Closed loops of 40 steps on one problem. As a program, it repeats them for eight seconds, with no call of
 * {@code warmUp}. Each step counts with its best time, as it does for acados.
 */
public final class ControlLoops {
    private static final int STEPS = 40;
    private static final long PATIENCE = Long.getLong("tapeline.seconds", 8) * 1_000_000_000L;

    // Of the last loop.
    double cost;
    private double iterations;
    private double bytes;

    private final ControlProblem problem;
    private final Mpc mpc;
    private final Plan plan;
    private final Evaluator plant;

    // The best times of the warm steps, and of their feedback phases, in microseconds.
    private final double[] whole = new double[STEPS - 1];
    private final double[] feedback = new double[STEPS - 1];

    ControlLoops(ControlProblem problem, boolean realTime) {
        this.problem = problem;
        ControlModel model = problem.model();
        mpc = new Mpc(
                model,
                ControlSettings.defaults(1 / model.timeStep())
                        .with(ControlSettings.TOLERANCE, 1e-6)
                        .with(ControlSettings.REAL_TIME_ITERATION, realTime));
        plan = mpc.step(problem.start);
        plant = problem.plant().evaluator();
        Arrays.fill(whole, Double.POSITIVE_INFINITY);
        Arrays.fill(feedback, Double.POSITIVE_INFINITY);
    }

    /** Takes the problem's name, the time of launch, and whether to use real-time iteration. */
    public static void main(String[] arguments) {
        ControlLoops loops =
                new ControlLoops(ControlSuite.named(arguments[0]).problem.get(), Boolean.parseBoolean(arguments[2]));
        System.out.println("first " + (System.currentTimeMillis() - Long.parseLong(arguments[1])));
        long end = System.nanoTime() + PATIENCE;
        do {
            loops.run();
        } while (System.nanoTime() < end);
        System.out.println("mean " + Arrays.stream(loops.whole).average().orElseThrow());
        System.out.println("slowest " + Arrays.stream(loops.whole).max().orElseThrow());
        System.out.println("feedback " + Arrays.stream(loops.feedback).average().orElseThrow());
        System.out.println("cost " + loops.cost + "\niterations " + loops.iterations + "\nbytes " + loops.bytes);
    }

    void run() {
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        double[] x = problem.start.clone();
        double[] z = Arrays.copyOf(x, x.length + plan.controls().length);
        cost = 0;
        iterations = 0;
        bytes = 0;
        mpc.reset();
        for (int step = 0; step < STEPS; step++) {
            long allocated = threads.getCurrentThreadAllocatedBytes();
            long started = System.nanoTime();
            mpc.prepare();
            long measured = System.nanoTime();
            mpc.step(x, plan);
            long ended = System.nanoTime();
            if (step > 0) {
                bytes += (double) (threads.getCurrentThreadAllocatedBytes() - allocated);
                whole[step - 1] = Math.min(whole[step - 1], (double) (ended - started) / 1e3);
                feedback[step - 1] = Math.min(feedback[step - 1], (double) (ended - measured) / 1e3);
                iterations += (double) plan.result().iterations() / whole.length;
            }
            if (plan.status() != ControlStatus.SOLVED) {
                throw new IllegalStateException(
                        "step " + step + " failed: " + plan.result().status());
            }
            System.arraycopy(x, 0, z, 0, x.length);
            System.arraycopy(plan.controls(), 0, z, x.length, z.length - x.length);
            double[] outputs = plant.value(z);
            System.arraycopy(outputs, 0, x, 0, x.length);
            cost += outputs[x.length];
        }
    }
}
