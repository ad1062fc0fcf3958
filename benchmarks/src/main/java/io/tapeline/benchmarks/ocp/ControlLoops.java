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
import java.util.stream.DoubleStream;

/** In a JVM of its own: loops of 40 steps on one problem for ten seconds, with no call of {@code warmUp}. */
public final class ControlLoops {
    private static final int STEPS = 40;
    private static final long PATIENCE = Long.getLong("tapeline.seconds", 10) * 1_000_000_000L;

    private final ControlProblem problem;
    private final Mpc mpc;
    private final Plan plan;
    private final Evaluator plant;
    private double cost;
    private double iterations;
    private double bytes;
    private double feedbackShare;

    private ControlLoops(ControlProblem problem, long launch, boolean realTime) {
        this.problem = problem;
        ControlModel model = problem.model();
        mpc = new Mpc(
                model,
                ControlSettings.defaults(1 / model.timeStep())
                        .with(ControlSettings.TOLERANCE, 1e-6)
                        .with(ControlSettings.REAL_TIME_ITERATION, realTime));
        plan = mpc.step(problem.start);
        System.out.println("first " + (System.currentTimeMillis() - launch));
        plant = problem.plant().evaluator();
    }

    /** Takes the problem's name, the time of launch, and whether to use real-time iteration. */
    public static void main(String[] arguments) {
        ControlLoops loops = new ControlLoops(
                ControlProblem.named(arguments[0]), Long.parseLong(arguments[1]), Boolean.parseBoolean(arguments[2]));
        long end = System.nanoTime() + PATIENCE;
        DoubleStream.Builder means = DoubleStream.builder();
        do {
            means.add(loops.run());
        } while (System.nanoTime() < end);
        double[] all = means.build().toArray();
        double[] late =
                Arrays.stream(all, all.length * 3 / 4, all.length).sorted().toArray();
        System.out.println("ours " + late[late.length / 2] + "\ncost " + loops.cost);
        System.out.println("feedback " + late[late.length / 2] * loops.feedbackShare);
        System.out.println("iterations " + loops.iterations + "\nbytes " + loops.bytes);
    }

    /** Returns the mean warm step, in microseconds. */
    private double run() {
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        double[] x = problem.start.clone();
        double[] z = Arrays.copyOf(x, x.length + plan.controls().length);
        double micros = 0;
        double feedback = 0;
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
            double share = step == 0 ? 0 : 1.0 / (STEPS - 1);
            micros += share * (double) (ended - started) / 1e3;
            feedback += share * (double) (ended - measured) / 1e3;
            bytes += share * (double) (threads.getCurrentThreadAllocatedBytes() - allocated);
            iterations += share * plan.result().iterations();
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
        feedbackShare = feedback / micros;
        return micros;
    }
}
