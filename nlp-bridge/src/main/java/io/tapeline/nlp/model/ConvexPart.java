package io.tapeline.nlp.model;

import io.tapeline.nlp.dense.JacobiEigen;
import io.tapeline.sparse.matrix.Csr;
import java.util.List;

/**
 * Adds the positive semidefinite part of a stage's constraint curvature to its Hessian. With that term, the steps of
 * sequential convex quadratic programming settle on a round limit, where Gauss-Newton steps swing for ever (Verschueren
 * et al. 2016).
 */
final class ConvexPart {
    private final List<int[]> blocks;

    /** For each entry of the blocks' lower triangles in turn, its place in the Hessian's pattern. */
    private final int[] places;

    private final JacobiEigen eigen;

    /** Each block lists variables that the curvature couples. */
    ConvexPart(List<int[]> blocks, Csr hessian) {
        this.blocks = blocks;
        places = StageFunctions.lowerEntries(blocks)
                .mapToInt(entry -> hessian.indexOf(entry[0], entry[1]))
                .toArray();
        eigen = new JacobiEigen(
                blocks.stream().mapToInt(block -> block.length).max().orElse(0));
    }

    /** The number of entries that a stage's curvature has. */
    int size() {
        return places.length;
    }

    void add(double[] curvature, int from, double[] hessian, int offset) {
        for (int b = 0, first = 0; b < blocks.size(); b++) {
            int order = blocks.get(b).length;
            int end = first + order * (order + 1) / 2;
            eigen.dropNegativePart(curvature, from + first, order);
            for (; first < end; first++) {
                hessian[offset + places[first]] += curvature[from + first];
            }
        }
    }
}
