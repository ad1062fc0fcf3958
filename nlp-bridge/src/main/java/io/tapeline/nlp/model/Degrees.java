package io.tapeline.nlp.model;

import io.tapeline.ad.graph.Graph;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;

/** Each output's degree as a polynomial in the inputs, as far as the operations show it. */
final class Degrees {
    static final int LINEAR = 1;
    static final int QUADRATIC = 2;
    private static final int HIGHER = 3;

    private Degrees() {}

    static int[] ofOutputs(Graph graph) {
        byte[] degrees = new byte[graph.size()];
        Arrays.fill(degrees, 0, graph.inputCount(), (byte) LINEAR);
        IntUnaryOperator of = ref -> ref < 0 ? 0 : degrees[ref];
        for (int node = graph.leafCount(); node < graph.size(); node++) {
            int highest = 0;
            for (int i = graph.operandCount(node) - 1; i >= 0; i--) {
                highest = Math.max(highest, of.applyAsInt(graph.operand(node, i)));
            }
            int degree = switch (graph.op(node)) {
                case ADD, SUB, NEG, SUM -> highest;
                case MUL -> of.applyAsInt(graph.first[node]) + of.applyAsInt(graph.second[node]);
                case DIV -> of.applyAsInt(graph.second[node]) == 0 ? highest : HIGHER;
                default -> highest == 0 ? 0 : HIGHER;
            };
            degrees[node] = (byte) Math.min(HIGHER, degree);
        }
        return Arrays.stream(graph.outputs()).map(of).toArray();
    }
}
