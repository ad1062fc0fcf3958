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
 * Finds the sparsity patterns of a tape. A pattern holds at every point and for all dynamic parameters, so it covers
 * both branches of a conditional. Immutable: each {@code with} method returns a copy.
 */
public final class Sparsity {
    /** Up to this width, a union of bits costs no more than one of short lists. */
    private static final int MAX_AUTOMATIC_BITS = 512;

    /** The way through the tape. */
    public enum Sweep {
        /** Picked from the numbers of inputs and outputs. */
        AUTOMATIC,
        /** From the inputs. */
        FORWARD,
        /** From the outputs. */
        REVERSE,
        /** By a search from each output, which stores no sets. A Hessian's outputs are those of the gradient. */
        SUBGRAPH
    }

    /** How a sweep stores its sets. */
    public enum Storage {
        /** Bits for narrow sets, and otherwise indices. */
        AUTOMATIC,
        /** One bit for each possible member. */
        BITS,
        /** A list of the members. */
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

    /** For all inputs and outputs of a tape. */
    public static Sparsity of(Tape tape) {
        return new Sparsity(tape, all(tape.inputCount()), all(tape.outputCount()), Sweep.AUTOMATIC, Storage.AUTOMATIC);
    }

    /** Leaves out the other inputs. Patterns keep their size and numbering. */
    public Sparsity withInputs(int... chosen) {
        return new Sparsity(tape, marked("input", chosen, inputs.length), outputs, sweep, storage);
    }

    /** Leaves out the other outputs. Patterns keep their size and numbering. */
    public Sparsity withOutputs(int... chosen) {
        return new Sparsity(tape, inputs, marked("output", chosen, outputs.length), sweep, storage);
    }

    /** Chooses the way through the tape. */
    public Sparsity withSweep(Sweep chosen) {
        return new Sparsity(tape, inputs, outputs, chosen, storage);
    }

    /** Chooses how sets are stored. */
    public Sparsity withStorage(Storage chosen) {
        return new Sparsity(tape, inputs, outputs, sweep, chosen);
    }

    /** The pattern of the Jacobian J: a row for each output and a column for each input. */
    public SparsityPattern jacobian() {
        return firstOrder(slopes());
    }

    /** Which inputs each output's value depends on. Unlike the Jacobian, this counts conditions, signs and indices. */
    public SparsityPattern dependencies() {
        return firstOrder(new JacobianPatterns(graph, ActivityAnalysis.ofValues(graph), this::usesBits));
    }

    /** The pattern of J R, by a forward sweep. The seed R has a row for each input. */
    public SparsityPattern jacobianTimes(SparsityPattern seed) {
        Sizes.require("a column of the seed", seed.rowCount(), inputs.length, "tape", "inputs");
        return new SparsityPattern(
                slopes().forward(seed.csr.filtered((i, j) -> inputs[i])).filtered((i, j) -> outputs[i]));
    }

    /** The pattern of S J, by a reverse sweep. The seed S has a column for each output. */
    public SparsityPattern timesJacobian(SparsityPattern seed) {
        Sizes.require("a row of the seed", seed.columnCount(), outputs.length, "tape", "outputs");
        return new SparsityPattern(
                slopes().reverse(seed.csr.filtered((i, j) -> outputs[j])).filtered((i, j) -> inputs[j]));
    }

    /** The pattern of the Hessian of any weighted sum of the outputs, with both triangles. */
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
