package io.tapeline.ad.graph;

/** The check on array lengths that every entry point makes. */
public final class Sizes {
    private Sizes() {}

    /** Fails with, for example, "x has 3 entries, but the tape has 2 inputs". */
    public static void require(String name, int length, int expected, String owner, String what) {
        if (length != expected) {
            throw new IllegalArgumentException(
                    name + " has " + length + " entries, but the " + owner + " has " + expected + " " + what);
        }
    }

    public static void requireInputs(Graph graph, String name, int length) {
        if (length != graph.inputCount()) {
            boolean withParameters = length == graph.leafCount();
            String what = withParameters ? "inputs; dynamic parameters are passed separately" : "inputs";
            require(name, length, graph.inputCount(), "tape", what);
        }
    }

    public static void requireParameters(Graph graph, String name, int length) {
        require(name, length, graph.parameterCount(), "tape", "dynamic parameters");
    }

    public static void requireOutputs(Graph graph, String name, int length) {
        require(name, length, graph.outputCount(), "tape", "outputs");
    }

    public static void requireScalar(Graph graph, String what) {
        if (graph.outputCount() != 1) {
            throw new IllegalStateException("a " + what + " needs a tape with one output, but this one has "
                    + graph.outputCount() + "; use jacobian, or weightedSum first");
        }
    }
}
