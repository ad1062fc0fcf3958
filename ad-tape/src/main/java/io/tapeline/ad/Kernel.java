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
 * A tape's values at compiled speed. For derivatives, compile a derivative tape such as {@link Tape#gradient()}.
 *
 * <p>A kernel works at once, by interpreting. When it has been called often, its bytecode is generated and warmed in
 * the background and takes over, with the same results. {@link #warmUp()} gets there on demand. One kernel serves one
 * thread at a time.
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

    /** Sets the dynamic parameters for later calls. */
    public void setParameters(double... p) {
        Sizes.requireParameters(graph, "p", p.length);
        System.arraycopy(p, 0, parameters, 0, p.length);
    }

    /** Where {@link AdMath#printIfNotPositive} writes, instead of standard output. */
    public void setPrintStream(PrintStream out) {
        runner.setPrinter(out::print);
    }

    /** The outputs at x. */
    public double[] evaluate(double[] x) {
        double[] y = new double[graph.outputCount()];
        evaluate(x, y);
        return y;
    }

    /** Writes the outputs at x to y, which may be the same array. Allocates nothing. */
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

    /** How many comparisons that Java branched on had another outcome at the last x than when recorded. */
    public int changedComparisons() {
        int count = 0;
        for (double check : checks) {
            count += (int) check;
        }
        return count;
    }

    /**
     * Returns once this kernel runs at full speed. That takes a fifth of a second, and up to about five for a large
     * tape.
     */
    public void warmUp() {
        routine.warmUp();
    }

    /** Whether this kernel has reached its full speed. See also {@link #compiledShare()}. */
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
