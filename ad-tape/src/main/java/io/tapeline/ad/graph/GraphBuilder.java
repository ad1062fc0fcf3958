package io.tapeline.ad.graph;

import io.tapeline.ad.op.Op;
import io.tapeline.ad.op.Terms;
import java.util.Arrays;

/** Appends nodes to a graph exactly as they are given. */
public class GraphBuilder implements Terms {
    /** Half of what an array holds, leaving room to index nodes and constants together. */
    private static final int MAX_LENGTH = 1 << 30;

    private static final int RECENT_CONSTANTS = 64;

    final int inputCount;
    final int parameterCount;
    byte[] codes;
    int[] first;
    int[] second;
    int[] pool = new int[0];
    double[] constants = new double[8];
    int constantCount;
    int size;

    private int poolSize;
    private final int[] recentConstants = new int[RECENT_CONSTANTS];

    /** Starts with the leaves, and room for the expected number of operations. */
    public GraphBuilder(int inputCount, int parameterCount, int expectedOperations) {
        this.inputCount = inputCount;
        this.parameterCount = parameterCount;
        size = inputCount + parameterCount;
        codes = new byte[size + expectedOperations];
        first = new int[codes.length];
        second = new int[codes.length];
        Arrays.fill(codes, 0, inputCount, Op.INPUT.code());
        Arrays.fill(codes, inputCount, size, Op.PARAMETER.code());
    }

    /** Shares a constant with a recent equal one, which catches most repeats at almost no cost. */
    @Override
    public int constant(double value) {
        long bits = Double.doubleToRawLongBits(value);
        int slot = (int) ((bits * 0x9E3779B97F4A7C15L) >>> 58);
        int ref = recentConstants[slot];
        if (ref == 0 || Double.doubleToRawLongBits(constants[~ref]) != bits) {
            ref = appendConstant(value);
            recentConstants[slot] = ref;
        }
        return ref;
    }

    @Override
    public int apply(Op op, int x, int y) {
        return append(op, x, y);
    }

    @Override
    public int apply(Op op, int x, int y, int control) {
        return appendPooled(op, 0, x, y, control);
    }

    /** The graph so far. It shares this builder's arrays, which later nodes only extend. */
    public final Graph view(int... outputs) {
        return new Graph(this, outputs);
    }

    /** The finished graph, holding no spare room. */
    public final Graph build(int... outputs) {
        if (codes.length > size) {
            resize(size);
        }
        pool = Arrays.copyOf(pool, poolSize);
        constants = Arrays.copyOf(constants, constantCount);
        return view(outputs);
    }

    public final int size() {
        return size;
    }

    final int appendConstant(double value) {
        if (constantCount == constants.length) {
            constants = Arrays.copyOf(constants, grown(constantCount));
        }
        constants[constantCount] = value;
        return ~constantCount++;
    }

    final int append(Op op, int x, int y) {
        int node = size;
        if (node == codes.length) {
            resize(grown(node));
        }
        codes[node] = op.code();
        first[node] = x;
        second[node] = y;
        size = node + 1;
        return node;
    }

    final int appendPooled(Op op, int immediate, int... operands) {
        int start = poolSize;
        poolSize += 1 + operands.length;
        if (poolSize > pool.length) {
            pool = Arrays.copyOf(pool, grown(poolSize));
        }
        pool[start] = operands.length;
        System.arraycopy(operands, 0, pool, start + 1, operands.length);
        return append(op, start, immediate);
    }

    private void resize(int capacity) {
        codes = Arrays.copyOf(codes, capacity);
        first = Arrays.copyOf(first, capacity);
        second = Arrays.copyOf(second, capacity);
    }

    private static int grown(int length) {
        if (length >= MAX_LENGTH) {
            throw new IllegalStateException("a tape holds at most " + MAX_LENGTH + " operations");
        }
        return (int) Math.min(MAX_LENGTH, 2L * length + 16);
    }
}
