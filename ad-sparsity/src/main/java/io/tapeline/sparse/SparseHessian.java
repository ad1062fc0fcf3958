package io.tapeline.sparse;

import io.tapeline.ad.Tape;
import io.tapeline.ad.graph.Sizes;
import io.tapeline.sparse.matrix.Csr;
import org.jspecify.annotations.Nullable;

/**
 * Entries of the Hessian of a weighted sum of a tape's outputs, such as a Lagrangian: prepared once, then evaluated
 * often. It serves one thread at a time.
 */
public final class SparseHessian {
    private final SparseDerivative prepared;
    private final Tape tape;

    private SparseHessian(Sparsity sparsity, Method method, @Nullable SparsityPattern entries) {
        tape = sparsity.tape;
        Csr full = sparsity.hessian().csr;
        SparsityPattern wanted = entries == null ? new SparsityPattern(full.filtered((i, j) -> j <= i)) : entries;
        prepared = new SparseDerivative(tape, sparsity.weightedGradient(), full, wanted, method, true);
    }

    private SparseHessian(SparseHessian shared) {
        tape = shared.tape;
        prepared = new SparseDerivative(shared.prepared);
    }

    /** Prepares all entries of the lower triangle that may be nonzero. */
    public static SparseHessian of(Tape tape) {
        return of(Sparsity.of(tape), Method.AUTOMATIC);
    }

    /** Prepares the lower triangle of {@link Sparsity#hessian()}. The weights of outputs left out are ignored. */
    public static SparseHessian of(Sparsity sparsity, Method method) {
        return new SparseHessian(sparsity, method, null);
    }

    /** Prepares just the given entries, of either triangle. Any not in {@link Sparsity#hessian()} come out as 0. */
    public static SparseHessian of(Sparsity sparsity, Method method, SparsityPattern entries) {
        return new SparseHessian(sparsity, method, entries);
    }

    /** One for another thread, which shares this one's preparation. */
    public SparseHessian copy() {
        return new SparseHessian(this);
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

    /** The entries at x, with one weight for each output. Weight 0 leaves an output out. */
    public SparseMatrix evaluate(double[] x, double[] weights) {
        double[] values = new double[pattern().size()];
        evaluate(x, weights, values);
        return SparseMatrix.of(pattern(), values);
    }

    /** Writes the value of each entry of the pattern at x. It allocates only the first time that it needs space. */
    public void evaluate(double[] x, double[] weights, double[] values) {
        Sizes.require("weights", weights.length, tape.outputCount(), "tape", "outputs");
        System.arraycopy(weights, 0, prepared.parameters, tape.parameterCount(), weights.length);
        prepared.evaluate(x, values);
    }

    /** Returns once a compiled method runs at full speed, as {@link io.tapeline.ad.Kernel#warmUp()} does. */
    public void warmUp() {
        prepared.values.warmUp();
    }
}
