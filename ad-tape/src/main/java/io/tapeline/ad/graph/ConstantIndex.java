package io.tapeline.ad.graph;

/** Finds the constant with given bits, exactly. A map of boxed numbers would take ten times the memory. */
final class ConstantIndex {
    private final GraphBuilder graph;
    /** Refs, which are negative; 0 is an empty slot. */
    private int[] table = new int[16];

    private int count;

    ConstantIndex(GraphBuilder graph) {
        this.graph = graph;
    }

    /** Adds the constant to the graph if it is new. */
    int refOf(double value) {
        int slot = slotOf(value);
        if (table[slot] != 0) {
            return table[slot];
        }
        int ref = graph.appendConstant(value);
        table[slot] = ref;
        if (2 * ++count > table.length) {
            int[] old = table;
            table = new int[2 * old.length];
            for (int filed : old) {
                if (filed != 0) {
                    table[slotOf(graph.constants[~filed])] = filed;
                }
            }
        }
        return ref;
    }

    private int slotOf(double value) {
        long bits = Double.doubleToLongBits(value);
        long hash = (bits ^ bits >>> 32) * 0x9E3779B97F4A7C15L;
        int slot = (int) (hash >>> Long.numberOfLeadingZeros(table.length - 1L));
        while (table[slot] != 0 && Double.doubleToLongBits(graph.constants[~table[slot]]) != bits) {
            slot = (slot + 1) & (table.length - 1);
        }
        return slot;
    }
}
