package io.tapeline.sparse.values;

import io.tapeline.ad.compile.Port;
import io.tapeline.ad.compile.Routine;
import io.tapeline.ad.compile.Runner;
import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.transform.Derivatives;
import io.tapeline.ad.transform.SparseEntries;
import io.tapeline.sparse.matrix.Csr;
import java.util.Arrays;

/** By a derivative tape with one output for each entry, which is compiled once it is in use. */
public final class CompiledValues implements EntryValues {
    private static final int INPUTS = 0;
    private static final int PARAMETERS = 1;
    private static final int VALUES = 2;

    private final Routine routine;
    private final Runner runner;

    public CompiledValues(Graph graph, Csr wanted, Csr.Filter nonzero) {
        Derivatives derivatives = new Derivatives(graph, 0);
        int[] outputs = derivatives.outputs.clone();
        int zero = derivatives.builder.constant(0);
        Arrays.setAll(outputs, i -> wanted.length(i) == 0 ? zero : outputs[i]);
        SparseEntries entries = derivatives.jacobian(outputs, graph.inputCount());
        int[] refs = new int[wanted.size()];
        Arrays.fill(refs, zero);
        for (int k = 0; k < entries.count(); k++) {
            int entry = wanted.indexOf(entries.rows()[k], entries.columns()[k]);
            if (entry >= 0 && nonzero.keeps(entries.rows()[k], entries.columns()[k])) {
                refs[entry] = entries.refs()[k];
            }
        }
        routine = new Routine(
                derivatives.graphOf(refs), Port.fixed(graph.inputCount(), graph.parameterCount(), refs.length));
        runner = new Runner(routine);
    }

    private CompiledValues(Routine routine) {
        this.routine = routine;
        runner = new Runner(routine);
    }

    @Override
    public EntryValues copy() {
        return new CompiledValues(routine);
    }

    @Override
    public void evaluate(double[] x, double[] parameters, double[] values) {
        runner.bind(INPUTS, x);
        runner.bind(PARAMETERS, parameters);
        runner.bind(VALUES, values);
        runner.run(0, 1);
    }

    @Override
    public void warmUp() {
        routine.warmUp();
    }
}
