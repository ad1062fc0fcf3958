package io.tapeline.ad;

import io.tapeline.ad.compile.Port;
import io.tapeline.ad.compile.Routine;
import io.tapeline.ad.compile.Runner;
import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.graph.Sizes;
import io.tapeline.ad.op.Op;
import io.tapeline.ad.transform.Optimizer;
import java.io.PrintStream;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Computes a tape's values with generated JVM bytecode. Get one from {@link Tape#compile()}. For derivatives, compile a
 * derivative tape such as {@link Tape#gradient()}.
 *
 * <pre>{@code
 * Tape f = Tape.recordScalar(new double[2], x -> x[0].times(AdMath.sin(x[1])));
 * Kernel kernel = f.gradient().compile();
 * kernel.warmUp(); // optional
 * double[] gradient = new double[2];
 * kernel.evaluate(new double[] {2, 0.5}, gradient);
 * }</pre>
 *
 * <p>A kernel works at once, by interpreting. When it has been called often, a background thread generates and warms
 * its bytecode, which then takes over and gives identical results. {@link #warmUp()} does that on demand.
 *
 * <p>A kernel is not thread-safe: give each thread its own. The kernels of one tape share their compiled code.
 */
public final class Kernel {
    private static final int INPUTS = 0;
    private static final int PARAMETERS = 1;
    private static final int OUTPUTS = 2;
    private static final int CHECKS = 3;

    private final Routine routine;
    private final Graph graph;
    private final Runner runner;
    private final double[] parameters;
    private final double[] savedInputs;
    private final double[] checks;

    Kernel(Routine routine, Graph graph, double[] parameters) {
        this.routine = routine;
        this.graph = graph;
        this.parameters = parameters.clone();
        savedInputs = new double[graph.inputCount()];
        checks = new double[graph.nodesOf(Op.CHECK).length];
        runner = new Runner(routine);
        runner.bind(PARAMETERS, this.parameters);
        runner.bind(CHECKS, checks);
    }

    static Routine routineFor(Graph graph) {
        Graph lean = Optimizer.optimize(graph);
        int[] checks = lean.nodesOf(Op.CHECK);
        int[] outputs = IntStream.concat(Arrays.stream(lean.outputs()), Arrays.stream(checks))
                .toArray();
        List<Port> ports = Port.fixed(graph.inputCount(), graph.parameterCount(), graph.outputCount(), checks.length);
        return new Routine(lean.withOutputs(outputs), ports);
    }

    /**
     * Sets the dynamic parameters for later calls. The values are copied. Until this is called, the kernel uses
     * {@link Tape#parameters()}.
     *
     * @throws IllegalArgumentException if p does not have one entry for each dynamic parameter
     */
    public void setParameters(double... p) {
        Sizes.requireParameters(graph, "p", p.length);
        System.arraycopy(p, 0, parameters, 0, p.length);
    }

    /** Sets the stream that {@link AdMath#printIfNotPositive} writes to. The default is standard output. */
    public void setPrintStream(PrintStream out) {
        runner.setPrinter(out::print);
    }

    /**
     * Returns the tape's outputs at x in a new array.
     *
     * @throws IllegalArgumentException if x does not have one entry for each input
     */
    public double[] evaluate(double[] x) {
        double[] y = new double[graph.outputCount()];
        evaluate(x, y);
        return y;
    }

    /**
     * Overwrites y with the tape's outputs at x, without allocating. The two may be the same array.
     *
     * @throws IllegalArgumentException if x does not have one entry for each input, or y one for each output
     */
    public void evaluate(double[] x, double[] y) {
        Sizes.requireInputs(graph, "x", x.length);
        Sizes.requireOutputs(graph, "y", y.length);
        if (x == y) {
            System.arraycopy(x, 0, savedInputs, 0, x.length);
        }
        runner.bind(INPUTS, x == y ? savedInputs : x);
        runner.bind(OUTPUTS, y);
        runner.run(0, 1);
    }

    /**
     * Counts the comparisons, such as {@link Ad#lessThan(Ad)}, whose outcome at the last point differs from the
     * recorded one. If the count is not 0, the results follow the recorded Java branches and may not be those of the
     * function.
     */
    public int changedComparisons() {
        int count = 0;
        for (double check : checks) {
            count += (int) check;
        }
        return count;
    }

    /**
     * Generates the bytecode now, and blocks while the JIT compiler optimizes it. That takes a fifth of a second, and
     * up to about five seconds for a large tape. It returns at once if the kernel is already warm.
     */
    public void warmUp() {
        routine.warmUp();
    }

    /** Whether warming up has finished, in the background or by {@link #warmUp()} of any kernel of the same tape. */
    public boolean isWarm() {
        return routine.isWarm();
    }

    /**
     * The share of the operations that run as bytecode, from 0 to 1. It is 1 for a warm kernel of up to 20,000
     * operations. Of a larger one, the parts that repeat are compiled, and the others are interpreted in a faster
     * order. It may rise later, if the kernel is in long use.
     */
    public double compiledShare() {
        return routine.compiledShare();
    }
}
