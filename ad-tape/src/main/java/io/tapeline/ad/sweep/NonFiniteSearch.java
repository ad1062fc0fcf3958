package io.tapeline.ad.sweep;

import io.tapeline.ad.graph.Graph;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;

/** Follows numbers that are not finite back from the outputs, to where they began. */
public final class NonFiniteSearch {
    /** A ref, and the lowest of its Taylor coefficients that is not finite. */
    public record Origin(int ref, int order) {}

    private NonFiniteSearch() {}

    /**
     * The earliest value that spoils the lowest order, up to the given one, in which an output is not finite. The
     * sweeps move along all inputs at once: a zero that arises by cancellation still shows an infinite slope as NaN.
     */
    public static Optional<Origin> find(Graph graph, Sweeps sweeps, int highestOrder) {
        sweeps.point().calls.diagnosing = true;
        try {
            return search(graph, sweeps, highestOrder);
        } finally {
            sweeps.point().calls.diagnosing = false;
        }
    }

    private static Optional<Origin> search(Graph graph, Sweeps sweeps, int highestOrder) {
        double[] direction = new double[graph.inputCount()];
        double[] outputs = new double[graph.outputCount()];
        for (int k = 0; k <= highestOrder; k++) {
            if (k > 0) {
                Arrays.fill(direction, k == 1 ? 1 : 0);
                sweeps.forward(0, k, direction, outputs);
            }
            int order = k;
            int[] spoilt = Arrays.stream(graph.outputs())
                    .filter(ref -> !Double.isFinite(sweeps.coefficient(order, ref)))
                    .toArray();
            if (spoilt.length > 0) {
                int ref = earliest(graph, sweeps, spoilt, k);
                return Optional.of(new Origin(ref, spoiltOrder(sweeps, ref, k)));
            }
        }
        return Optional.empty();
    }

    private static int earliest(Graph graph, Sweeps sweeps, int[] outputs, int order) {
        BitSet reached = new BitSet();
        Arrays.stream(outputs).filter(ref -> ref >= 0).forEach(reached::set);
        for (int node = reached.length() - 1; node >= 0; node = reached.previousSetBit(node - 1)) {
            for (int ref : contributors(graph, sweeps, node)) {
                if (ref >= 0 && spoiltOrder(sweeps, ref, order) >= 0) {
                    reached.set(ref);
                }
            }
        }
        return reached.isEmpty() ? outputs[0] : reached.nextSetBit(0);
    }

    /** The operands whose numbers reach the node at this point. */
    private static int[] contributors(Graph graph, Sweeps sweeps, int node) {
        int[] operands = graph.operands(node);
        return switch (graph.op(node)) {
            case SELECT -> new int[] {operands[sweeps.value(operands[2]) != 0 ? 0 : 1]};
            case GATED_MUL -> Arrays.copyOf(operands, 2);
            case LOAD -> new int[] {sweeps.point().vectors.source(node)};
            default -> operands;
        };
    }

    private static int spoiltOrder(Sweeps sweeps, int ref, int highest) {
        for (int k = 0; k <= highest; k++) {
            if (!Double.isFinite(sweeps.coefficient(k, ref))) {
                return k;
            }
        }
        return -1;
    }
}
