package io.tapeline.sparse;

import io.tapeline.ad.Tape;
import io.tapeline.ad.access.Tapes;
import io.tapeline.ad.graph.ActivityAnalysis;
import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.graph.Sizes;
import io.tapeline.ad.transform.Derivatives;
import io.tapeline.sparse.matrix.Csr;
import io.tapeline.sparse.pattern.HessianPatterns;
import io.tapeline.sparse.pattern.JacobianPatterns;
import java.util.Arrays;

/**
 * Finds the sparsity patterns of a tape's Jacobian and Hessian. A pattern holds at every point and for all dynamic
 * parameters, so it covers both branches of a conditional such as {@code ifLess}. Of a Java branch, it covers only the
 * side that was recorded.
 *
 * <pre>{@code
 * Tape f = Tape.record(new double[3], x -> new Ad[] {x[0].times(x[1]), AdMath.exp(x[2])});
 * SparsityPattern jacobian = Sparsity.of(f).jacobian(); // (0,0) (0,1) (1,2)
 * SparsityPattern hessian = Sparsity.of(f).withOutputs(0).hessian(); // (0,1) (1,0)
 * }</pre>
 *
 * <p>It is immutable and can be shared by threads: each {@code with} method returns a copy. Patterns are not cached, so
 * each call computes its pattern again.
 */
public final class Sparsity {
    /** Up to this width, a union of bits costs no more than one of short lists. */
    private static final int MAX_AUTOMATIC_BITS = 512;

    /** The direction in which a pattern is propagated through the tape. */
    public enum Sweep {
        /** Sweeps forward for a Jacobian with fewer inputs than outputs, and otherwise in reverse. */
        AUTOMATIC,
        /** Propagates sets forward from the inputs. */
        FORWARD,
        /** Propagates sets backward from the outputs. */
        REVERSE,
        /**
         * Searches back from each output, and stores no sets. For a Hessian it searches a gradient tape, which may give
         * more entries through atomic functions.
         */
        SUBGRAPH
    }

    /** How a sweep stores its sets of indices. This affects time and memory, but not the pattern. */
    public enum Storage {
        /** Uses bits for sets of up to 512 possible members, and otherwise indices. */
        AUTOMATIC,
        /** Stores one bit for each possible member, which suits narrow or full sets. */
        BITS,
        /** Stores a list of the members, which suits wide and sparse sets. */
        INDICES
    }

    final Tape tape;
    private final boolean[] outputs;
    private final Graph graph;
    private final boolean[] inputs;
    private final Sweep sweep;
    private final Storage storage;

    private Sparsity(Tape tape, boolean[] inputs, boolean[] outputs, Sweep sweep, Storage storage) {
        this.tape = tape;
        this.inputs = inputs;
        this.outputs = outputs;
        this.sweep = sweep;
        this.storage = storage;
        graph = Tapes.graph(tape);
    }

    /** Creates an analysis of all inputs and outputs of a tape, with the sweep and storage chosen automatically. */
    public static Sparsity of(Tape tape) {
        return new Sparsity(tape, all(tape.inputCount()), all(tape.outputCount()), Sweep.AUTOMATIC, Storage.AUTOMATIC);
    }

    /**
     * Returns a copy whose patterns have entries only for the chosen inputs. This replaces any earlier choice. The
     * patterns keep their dimensions and numbering.
     *
     * @throws IllegalArgumentException if an index is not from 0 to the number of inputs minus 1
     */
    public Sparsity withInputs(int... chosen) {
        return new Sparsity(tape, marked("input", chosen, inputs.length), outputs, sweep, storage);
    }

    /**
     * Returns a copy whose patterns cover only the chosen outputs. This replaces any earlier choice. The patterns keep
     * their dimensions and numbering.
     *
     * @throws IllegalArgumentException if an index is not from 0 to the number of outputs minus 1
     */
    public Sparsity withOutputs(int... chosen) {
        return new Sparsity(tape, inputs, marked("output", chosen, outputs.length), sweep, storage);
    }

    /**
     * Returns a copy that propagates patterns in the given direction. The default is {@link Sweep#AUTOMATIC}. It has no
     * effect on {@link #jacobianTimes} and {@link #timesJacobian}.
     */
    public Sparsity withSweep(Sweep chosen) {
        return new Sparsity(tape, inputs, outputs, chosen, storage);
    }

    /** Returns a copy that stores its sets in the given way. The default is {@link Storage#AUTOMATIC}. */
    public Sparsity withStorage(Storage chosen) {
        return new Sparsity(tape, inputs, outputs, sweep, chosen);
    }

    /** Computes the pattern of the Jacobian, with a row for each output and a column for each input. */
    public SparsityPattern jacobian() {
        return firstOrder(slopes());
    }

    /**
     * Computes which inputs the value of each output depends on, with a row for each output and a column for each
     * input. Unlike the Jacobian's pattern, this includes dependence through conditions, signs and vector indices.
     */
    public SparsityPattern dependencies() {
        return firstOrder(new JacobianPatterns(graph, ActivityAnalysis.ofValues(graph), this::usesBits));
    }

    /**
     * Computes the pattern of the product J R of the Jacobian and a seed matrix, by a forward sweep. The result has a
     * row for each output, and as many columns as R.
     *
     * @throws IllegalArgumentException if the seed does not have a row for each input
     */
    public SparsityPattern jacobianTimes(SparsityPattern seed) {
        Sizes.require("a column of the seed", seed.rowCount(), inputs.length, "tape", "inputs");
        return new SparsityPattern(
                slopes().forward(seed.csr.filtered((i, j) -> inputs[i])).filtered((i, j) -> outputs[i]));
    }

    /**
     * Computes the pattern of the product S J of a seed matrix and the Jacobian, by a reverse sweep. The result has as
     * many rows as S, and a column for each input.
     *
     * @throws IllegalArgumentException if the seed does not have a column for each output
     */
    public SparsityPattern timesJacobian(SparsityPattern seed) {
        Sizes.require("a row of the seed", seed.columnCount(), outputs.length, "tape", "outputs");
        return new SparsityPattern(
                slopes().reverse(seed.csr.filtered((i, j) -> outputs[j])).filtered((i, j) -> inputs[j]));
    }

    /**
     * Computes the pattern of the Hessian of any weighted sum of the chosen outputs. It has a row and a column for each
     * input, and includes both triangles.
     */
    public SparsityPattern hessian() {
        Csr pattern;
        if (sweep == Sweep.SUBGRAPH) {
            Graph gradient = weightedGradient();
            pattern = new JacobianPatterns(gradient, new ActivityAnalysis(gradient, inputs.length), this::usesBits)
                    .bySubgraph(inputs);
            pattern = pattern.filtered((i, j) -> inputs[j]).symmetric();
        } else {
            HessianPatterns patterns = new HessianPatterns(graph, inputs, outputs, usesBits(inputs.length));
            pattern = sweep == Sweep.FORWARD ? patterns.forward() : patterns.reverse();
        }
        return new SparsityPattern(pattern.filtered((i, j) -> inputs[i]));
    }

    /** The gradient of the weighted sum of the chosen outputs. The weights follow the dynamic parameters. */
    Graph weightedGradient() {
        Derivatives derivatives = new Derivatives(graph, outputs.length, op -> false);
        return derivatives.graphOf(derivatives.gradient(derivatives.weightedSum(i -> outputs[i]), inputs.length));
    }

    private JacobianPatterns slopes() {
        return new JacobianPatterns(graph, new ActivityAnalysis(graph, inputs.length), this::usesBits);
    }

    private SparsityPattern firstOrder(JacobianPatterns patterns) {
        boolean forward = sweep == Sweep.FORWARD || (sweep == Sweep.AUTOMATIC && inputs.length < outputs.length);
        Csr pattern = sweep == Sweep.SUBGRAPH
                ? patterns.bySubgraph(outputs)
                : forward ? patterns.forward(Csr.diagonal(inputs)) : patterns.reverse(Csr.diagonal(outputs));
        return new SparsityPattern(pattern.filtered((i, j) -> outputs[i] && inputs[j]));
    }

    private boolean usesBits(int width) {
        return storage == Storage.BITS || (storage == Storage.AUTOMATIC && width <= MAX_AUTOMATIC_BITS);
    }

    private static boolean[] all(int count) {
        boolean[] marks = new boolean[count];
        Arrays.fill(marks, true);
        return marks;
    }

    private static boolean[] marked(String what, int[] chosen, int count) {
        boolean[] marks = new boolean[count];
        for (int index : chosen) {
            if (index < 0 || index >= count) {
                throw new IllegalArgumentException("there is no " + what + " " + index + " in a tape with " + count);
            }
            marks[index] = true;
        }
        return marks;
    }
}
