package io.tapeline.sparse;

import io.tapeline.ad.Tape;
import io.tapeline.ad.access.Tapes;
import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.graph.Simplifier;
import io.tapeline.ad.transform.Derivatives;
import io.tapeline.ad.transform.Entries;
import io.tapeline.ad.transform.Replay;

/**
 * The nonzeros in the lower triangle of the Hessian of a weighted sum of a tape's outputs, such as a Lagrangian:
 * prepared once, then evaluated often. It serves one thread at a time.
 */
public final class SparseHessian {
    private final CompiledEntries entries;

    private SparseHessian(CompiledEntries entries) {
        this.entries = entries;
    }

    /** Prepares the Hessian of a tape. */
    public static SparseHessian of(Tape tape) {
        Graph sum = Tapes.graph(tape.weightedSum());
        Simplifier builder = new Simplifier(sum.inputCount(), sum.parameterCount(), sum.size());
        Entries entries = Derivatives.hessian(builder, Replay.into(builder, sum)[0], tape.inputCount());
        return new SparseHessian(new CompiledEntries(tape, builder, entries, tape.inputCount()));
    }

    /** Where the values belong. No entry lies above the diagonal. */
    public SparsityPattern pattern() {
        return entries.pattern;
    }

    /** Sets the tape's dynamic parameters for later calls. */
    public void setParameters(double[] p) {
        entries.setParameters(p);
    }

    /** The value of each entry of the pattern at x, with one weight for each output. Weight 0 leaves an output out. */
    public double[] evaluate(double[] x, double[] weights) {
        double[] values = new double[pattern().size()];
        evaluate(x, weights, values);
        return values;
    }

    /** Writes the value of each entry of the pattern at x. Allocates nothing. */
    public void evaluate(double[] x, double[] weights, double[] values) {
        entries.evaluate(x, weights, values);
    }

    /** Returns once evaluation runs at full speed, as {@link io.tapeline.ad.Kernel#warmUp()} does. */
    public void warmUp() {
        entries.warmUp();
    }
}
