package io.tapeline.ad.graph;

import io.tapeline.ad.op.Op;
import java.nio.IntBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/**
 * A builder that folds constants, applies identities and shares equal nodes. Every identity keeps the value to the last
 * bit, for infinities and signed zeros too. That rules out x·0 = 0, x + 0 = x and x − x = 0.
 */
public class Simplifier extends GraphBuilder {
    private static final int NONE = Integer.MIN_VALUE;

    private final NodeIndex index = new NodeIndex(this);
    private final ConstantIndex constantIndex = new ConstantIndex(this);
    private final Map<Call, int[]> calls = new HashMap<>();

    private record Call(CallSite site, IntBuffer arguments) {}

    public Simplifier(int inputCount, int parameterCount, int expectedOperations) {
        super(inputCount, parameterCount, expectedOperations);
    }

    private Simplifier(Graph graph) {
        super(graph);
    }

    /** Starts from the nodes and constants of a graph, which keep their refs. Later nodes do not share them. */
    public static Simplifier extending(Graph graph) {
        return new Simplifier(graph);
    }

    @Override
    public int constant(double value) {
        return constantIndex.refOf(value);
    }

    @Override
    public int apply(Op op, int x, int y) {
        if (op.hasEffect()) {
            return append(op, x, y);
        }
        if (x < 0 && y < 0) {
            return constant(op.value(constants[~x], constants[~y]));
        }
        if (op.isCommutative() && x < y) {
            return apply(op, y, x); // so a constant is always the second operand
        }
        int simpler = identity(op, x, y);
        if (simpler != NONE) {
            return simpler;
        }
        int found = index.find(op, x, y, y);
        return found >= 0 ? found : index.add(append(op, x, y));
    }

    @Override
    public int apply(Op op, int x, int y, int control) {
        if (x < 0 && y < 0 && control < 0) {
            return constant(op.value(constants[~x], constants[~y], constants[~control]));
        }
        if (op == Op.SELECT && (control < 0 || x == y)) {
            return x == y || constants[~control] != 0 ? x : y;
        }
        if (op == Op.GATED_MUL) {
            if ((control < 0 && constants[~control] != 0) || isPlainFactor(x) || isPlainFactor(y)) {
                return mul(x, y);
            }
        }
        int found = index.find(op, x, y, control);
        return found >= 0 ? found : index.add(appendPooled(op, 0, x, y, control));
    }

    /** Takes the sum apart, so that its steps can be shared, differentiated and compiled like any others. */
    @Override
    public int sum(int[] terms, int[] signs) {
        int sum = terms[0];
        for (int i = 1; i < terms.length; i++) {
            sum = signs[i] > 0 ? add(sum, terms[i]) : sub(sum, terms[i]);
        }
        return sum;
    }

    @Override
    public int load(int vector, int at) {
        int found = index.find(Op.LOAD, vector, at, at);
        return found >= 0 ? found : index.add(super.load(vector, at));
    }

    @Override
    public int[] call(CallSite site, int[] arguments) {
        if (Arrays.stream(arguments).allMatch(ref -> ref < 0)) {
            double[] x =
                    Arrays.stream(arguments).mapToDouble(ref -> constants[~ref]).toArray();
            double[] y = new double[site.resultCount()];
            bound(site, arguments).open().value(x, y);
            return Arrays.stream(y).mapToInt(this::constant).toArray();
        }
        Call call = new Call(bound(site, arguments), IntBuffer.wrap(arguments.clone()));
        return calls.computeIfAbsent(call, unused -> super.call(site, arguments))
                .clone();
    }

    private int identity(Op op, int x, int y) {
        return switch (op) {
            case NEG -> isNegation(x) ? first[x] : NONE;
            case ADD -> addition(x, y);
            case SUB -> is(y, 0.0) ? x : isNegation(y) ? add(x, first[y]) : NONE;
            case MUL -> product(x, y);
            case DIV -> isPowerOfTwo(y) ? scale(1 / constants[~y], x) : NONE;
            case POW -> is(y, 1) ? x : is(y, 2) ? mul(x, x) : is(y, 0) ? one() : NONE;
            default -> NONE;
        };
    }

    private int addition(int x, int y) {
        if (is(y, -0.0)) {
            return x;
        }
        if (isNegation(y)) {
            return sub(x, first[y]);
        }
        return isNegation(x) ? sub(y, first[x]) : NONE;
    }

    /** Signs move outward, where a later sum absorbs them. */
    private int product(int x, int y) {
        if (is(y, 1)) {
            return x;
        }
        if (is(y, -1)) {
            return neg(x);
        }
        if (isNegation(x)) {
            return y < 0 ? scale(-constants[~y], first[x]) : neg(mul(first[x], y));
        }
        return isNegation(y) ? neg(mul(x, first[y])) : NONE;
    }

    private boolean is(int ref, double value) {
        return ref < 0 && Double.compare(constants[~ref], value) == 0;
    }

    private boolean isNegation(int ref) {
        return ref >= 0 && codes[ref] == Op.NEG.code();
    }

    /** A constant that neither absorbs nor needs absorbing. */
    private boolean isPlainFactor(int ref) {
        return ref < 0 && constants[~ref] != 0 && Double.isFinite(constants[~ref]);
    }

    private boolean isPowerOfTwo(int ref) {
        if (ref >= 0) {
            return false;
        }
        int exponent = Math.getExponent(constants[~ref]);
        return Math.abs(exponent) < Double.MAX_EXPONENT && Math.abs(constants[~ref]) == Math.scalb(1.0, exponent);
    }
}
