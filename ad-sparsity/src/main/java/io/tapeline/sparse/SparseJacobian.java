package io.tapeline.sparse;

import io.tapeline.ad.Tape;
import io.tapeline.ad.access.Tapes;
import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.transform.Optimizer;
import org.jspecify.annotations.Nullable;

/**
 * Computes the sparse Jacobian of a tape, with a row for each output and a column for each input. Creating one finds
 * the pattern and prepares the computation, so create it once and evaluate it at many points.
 *
 * <pre>{@code
 * Tape f = Tape.record(new double[3], x -> new Ad[] {x[0].times(x[1]), AdMath.exp(x[2])});
 * SparseJacobian jacobian = SparseJacobian.of(f);
 * SparseMatrix matrix = jacobian.evaluate(new double[] {2, 3, 0});
 * double[] values = matrix.values(); // [3.0, 2.0, 1.0], at (0,0), (0,1) and (1,2)
 * }</pre>
 *
 * <p>It is not thread-safe: give each thread a {@link #copy()}. It does not check the comparisons that Java branched
 * on, and does not run print operations.
 */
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

    /** Prepares all entries of the tape's Jacobian that may be nonzero, with {@link Method#AUTOMATIC}. */
    public static SparseJacobian of(Tape tape) {
        return of(Sparsity.of(tape), Method.AUTOMATIC);
    }

    /** Prepares the entries of {@link Sparsity#jacobian()}, for the chosen inputs and outputs, with a given method. */
    public static SparseJacobian of(Sparsity sparsity, Method method) {
        return new SparseJacobian(sparsity, method, null);
    }

    /**
     * Prepares only the given entries of the Jacobian, which become the {@link #pattern()}. Any that are not in
     * {@link Sparsity#jacobian()} evaluate to 0.
     *
     * @throws IllegalArgumentException if the pattern does not have a row for each output and a column for each input
     */
    public static SparseJacobian of(Sparsity sparsity, Method method, SparsityPattern entries) {
        return new SparseJacobian(sparsity, method, entries);
    }

    /**
     * Returns a copy for another thread, which shares this object's preparation and has its own work space. It starts
     * with the current dynamic parameters, and changes them independently.
     */
    public SparseJacobian copy() {
        return new SparseJacobian(this);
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
     * Returns the Jacobian at x as a new matrix.
     *
     * @throws IllegalArgumentException if x does not have one entry for each input
     */
    public SparseMatrix evaluate(double[] x) {
        double[] values = new double[pattern().size()];
        evaluate(x, values);
        return SparseMatrix.of(pattern(), values);
    }

    /**
     * Overwrites values with the Jacobian's entries at x. It allocates only when it first needs work space.
     *
     * @param values one number for each entry of {@link #pattern()}, in its order: by row and then by column
     * @throws IllegalArgumentException if an array has the wrong length, or values is the same array as x
     */
    public void evaluate(double[] x, double[] values) {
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
