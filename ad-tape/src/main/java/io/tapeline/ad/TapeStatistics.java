package io.tapeline.ad;

import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.graph.Kinds;
import io.tapeline.ad.graph.Listing;
import io.tapeline.ad.op.Op;
import java.util.Collections;
import java.util.SortedMap;
import java.util.TreeMap;

/** The counts of a tape's operations and constants, and its memory, from {@link Tape#statistics()}. It is immutable. */
public final class TapeStatistics {
    private final SortedMap<String, Integer> operations = new TreeMap<>();
    private final int variableOperations;
    private final int constants;
    private final long bytes;

    TapeStatistics(Graph graph) {
        Kinds kinds = new Kinds();
        int variables = 0;
        for (int node = graph.leafCount(); node < graph.size(); node++) {
            Op op = graph.op(node);
            operations.merge(op == Op.RESULT ? op.label() : Listing.operator(graph, node), 1, Integer::sum);
            variables += kinds.of(graph, node) == Kinds.VARIABLE ? 1 : 0;
        }
        variableOperations = variables;
        constants = graph.base();
        bytes = graph.bytes();
    }

    /**
     * Returns an unmodifiable map from each operator and atomic function to how often it occurs. The keys are the names
     * in {@link Tape#listing()}, and the results of atomic functions are counted under {@code result}.
     */
    public SortedMap<String, Integer> operations() {
        return Collections.unmodifiableSortedMap(operations);
    }

    /** How many operations depend on an input. The others depend on dynamic parameters alone. */
    public int variableOperationCount() {
        return variableOperations;
    }

    /** How many constants are stored. */
    public int constantCount() {
        return constants;
    }

    /** The memory that the tape takes, in bytes, without that of its atomic functions. */
    public long bytes() {
        return bytes;
    }

    /** Returns all the counts on one line. */
    @Override
    public String toString() {
        return operations + ", " + variableOperations + " on variables, " + constants + " constants, " + bytes
                + " bytes";
    }
}
