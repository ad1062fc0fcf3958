package io.tapeline.ad.compile;

import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.graph.Sizes;
import java.util.List;

/** Where a graph's leaves and outputs lie: in order, filling the input ports and then the output ports. */
final class Wiring {
    private final List<Port> ports;
    private final int leafCount;
    private final int[] portOfEntry;
    private final int[] indexOfEntry;

    Wiring(Graph graph, List<Port> ports) {
        this.ports = List.copyOf(ports);
        leafCount = graph.leafCount();
        portOfEntry = new int[leafCount + graph.outputCount()];
        indexOfEntry = new int[portOfEntry.length];
        Sizes.require(
                "the ports' total", ports.stream().mapToInt(Port::size).sum(), portOfEntry.length, "graph", "ends");
        int entry = 0;
        for (int port = 0; port < ports.size(); port++) {
            for (int index = 0; index < ports.get(port).size(); index++, entry++) {
                portOfEntry[entry] = port;
                indexOfEntry[entry] = index;
            }
        }
    }

    List<Port> ports() {
        return ports;
    }

    /** Leaves are the entries from 0, and outputs follow them. */
    int entryOfOutput(int output) {
        return leafCount + output;
    }

    int port(int entry) {
        return portOfEntry[entry];
    }

    int index(int entry) {
        return indexOfEntry[entry];
    }
}
