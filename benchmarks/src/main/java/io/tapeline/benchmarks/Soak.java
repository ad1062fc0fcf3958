package io.tapeline.benchmarks;

import static io.tapeline.ad.AdMath.sin;

import io.tapeline.ad.Ad;
import io.tapeline.ad.Kernel;
import io.tapeline.ad.Tape;
import io.tapeline.benchmarks.harness.Jmh;
import io.tapeline.benchmarks.harness.Markdown;
import io.tapeline.benchmarks.harness.Peers;
import io.tapeline.mpc.kinematic.KinematicPlanner;
import io.tapeline.nlp.SolverKind;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import javax.management.JMException;
import javax.management.ObjectName;

/**
 * In a JVM of its own, with a heap that is mapped in advance: solves and compiles in rounds, and fails if memory grows
 * after the first few. Native memory is the resident set less that heap, so it needs Linux, and JDK 17.0.9 or later.
 */
public final class Soak {
    private static final int ROUNDS = 10;
    private static final int SETTLED = 2;
    private static final int HEAP_MEGABYTES = 256;
    /**
     * For heap, metaspace and native memory. A leak of 10 bytes a solve, 1 KB a kernel or 1 KB an Ipopt solve exceeds
     * it.
     */
    private static final double[] ALLOWED_MEGABYTES = {2, 1, 8};

    private Soak() {}

    static void run() {
        List<String> command = new ArrayList<>(Peers.java(Soak.class));
        command.addAll(1, List.of(Jmh.touchedHeap(HEAP_MEGABYTES + "m")));
        System.out.print(Peers.output(command, List.of(), ""));
    }

    public static void main(String[] arguments) throws IOException, InterruptedException, JMException {
        List<KinematicCase> cases = KinematicCase.of(10);
        List<double[]> levels = new ArrayList<>();
        Markdown.table(
                "After each 100,000 built-in solves, 2,000 by Ipopt and 200 kernels, in MB",
                "round",
                "heap",
                "metaspace",
                "native");
        for (int round = 1; round <= ROUNDS; round++) {
            solve(cases, SolverKind.BUILTIN, 100_000);
            solve(cases, SolverKind.IPOPT, 2_000);
            for (int i = 0; i < 200; i++) {
                compileAndDrop(round * 200 + i);
            }
            double[] level = megabytes();
            levels.add(level);
            Markdown.row(round, level[0], level[1], level[2]);
            System.err.println("soak, round " + round + " of " + ROUNDS + ": " + Arrays.toString(level));
        }
        for (double[] level : levels.subList(SETTLED, ROUNDS)) {
            for (int i = 0; i < ALLOWED_MEGABYTES.length; i++) {
                if (level[i] - levels.get(SETTLED - 1)[i] > ALLOWED_MEGABYTES[i]) {
                    throw new IllegalStateException("memory grew");
                }
            }
        }
    }

    /** With a new solver for each pass over the cases. */
    private static void solve(List<KinematicCase> cases, SolverKind solver, int count) {
        for (int done = 0; done < count; done += cases.size()) {
            try (KinematicPlanner planner = cases.get(0).planner(solver)) {
                cases.forEach(problem -> problem.solve(planner));
            }
        }
    }

    private static void compileAndDrop(int constant) {
        Kernel kernel = Tape.record(
                        new double[2], x -> new Ad[] {sin(x[0]).times(x[1]).times(constant)})
                .gradient()
                .compile();
        kernel.warmUp();
        if (!kernel.isWarm() || kernel.evaluate(new double[] {0, 1})[0] != constant) {
            throw new IllegalStateException("kernel " + constant + " is cold or wrong");
        }
    }

    private static double[] megabytes() throws IOException, InterruptedException, JMException {
        for (int i = 0; i < 3; i++) {
            System.gc();
            Thread.sleep(200); // for the cleaners
        }
        returnFreedMemory();
        long metaspace = ManagementFactory.getMemoryPoolMXBeans().stream()
                .filter(pool -> pool.getName().equals("Metaspace"))
                .map(MemoryPoolMXBean::getUsage)
                .mapToLong(usage -> usage.getUsed())
                .sum();
        long heap = ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
        String resident = Files.readAllLines(Path.of("/proc/self/status")).stream()
                .filter(line -> line.startsWith("VmRSS"))
                .findFirst()
                .orElseThrow();
        return new double[] {
            heap / 1048576.0,
            metaspace / 1048576.0,
            Long.parseLong(resident.replaceAll("\\D", "")) / 1024.0 - HEAP_MEGABYTES
        };
    }

    /** The JIT pools its scratch memory for up to 5 s, and malloc keeps what is freed; neither is a leak. */
    private static void returnFreedMemory() throws InterruptedException, JMException {
        Thread.sleep(6_000);
        ManagementFactory.getPlatformMBeanServer()
                .invoke(
                        new ObjectName("com.sun.management:type=DiagnosticCommand"),
                        "systemTrimNativeHeap",
                        null,
                        null);
    }
}
