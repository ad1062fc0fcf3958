package io.tapeline.sparse;

import io.tapeline.ad.Tape;
import io.tapeline.ad.graph.Sizes;
import io.tapeline.sparse.matrix.Csr;
import org.jspecify.annotations.Nullable;

/**
 * Computes the sparse Hessian of a weighted sum of a tape's outputs, such as a Lagrangian. By default it gives the
 * lower triangle, with the diagonal. Creating one finds the pattern and prepares the computation, so create it once and
 * evaluate it at many points.
 *
 * <pre>{@code
 * Tape f = Tape.record(new double[3], x -> new Ad[] {x[0].times(x[1]), AdMath.exp(x[2])});
 * SparseHessian hessian = SparseHessian.of(f);
 * SparseMatrix lower = hessian.evaluate(new double[] {2, 3, 0}, new double[] {1, 5}); // 1 at (1,0), 5 at (2,2)
 * SparseMatrix whole = lower.mirrored();
 * }</pre>
 *
 * <p>It is not thread-safe: give each thread a {@link #copy()}. It does not check the comparisons that Java branched
 * on, and does not run print operations.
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

    /** Prepares all entries of the Hessian's lower triangle that may be nonzero, with {@link Method#AUTOMATIC}. */
    public static SparseHessian of(Tape tape) {
        return of(Sparsity.of(tape), Method.AUTOMATIC);
    }

    /**
     * Prepares the lower triangle of {@link Sparsity#hessian()} with a given method. An evaluation still takes a weight
     * for each output of the tape, and ignores those of the outputs that the sparsity leaves out.
     */
    public static SparseHessian of(Sparsity sparsity, Method method) {
        return new SparseHessian(sparsity, method, null);
    }

    /**
     * Prepares only the given entries of the Hessian, which become the {@link #pattern()}. They may lie in either
     * triangle. Any that are not in {@link Sparsity#hessian()} evaluate to 0.
     *
     * @throws IllegalArgumentException if the pattern does not have a row and a column for each input
     */
    public static SparseHessian of(Sparsity sparsity, Method method, SparsityPattern entries) {
        return new SparseHessian(sparsity, method, entries);
    }

    /**
     * Returns a copy for another thread, which shares this object's preparation and has its own work space. It starts
     * with the current dynamic parameters, and changes them independently.
     */
    public SparseHessian copy() {
        return new SparseHessian(this);
    }

    /** The positions of the computed entries, in the order in which {@code evaluate} writes their values. */
    public SparsityPattern pattern() {
        return prepared.pattern;
    }

    /** The method in use, which is never {@link Method#AUTOMATIC}. */
    public Method method() {
        return prepared.method;
    }

    /**
     * The number of directions that one evaluation sweeps. It is 0 for {@link Method#COMPILED} and
     * {@link Method#SUBGRAPH}, which use no colouring.
     */
    public int colourCount() {
        return prepared.values.colourCount();
    }

    /**
     * Sets the dynamic parameters for later calls. The values are copied. Until this is called, those of
     * {@link Tape#parameters()} are used.
     *
     * @throws IllegalArgumentException if p does not have one entry for each dynamic parameter
     */
    public void setParameters(double... p) {
        prepared.setParameters(p);
    }

    /**
     * Returns the prepared entries of the Hessian at x as a new matrix. By default these are the lower triangle, and
     * {@link SparseMatrix#mirrored()} gives the whole Hessian.
     *
     * @param weights one for each output of the tape; an output of weight 0 is left out
     * @throws IllegalArgumentException if x or weights has the wrong length
     */
    public SparseMatrix evaluate(double[] x, double[] weights) {
        double[] values = new double[pattern().size()];
        evaluate(x, weights, values);
        return SparseMatrix.of(pattern(), values);
    }

    /**
     * Overwrites values with the Hessian's entries at x. It allocates only when it first needs work space.
     *
     * @param weights one for each output of the tape; an output of weight 0 is left out
     * @param values one number for each entry of {@link #pattern()}, in its order: by row and then by column
     * @throws IllegalArgumentException if an array has the wrong length, or values is the same array as x
     */
    public void evaluate(double[] x, double[] weights, double[] values) {
        Sizes.require("weights", weights.length, tape.outputCount(), "tape", "outputs");
        System.arraycopy(weights, 0, prepared.parameters, tape.parameterCount(), weights.length);
        prepared.evaluate(x, values);
    }

    /**
     * Compiles the derivative now, and blocks while the JIT compiler optimizes it, as
     * {@link io.tapeline.ad.Kernel#warmUp()} does. It does nothing unless the method is {@link Method#COMPILED}.
     */
    public void warmUp() {
        prepared.values.warmUp();
    }
}
