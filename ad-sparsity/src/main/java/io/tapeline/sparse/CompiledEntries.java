package io.tapeline.sparse;

import io.tapeline.ad.Tape;
import io.tapeline.ad.access.Tapes;
import io.tapeline.ad.compile.Port;
import io.tapeline.ad.compile.Routine;
import io.tapeline.ad.compile.Runner;
import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.graph.Simplifier;
import io.tapeline.ad.graph.Sizes;
import io.tapeline.ad.transform.Entries;
import io.tapeline.ad.transform.Optimizer;

/** The nonzeros of a derivative as compiled code, from inputs, dynamic parameters and weights. */
final class CompiledEntries {
    private static final int INPUTS = 0;
    private static final int PARAMETERS = 1;
    private static final int WEIGHTS = 2;
    private static final int VALUES = 3;

    final SparsityPattern pattern;
    private final Graph source;
    private final Routine routine;
    private final Runner runner;
    private final double[] parameters;

    /** The builder's leaves are the tape's, followed by the weights if there are any. */
    CompiledEntries(Tape tape, Simplifier builder, Entries entries, int rowCount) {
        source = Tapes.graph(tape);
        pattern = new SparsityPattern(rowCount, tape.inputCount(), entries.rows(), entries.columns());
        Graph graph = Optimizer.prune(builder.view(entries.refs()));
        int weightCount = graph.leafCount() - source.leafCount();
        routine =
                new Routine(graph, Port.fixed(tape.inputCount(), tape.parameterCount(), weightCount, entries.count()));
        runner = new Runner(routine);
        parameters = tape.parameters();
        runner.bind(PARAMETERS, parameters);
    }

    void setParameters(double[] p) {
        Sizes.requireParameters(source, "p", p.length);
        System.arraycopy(p, 0, parameters, 0, p.length);
    }

    void evaluate(double[] x, double[] weights, double[] values) {
        Sizes.requireOutputs(source, "weights", weights.length);
        requireDistinct(weights, values);
        runner.bind(WEIGHTS, weights);
        evaluate(x, values);
    }

    void evaluate(double[] x, double[] values) {
        Sizes.requireInputs(source, "x", x.length);
        Sizes.require("values", values.length, pattern.size(), "pattern", "entries");
        requireDistinct(x, values);
        runner.bind(INPUTS, x);
        runner.bind(VALUES, values);
        runner.run(0, 1);
    }

    void warmUp() {
        routine.warmUp();
    }

    private static void requireDistinct(double[] argument, double[] values) {
        if (argument == values && values.length > 0) {
            throw new IllegalArgumentException("values must not be the same array as x or the weights");
        }
    }
}
