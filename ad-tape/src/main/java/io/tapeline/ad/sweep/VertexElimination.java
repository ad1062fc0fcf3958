package io.tapeline.ad.sweep;

import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.graph.IntList;
import io.tapeline.ad.graph.Simplifier;
import java.util.function.IntConsumer;

/**
 * Gives each vertex of a linearized graph as a linear combination of earlier ones and of seeds. A vertex with one user
 * is folded into that user, so that its slopes are multiplied once instead of once for each direction.
 */
final class VertexElimination {
    // The terms of the vertex last gathered: vertices with the refs of their factors, and pairs of a direction and such
    // a ref.
    final IntList sources = new IntList();
    final IntList factors = new IntList();
    final IntList seeds = new IntList();

    private final Graph graph;
    private final Simplifier builder;
    private final LinearizedGraph edges;
    private final boolean reverse;
    private final int[] directionOfSeed;
    private final boolean[] folded;
    private final boolean[] reached;
    private final IntList conditional = new IntList();
    private final IntList pending = new IntList();
    /** One entry for each edge that the last vertex read. */
    private final IntList read = new IntList();
    /** For each vertex, where it last stood among the sources. */
    private final int[] place;

    VertexElimination(Graph graph, Simplifier builder, boolean reverse, int[] directionOfSeed) {
        this.graph = graph;
        this.builder = builder;
        this.reverse = reverse;
        this.directionOfSeed = directionOfSeed;
        edges = new LinearizedGraph(graph, builder, reverse);
        place = new int[vertexCount()];
        folded = new boolean[place.length];
        reached = new boolean[place.length];
        for (int v = graph.leafCount(); v < graph.size(); v++) {
            folded[v] = edges.uses[v] == 1;
        }
        for (int v = 0; v < place.length && !edges.conditional.isEmpty(); v++) {
            for (int edge = edges.starts[v]; edge < edges.starts[v + 1]; edge++) {
                if (edges.conditional.get(edge)) {
                    folded[v] = false;
                    folded[edges.sources[edge]] = false;
                }
            }
        }
    }

    int vertexCount() {
        return edges.uses.length;
    }

    /** The input, or output, that a vertex is the result for; or -1. */
    int target(int vertex) {
        return reverse ? (vertex < graph.inputCount() ? vertex : -1) : Math.max(-1, vertex - graph.size());
    }

    boolean isConditional(int term) {
        return conditional.get(term) != 0;
    }

    /** Finds a vertex's terms, and returns whether it needs a vector. Vertices must come in the order of the sweep. */
    boolean gather(int vertex) {
        if (folded[vertex]) {
            return false;
        }
        sources.clear();
        factors.clear();
        conditional.clear();
        seeds.clear();
        pending.add(vertex);
        pending.add(builder.one());
        while (!pending.isEmpty()) {
            int factor = pending.removeLast();
            int v = pending.removeLast();
            for (int edge = edges.starts[v]; edge < edges.starts[v + 1]; edge++) {
                follow(edge, factor);
            }
        }
        reached[vertex] = !sources.isEmpty() || !seeds.isEmpty();
        return reached[vertex];
    }

    /** Names the vertices, the gathered one included, that no later one reads. */
    void release(int vertex, IntConsumer finished) {
        while (!read.isEmpty()) {
            int source = read.removeLast();
            if (--edges.uses[source] == 0) {
                finished.accept(source);
            }
        }
        if (edges.uses[vertex] == 0) {
            finished.accept(vertex);
        }
    }

    private void follow(int edge, int factor) {
        int source = edges.sources[edge];
        int seed = reverse ? source - graph.size() : source;
        int direction = seed >= 0 && seed < directionOfSeed.length ? directionOfSeed[seed] : -1;
        if (folded[source] || direction >= 0) {
            IntList list = direction >= 0 ? seeds : pending;
            list.add(direction >= 0 ? direction : source);
            list.add(builder.mul(factor, edges.slopes[edge]));
        } else if (reached[source]) {
            read.add(source);
            addTerm(source, builder.mul(factor, edges.slopes[edge]), edges.conditional.get(edge));
        }
    }

    private void addTerm(int source, int factor, boolean chosen) {
        int at = place[source];
        if (at < sources.size() && sources.get(at) == source && !chosen && !isConditional(at)) {
            factors.set(at, builder.add(factors.get(at), factor));
            return;
        }
        place[source] = sources.size();
        sources.add(source);
        factors.add(factor);
        conditional.add(chosen ? 1 : 0);
    }
}
