package io.tapeline.nlp.model;

import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.graph.IntList;
import io.tapeline.ad.graph.Simplifier;
import io.tapeline.ad.op.Op;
import java.nio.IntBuffer;

/** The terms of one shape, as they are found. */
final class TermGroup {
    final int[] shape;
    final TermList terms = new TermList();

    // Those of each term in turn.
    final IntList variables = new IntList();
    final IntList data = new IntList();

    TermGroup(int[] shape) {
        this.shape = shape;
    }

    void add(int output, int node, double factor, TermReader read) {
        terms.add(output, node, factor);
        for (int k = 0; k < read.variables.size(); k++) {
            variables.add(read.variables.get(k));
        }
        for (int k = 0; k < read.data.size(); k++) {
            data.add(read.data.get(k));
        }
    }

    /** One term as a graph, whose inputs are its variables and whose dynamic parameters are its data. */
    Graph function() {
        int variableCount = variables.size() / terms.size();
        Simplifier builder = new Simplifier(variableCount, data.size() / terms.size(), shape.length);
        IntList values = new IntList();
        int variable = 0;
        int datum = variableCount;
        for (IntBuffer in = IntBuffer.wrap(shape); in.hasRemaining(); ) {
            int code = in.get();
            if (code == TermReader.VARIABLE) {
                values.add(variable++);
            } else if (code == TermReader.DATUM) {
                values.add(datum++);
            } else if (code == TermReader.LITERAL) {
                long bits = (long) in.get() << Integer.SIZE | Integer.toUnsignedLong(in.get());
                values.add(builder.constant(Double.longBitsToDouble(bits)));
            } else {
                values.add(
                        apply(builder, Op.of(code), values.get(in.get()), values.get(in.get()), values.get(in.get())));
            }
        }
        return builder.build(values.removeLast());
    }

    private static int apply(Simplifier builder, Op op, int x, int y, int control) {
        return op.shape() == Op.Shape.CONTROLLED ? builder.apply(op, x, y, control) : builder.apply(op, x, y);
    }
}
