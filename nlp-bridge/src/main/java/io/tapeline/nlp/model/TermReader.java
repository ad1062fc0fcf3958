package io.tapeline.nlp.model;

import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.graph.IntList;
import io.tapeline.ad.op.Op;
import java.nio.IntBuffer;

/**
 * Reads a small term of a graph as its shape, and the variables and data that it applies that shape to.
 *
 * <p>A shape lists values, operands first. A value is one of the codes below, or an operator's code followed by the
 * places of its operands in the list.
 */
final class TermReader {
    /** The term's next variable. */
    static final int VARIABLE = -1;

    /** Its next constant or dynamic parameter. */
    static final int DATUM = -2;

    /** A constant that belongs to the shape, as an exponent does. The two halves of its bits follow. */
    static final int LITERAL = -3;

    private static final int MAX_VALUES = 600;
    private static final int FAILED = -1;

    final IntList variables = new IntList();

    /** By their refs. */
    final IntList data = new IntList();

    private final Graph graph;
    private final IntBuffer shape = IntBuffer.allocate(4 * MAX_VALUES);

    /** By node: its place in the shape, if {@link #refs} has the node at that place. */
    private final int[] places;

    private final int[] refs = new int[MAX_VALUES];
    private int count;
    private int entered;
    private long visits;

    TermReader(Graph graph) {
        this.graph = graph;
        places = new int[graph.size()];
    }

    /** Returns false if the term is too large, or has operations that are not plain functions. */
    boolean read(int node) {
        shape.clear();
        variables.clear();
        data.clear();
        count = 0;
        entered = 0;
        boolean read = visit(node, true) != FAILED;
        shape.flip();
        visits += entered;
        return read;
    }

    /** Valid until the next term is read. */
    IntBuffer shape() {
        return shape;
    }

    long visits() {
        return visits;
    }

    private int visit(int ref, boolean inArithmetic) {
        if (ref >= 0 && places[ref] < count && refs[places[ref]] == ref) {
            return places[ref];
        }
        if (++entered > MAX_VALUES) {
            return FAILED;
        }
        if (ref < 0 && !inArithmetic) {
            long bits = Double.doubleToRawLongBits(graph.constant(ref));
            shape.put(LITERAL).put((int) (bits >>> Integer.SIZE)).put((int) bits);
        } else if (ref < graph.leafCount()) {
            boolean variable = ref >= 0 && ref < graph.inputCount();
            shape.put(variable ? VARIABLE : DATUM);
            (variable ? variables : data).add(ref);
        } else if (!visitOperation(ref)) {
            return FAILED;
        }
        if (ref >= 0) {
            places[ref] = count;
        }
        refs[count] = ref;
        return count++;
    }

    private boolean visitOperation(int node) {
        Op op = graph.op(node);
        if (!op.isPure() || op == Op.SUM) {
            return false;
        }
        boolean arithmetic = op == Op.ADD || op == Op.SUB || op == Op.MUL || op == Op.DIV;
        int operands = graph.operandCount(node);
        int x = visit(graph.operand(node, 0), arithmetic);
        int y = x == FAILED || operands == 1 ? x : visit(graph.operand(node, 1), arithmetic);
        int control = y == FAILED || operands < 3 ? y : visit(graph.operand(node, 2), false);
        if (control != FAILED) {
            shape.put(op.code()).put(x).put(y).put(control);
        }
        return control != FAILED;
    }
}
