package io.tapeline.ad.graph;

import io.tapeline.ad.op.Op;
import java.io.Serializable;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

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
    final double[] constants;
    final Serializable[] attachments;
    final @Nullable String @Nullable [] sources;
    final EnumSet<Op> pooledOps;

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
        attachments = source.attachments;
        sources = source.sources;
        pooledOps = source.pooledOps.clone();
        constantCount = source.constantCount;
        size = source.size;
        inputCount = source.inputCount;
        parameterCount = source.parameterCount;
        this.outputs = outputs.clone();
    }

    public Graph withOutputs(int[] refs) {
        return new GraphBuilder(this).build(refs);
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

    /** The operands of a call's result are the arguments that it needs. */
    public int operandCount(int node) {
        return switch (op(node).shape()) {
            case LEAF -> 0;
            case UNARY -> 1;
            case BINARY -> 2;
            case CONTROLLED, POOLED -> pool[first[node]];
            case RESULT -> site(first[node]).pattern().needs(second[node]).length;
        };
    }

    public int operand(int node, int index) {
        return switch (op(node).shape()) {
            case LEAF, UNARY, BINARY -> index == 0 ? first[node] : second[node];
            case CONTROLLED, POOLED -> pool[first[node] + 1 + index];
            case RESULT -> operand(first[node], site(first[node]).pattern().needs(second[node])[index]);
        };
    }

    public int[] operands(int node) {
        int[] refs = new int[operandCount(node)];
        Arrays.setAll(refs, i -> operand(node, i));
        return refs;
    }

    /** How many of the operands, from the first, pass on a derivative. */
    public int slopeCount(int node) {
        Op op = op(node);
        return op == Op.RESULT
                ? site(first[node]).pattern().slopes(second[node]).length
                : op.slopeCount(operandCount(node));
    }

    /** 1 or -1 for a term of a sum. The signs follow the terms in the pool, and the first is 1. */
    public int sign(int sum, int term) {
        return pool[second[sum] + term];
    }

    public CallSite site(int call) {
        return (CallSite) attachments[second[call]];
    }

    public PrintText caption(int print) {
        return (PrintText) attachments[second[print]];
    }

    /** The line of the user's source that made a node, if it was traced. */
    public @Nullable String source(int node) {
        return sources == null ? null : sources[node];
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

    /** Whether there is a node with an operator that is neither unary nor binary. */
    public boolean has(Op op) {
        return pooledOps.contains(op);
    }

    /** The loops that the graph calls, each once. */
    public List<LoopCallSite> loops() {
        return Arrays.stream(attachments)
                .filter(LoopCallSite.class::isInstance)
                .map(LoopCallSite.class::cast)
                .toList();
    }

    public boolean isPure() {
        return pooledOps.stream().allMatch(Op::isPure);
    }

    public int[] nodesOf(Op op) {
        byte code = op.code();
        return IntStream.range(0, size).filter(node -> codes[node] == code).toArray();
    }

    /** The memory that the arrays take. */
    public long bytes() {
        int perNode = Byte.BYTES + (sources == null ? 2 : 3) * Integer.BYTES;
        return (long) perNode * size
                + (long) Integer.BYTES * (pool.length + outputs.length)
                + (long) Double.BYTES * constantCount;
    }
}
