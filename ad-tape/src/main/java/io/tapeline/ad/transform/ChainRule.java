package io.tapeline.ad.transform;

import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.op.Op;
import io.tapeline.ad.op.RuleArithmetic;

/**
 * Carries a symbolic derivative along the edges of a graph, in either direction.
 *
 * <p>What it carries is a <i>flow</i>: a value and a gate, packed in a long. The gate is 0 at run time when the flow
 * comes only from branches not taken or outputs of weight 0. Its zero then absorbs an infinite or NaN slope. A zero
 * that was merely computed does not, so that a derivative which the chain rule cannot give shows as NaN, never as 0.
 */
final class ChainRule {
    /** No flow at all: a structural zero. */
    static final long NONE = Long.MIN_VALUE;

    private final Graph graph;
    private final RuleArithmetic t;
    private final int open;
    private final int zero;

    ChainRule(Graph graph, RuleArithmetic terms) {
        this.graph = graph;
        t = terms;
        open = t.one();
        zero = t.constant(0);
    }

    static int value(long flow) {
        return (int) (flow >> 32);
    }

    /** No flow, as one that can be stored. */
    long orClosed(long flow) {
        return flow == NONE ? flow(zero, zero) : flow;
    }

    long seed() {
        return flow(t.one(), open);
    }

    /** The flow as the one number that a loop takes. */
    int marked(long flow) {
        return flow == NONE ? t.constant(-0.0) : t.apply(Op.MARK_ABSENT, value(flow), gate(flow));
    }

    long unmarked(int ref) {
        return flow(ref, t.apply(Op.IS_PRESENT, ref));
    }

    long sum(long a, long b) {
        if (a == NONE || b == NONE) {
            return a == NONE ? b : a;
        }
        return flow(t.add(value(a), value(b)), either(gate(a), gate(b)));
    }

    /** The flow times the node's partial by one operand, apart from the {@link #timesCommonFactor common factor}. */
    long across(int node, int operand, long flow) {
        Op op = graph.op(node);
        if (op == Op.SELECT) {
            int control = graph.operand(node, 2);
            return flow(chosen(value(flow), operand, control), chosen(gate(flow), operand, control));
        }
        return op == Op.GATED_MUL
                ? timesWithin(node, flow, graph.operand(node, 1 - operand))
                : times(flow, op.partial(t, operand, graph.first[node], graph.second[node], node));
    }

    long timesCommonFactor(int node, long flow) {
        Op op = graph.op(node);
        return flow == NONE || !op.hasCommonFactor()
                ? flow
                : times(flow, op.commonFactor(t, graph.first[node], graph.second[node], node));
    }

    /** A product in the derivative of a node. If that is a gated product, its control closes the gate too. */
    long timesWithin(int node, long flow, int factor) {
        boolean gated = graph.op(node) == Op.GATED_MUL;
        return times(gated ? flow(value(flow), both(gate(flow), graph.operand(node, 2))) : flow, factor);
    }

    long times(long flow, int slope) {
        return flow(t.apply(Op.GATED_MUL, value(flow), slope, gate(flow)), gate(flow));
    }

    /** A value that a user's rule made of gated weights. Behind a closed gate, its NaN becomes 0. */
    long masked(int value, int gate) {
        int kept = t.select(gate, open, t.apply(Op.EQUAL, value, value));
        return flow(t.apply(Op.GATED_MUL, value, kept, gate), gate);
    }

    private int chosen(int ref, int operand, int control) {
        return operand == 0 ? t.apply(Op.SELECT, ref, zero, control) : t.apply(Op.SELECT, zero, ref, control);
    }

    int either(int a, int b) {
        return a == open || b == open ? open : a == b ? a : t.apply(Op.EITHER, a, b);
    }

    private int both(int a, int b) {
        return a == open || a == b ? b : t.apply(Op.SELECT, b, zero, a);
    }

    static int gate(long flow) {
        return (int) flow;
    }

    static long flow(int value, int gate) {
        return (long) value << 32 | (gate & 0xFFFFFFFFL);
    }
}
