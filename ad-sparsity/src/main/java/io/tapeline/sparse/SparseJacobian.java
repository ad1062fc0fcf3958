package io.tapeline.sparse;

import io.tapeline.ad.Tape;
import io.tapeline.ad.access.Tapes;
import io.tapeline.ad.graph.Simplifier;
import io.tapeline.ad.transform.Derivatives;
import io.tapeline.ad.transform.Entries;
import io.tapeline.ad.transform.Replay;

/** The nonzeros of a tape's Jacobian: prepared once, then evaluated often. It serves one thread at a time. */
public final class SparseJacobian {
    private final CompiledEntries entries;

    private SparseJacobian(CompiledEntries entries) {
        this.entries = entries;
    }

    /** Prepares the Jacobian of a tape. */
    public static SparseJacobian of(Tape tape) {
        Simplifier builder = new Simplifier(tape.inputCount(), tape.parameterCount(), tape.operationCount());
        Entries entries = Derivatives.jacobian(builder, Replay.into(builder, Tapes.graph(tape)), tape.inputCount());
        return new SparseJacobian(new CompiledEntries(tape, builder, entries, tape.outputCount()));
    }

    /** Where the values belong. */
    public SparsityPattern pattern() {
        return entries.pattern;
    }

    /** Sets the tape's dynamic parameters for later calls. */
    public void setParameters(double[] p) {
        entries.setParameters(p);
    }

    /** The value of each entry of the pattern at x. */
    public double[] evaluate(double[] x) {
        double[] values = new double[pattern().size()];
        evaluate(x, values);
        return values;
    }

    /** Writes the value of each entry of the pattern at x. Allocates nothing. */
    public void evaluate(double[] x, double[] values) {
        entries.evaluate(x, values);
    }

    /** Returns once evaluation runs at full speed, as {@link io.tapeline.ad.Kernel#warmUp()} does. */
    public void warmUp() {
        entries.warmUp();
    }
}
