package io.tapeline.ad.graph;

import io.tapeline.ad.op.Op;
import io.tapeline.ad.op.RuleArithmetic;
import java.io.Serializable;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Appends nodes to a graph exactly as they are given. */
public class GraphBuilder implements RuleArithmetic {
    /** Half of what an array holds, leaving room to index nodes and constants together. */
    private static final int MAX_LENGTH = 1 << 30;

    private static final int RECENT_CONSTANTS = 64;

    final int inputCount;
    final int parameterCount;
    final EnumSet<Op> pooledOps = EnumSet.noneOf(Op.class);
    byte[] codes;
    int[] first;
    int[] second;
    int[] pool = new int[0];
    double[] constants = new double[8];
    Serializable[] attachments = new Serializable[0];

    @Nullable
    String @Nullable [] sources;

    int constantCount;
    int size;

    private final int[] recentConstants = new int[RECENT_CONSTANTS];
    private final Map<Serializable, Integer> attachmentIndex = new HashMap<>();
    private final Kinds kinds = new Kinds();
    private int poolSize;
    private int attachmentCount;
    private @Nullable String source;

    /** Starts with the leaves, and room for the expected number of operations. */
    public GraphBuilder(int inputCount, int parameterCount, int expectedOperations) {
        this(inputCount, parameterCount, NodeArrays.ofLength(inputCount + parameterCount + expectedOperations));
    }

    /** Writes into arrays that have room for the leaves. */
    GraphBuilder(int inputCount, int parameterCount, NodeArrays arrays) {
        this.inputCount = inputCount;
        this.parameterCount = parameterCount;
        size = inputCount + parameterCount;
        codes = arrays.codes();
        first = arrays.first();
        second = arrays.second();
        Arrays.fill(codes, 0, inputCount, Op.INPUT.code());
        Arrays.fill(codes, inputCount, size, Op.PARAMETER.code());
    }

    /** Continues a graph. Its arrays are taken as full, so they are copied before anything is added. */
    GraphBuilder(Graph graph) {
        inputCount = graph.inputCount();
        parameterCount = graph.parameterCount();
        size = graph.size();
        codes = graph.codes;
        first = graph.first;
        second = graph.second;
        sources = graph.sources;
        if (codes.length > size) {
            resize(size);
        }
        pool = graph.pool;
        poolSize = pool.length;
        constantCount = graph.base();
        constants = Arrays.copyOf(graph.constants, constantCount);
        attachments = graph.attachments;
        attachmentCount = attachments.length;
        pooledOps.addAll(graph.pooledOps);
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

    @Override
    public final boolean mayBe(int condition, boolean outcome) {
        return condition >= 0 || (constantAt(condition) != 0) == outcome;
    }

    /** Each sign is 1 or -1, and the first is 1. */
    public int sum(int[] terms, int[] signs) {
        int node = appendPooled(Op.SUM, poolSize + 1 + terms.length, terms);
        addToPool(signs);
        return node;
    }

    public final int vector(int length, int... elements) {
        return appendPooled(Op.VECTOR, length, elements);
    }

    public final int store(int vector, int value, int at) {
        return appendPooled(Op.STORE, 0, vector, value, at);
    }

    public int load(int vector, int at) {
        return appendPooled(Op.LOAD, 0, vector, at);
    }

    public final int print(PrintText caption, int guard, int value) {
        return appendPooled(Op.PRINT, attach(caption), guard, value);
    }

    /** Returns the refs of the results. */
    public int[] call(CallSite site, int[] arguments) {
        int call = appendPooled(Op.CALL, attach(bound(site, arguments)), arguments);
        int[] results = new int[site.resultCount()];
        Arrays.setAll(results, i -> append(Op.RESULT, call, i));
        return results;
    }

    /** Starts a run of nodes that can be skipped. */
    public final int skip(Op op, int control) {
        return appendPooled(op, 0, control);
    }

    public final void endSkip(int skip) {
        second[skip] = size;
    }

    /** Names the line of the user's source that the next nodes come from. */
    public final void setSource(@Nullable String line) {
        if (line != null && sources == null) {
            sources = new String[codes.length];
        }
        source = line;
    }

    public final byte kind(int ref) {
        return kinds.of(view(), ref);
    }

    public final double constantAt(int ref) {
        return constants[~ref];
    }

    /** The graph so far. It shares this builder's arrays, which later nodes only extend. */
    public final Graph view(int... outputs) {
        return new Graph(this, outputs);
    }

    /** The finished graph, holding little spare room. */
    public final Graph build(int... outputs) {
        if (codes.length > size + size / 8) {
            resize(size);
        }
        pool = poolSize == pool.length ? pool : Arrays.copyOf(pool, poolSize);
        constants = constantCount == constants.length ? constants : Arrays.copyOf(constants, constantCount);
        return view(outputs);
    }

    public final int size() {
        return size;
    }

    /** The graph's own site for a function on these arguments. */
    final CallSite bound(CallSite site, int[] arguments) {
        Graph graph = view();
        byte[] argumentKinds = new byte[arguments.length];
        for (int j = 0; j < arguments.length; j++) {
            argumentKinds[j] = kinds.of(graph, arguments[j]);
        }
        int index = attach(site.with(argumentKinds));
        return (CallSite) attachments[index];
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
        if (sources != null) {
            sources[node] = source;
        }
        size = node + 1;
        return node;
    }

    final int appendPooled(Op op, int immediate, int... operands) {
        int start = poolSize;
        addToPool(operands.length);
        addToPool(operands);
        pooledOps.add(op);
        return append(op, start, immediate);
    }

    private void addToPool(int... entries) {
        if (poolSize + entries.length > pool.length) {
            pool = Arrays.copyOf(pool, grown(poolSize + entries.length));
        }
        System.arraycopy(entries, 0, pool, poolSize, entries.length);
        poolSize += entries.length;
    }

    private int attach(Serializable attachment) {
        return attachmentIndex.computeIfAbsent(attachment, added -> {
            if (attachmentCount == attachments.length) {
                attachments = Arrays.copyOf(attachments, grown(attachmentCount));
            }
            attachments[attachmentCount] = added;
            return attachmentCount++;
        });
    }

    final void resize(int capacity) {
        codes = Arrays.copyOf(codes, capacity);
        first = Arrays.copyOf(first, capacity);
        second = Arrays.copyOf(second, capacity);
        sources = sources == null ? null : Arrays.copyOf(sources, capacity);
    }

    private static int grown(int length) {
        if (length >= MAX_LENGTH) {
            throw new IllegalStateException("a tape holds at most " + MAX_LENGTH + " operations");
        }
        return (int) Math.min(MAX_LENGTH, 2L * length + 16);
    }
}
