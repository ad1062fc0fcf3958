package io.tapeline.sparse;

import io.tapeline.ad.Tape;
import io.tapeline.ad.access.Tapes;
import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.transform.Optimizer;
import org.jspecify.annotations.Nullable;

/** Entries of a tape's Jacobian: prepared once, then evaluated often. It serves one thread at a time. */
public final class SparseJacobian {
    private final SparseDerivative prepared;

    private SparseJacobian(Sparsity sparsity, Method method, @Nullable SparsityPattern entries) {
        SparsityPattern full = sparsity.jacobian();
        Graph graph = Optimizer.optimize(Tapes.graph(sparsity.tape), op -> false);
        prepared =
                new SparseDerivative(sparsity.tape, graph, full.csr, entries == null ? full : entries, method, false);
    }

    private SparseJacobian(SparseJacobian shared) {
        prepared = new SparseDerivative(shared.prepared);
    }

    /** Prepares all entries that may be nonzero. */
    public static SparseJacobian of(Tape tape) {
        return of(Sparsity.of(tape), Method.AUTOMATIC);
    }

    /** Prepares the entries of {@link Sparsity#jacobian()}. */
    public static SparseJacobian of(Sparsity sparsity, Method method) {
        return new SparseJacobian(sparsity, method, null);
    }

    /** Prepares just the given entries. Any that are not in {@link Sparsity#jacobian()} come out as 0. */
    public static SparseJacobian of(Sparsity sparsity, Method method, SparsityPattern entries) {
        return new SparseJacobian(sparsity, method, entries);
    }

    /** One for another thread, which shares this one's preparation. */
    public SparseJacobian copy() {
        return new SparseJacobian(this);
    }

    /** Where the values belong. */
    public SparsityPattern pattern() {
        return prepared.pattern;
    }

    /** The method in use, which is never {@link Method#AUTOMATIC}. */
    public Method method() {
        return prepared.method;
    }

    /** How many directions an evaluation sweeps, or 0 if the method has no colours. */
    public int colourCount() {
        return prepared.values.colourCount();
    }

    /** Sets the tape's dynamic parameters for later calls. */
    public void setParameters(double... p) {
        prepared.setParameters(p);
    }

    /** The entries at x. */
    public SparseMatrix evaluate(double[] x) {
        double[] values = new double[pattern().size()];
        evaluate(x, values);
        return SparseMatrix.of(pattern(), values);
    }

    /** Writes the value of each entry of the pattern at x. It allocates only the first time that it needs space. */
    public void evaluate(double[] x, double[] values) {
        prepared.evaluate(x, values);
    }

    /** Returns once a compiled method runs at full speed, as {@link io.tapeline.ad.Kernel#warmUp()} does. */
    public void warmUp() {
        prepared.values.warmUp();
    }
}
