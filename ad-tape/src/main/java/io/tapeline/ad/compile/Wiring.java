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

    /** Nodes handed to the interpreter count as further outputs. They go to its values, which are one more port. */
    Wiring(Graph graph, List<Port> ports, int... handed) {
        this.ports = List.copyOf(ports);
        leafCount = graph.leafCount();
        int ends = leafCount + graph.outputCount();
        portOfEntry = new int[ends + handed.length];
        indexOfEntry = new int[portOfEntry.length];
        Sizes.require("the ports' total", ports.stream().mapToInt(Port::size).sum(), ends, "graph", "ends");
        for (int i = 0; i < handed.length; i++) {
            portOfEntry[ends + i] = interpreterPort();
            indexOfEntry[ends + i] = graph.base() + handed[i];
        }
        int entry = 0;
        for (int port = 0; port < ports.size(); port++) {
            for (int index = 0; index < ports.get(port).size(); index++, entry++) {
                portOfEntry[entry] = port;
                indexOfEntry[entry] = ports.get(port).offset() + index;
            }
        }
    }

    List<Port> ports() {
        return ports;
    }

    int interpreterPort() {
        return ports.size();
    }

    int stride(int port) {
        return port == interpreterPort() ? 0 : ports.get(port).stride();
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
