package io.tapeline.ad.graph;

import io.tapeline.ad.op.Op;
import java.io.Serializable;
import java.util.stream.IntStream;

/**
 * A function as a list of nodes, each computed once from earlier ones. The inputs come first, then the dynamic
 * parameters. Immutable.
 *
 * <p>A <i>ref</i> names a value: a node by its index, or constant i by {@code ~i}. An array of values keeps ref r at
 * {@code base() + r}, so that a sweep reads nodes and constants alike.
 */
public final class Graph implements Serializable {
    private static final long serialVersionUID = 1;

    // Sweeps read these arrays directly, and never write them. A unary node has its operand in both `first` and
    // `second`. A node with more operands keeps their count and refs in `pool`, from index `first`.
    public final byte[] codes;
    public final int[] first;
    public final int[] second;
    public final int[] pool;

    private final double[] constants;
    private final int constantCount;
    private final int size;
    private final int inputCount;
    private final int parameterCount;
    private final int[] outputs;

    Graph(GraphBuilder source, int[] outputs) {
        codes = source.codes;
        first = source.first;
        second = source.second;
        pool = source.pool;
        constants = source.constants;
        constantCount = source.constantCount;
        size = source.size;
        inputCount = source.inputCount;
        parameterCount = source.parameterCount;
        this.outputs = outputs.clone();
    }

    private Graph(Graph nodes, int[] outputs) {
        codes = nodes.codes;
        first = nodes.first;
        second = nodes.second;
        pool = nodes.pool;
        constants = nodes.constants;
        constantCount = nodes.constantCount;
        size = nodes.size;
        inputCount = nodes.inputCount;
        parameterCount = nodes.parameterCount;
        this.outputs = outputs.clone();
    }

    public Graph withOutputs(int[] refs) {
        return new Graph(this, refs);
    }

    /** The number of nodes, leaves included. */
    public int size() {
        return size;
    }

    public int inputCount() {
        return inputCount;
    }

    public int parameterCount() {
        return parameterCount;
    }

    public int leafCount() {
        return inputCount + parameterCount;
    }

    public int outputCount() {
        return outputs.length;
    }

    public int output(int index) {
        return outputs[index];
    }

    public int[] outputs() {
        return outputs.clone();
    }

    public Op op(int node) {
        return Op.of(codes[node]);
    }

    public int operandCount(int node) {
        return switch (op(node).shape()) {
            case LEAF -> 0;
            case UNARY -> 1;
            case BINARY -> 2;
            default -> pool[first[node]];
        };
    }

    public int operand(int node, int index) {
        return switch (op(node).shape()) {
            case UNARY, BINARY -> index == 0 ? first[node] : second[node];
            default -> pool[first[node] + 1 + index];
        };
    }

    public double constant(int ref) {
        return constants[~ref];
    }

    public int base() {
        return constantCount;
    }

    /** An array for the value of every ref, with the constants filled in. */
    public double[] newValues() {
        double[] values = new double[constantCount + size];
        for (int i = 0; i < constantCount; i++) {
            values[constantCount + ~i] = constants[i];
        }
        return values;
    }

    public int[] nodesOf(Op op) {
        byte code = op.code();
        return IntStream.range(0, size).filter(node -> codes[node] == code).toArray();
    }
}
