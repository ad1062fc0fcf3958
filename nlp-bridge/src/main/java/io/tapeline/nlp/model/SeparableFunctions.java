package io.tapeline.nlp.model;

import io.tapeline.ad.Tape;
import io.tapeline.ad.access.Tapes;
import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.graph.IntList;
import io.tapeline.ad.graph.PatternRows;
import io.tapeline.ad.graph.Simplifier;
import io.tapeline.sparse.matrix.Csr;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntBinaryOperator;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The parts of a {@link Decomposition}, with their derivatives and their places. Threads share them. First derivatives
 * are summed in one array, which holds the objective's gradient and then the entries of the constraints' Jacobian.
 */
final class SeparableFunctions {
    final double[] constants;
    final int[] linearOutputs;
    final int[] linearVariables;
    final double[] linearFactors;
    final List<TermLoop> loops;

    /** The tape's dynamic parameters and then its constants, which the loops read. */
    final double[] numbers;

    final int parameterCount;
    final Csr jacobian;
    final Csr hessian;

    /** The first derivatives of the linear terms. */
    final double[] linearSlopes;

    /** The other terms, as a problem of their own on the same variables. Null if there are none. */
    final @Nullable Supplier<SparseModel> rest;

    // For that problem: the output that each of its own belongs to, and the places of its derivatives.
    final int[] restOutputs;
    int[] restJacobian = {};
    int[] restHessian = {};

    SeparableFunctions(Tape tape, Decomposition parts, boolean withHessian) {
        Graph graph = Tapes.graph(tape);
        int n = graph.inputCount();
        constants = parts.constants;
        linearOutputs = parts.linear.outputs();
        linearVariables = parts.linear.nodes();
        linearFactors = parts.linear.factors();
        loops = parts.groups.stream()
                .map(group -> new TermLoop(group, graph, withHessian))
                .toList();
        parameterCount = graph.parameterCount();
        numbers = Arrays.copyOf(tape.parameters(), parameterCount + graph.base());
        for (int i = 0; i < graph.base(); i++) {
            numbers[parameterCount + i] = graph.constant(~i);
        }
        restOutputs = PatternRows.union(new int[1], PatternRows.sortedSet(parts.rest.outputs()));
        rest = parts.rest.size() == 0 ? null : TapeModel.prepare(restOf(tape, parts.rest), withHessian);
        SparseModel other = rest == null ? null : rest.get();

        Collector slopes = new Collector(1);
        placeSlopes(slopes, other);
        jacobian = slopes.pattern(graph.outputCount() - 1, n);
        int[] linearPlaces = placeSlopes((output, j) -> output == 0 ? j : n + jacobian.indexOf(output - 1, j), other);
        linearSlopes = new double[n + jacobian.size()];
        for (int k = 0; k < linearPlaces.length; k++) {
            linearSlopes[linearPlaces[k]] += linearFactors[k];
        }
        Collector curvatures = new Collector(0);
        placeCurvatures(curvatures, other);
        hessian = curvatures.pattern(n, n);
        placeCurvatures(hessian::indexOf, other);
    }

    /** Gathers the entries from a first row on. */
    private static final class Collector implements IntBinaryOperator {
        private final int firstRow;
        private final IntList rows = new IntList();
        private final IntList columns = new IntList();

        Collector(int firstRow) {
            this.firstRow = firstRow;
        }

        @Override
        public int applyAsInt(int row, int column) {
            if (row >= firstRow) {
                rows.add(row - firstRow);
                columns.add(column);
            }
            return 0;
        }

        Csr pattern(int rowCount, int columnCount) {
            return Csr.ofEntries(rowCount, columnCount, rows.toArray(), columns.toArray());
        }
    }

    /** Returns the places of the linear terms. */
    private int[] placeSlopes(IntBinaryOperator place, @Nullable SparseModel other) {
        loops.forEach(loop -> loop.placeSlopes(place));
        if (other != null) {
            restJacobian = places(other.jacobian, (i, j) -> place.applyAsInt(restOutputs[i + 1], j));
        }
        int[] places = new int[linearOutputs.length];
        Arrays.setAll(places, k -> place.applyAsInt(linearOutputs[k], linearVariables[k]));
        return places;
    }

    private void placeCurvatures(IntBinaryOperator place, @Nullable SparseModel other) {
        loops.forEach(loop -> loop.placeCurvatures(place));
        if (other != null) {
            restHessian = places(other.hessian, place);
        }
    }

    private static int[] places(Csr pattern, IntBinaryOperator place) {
        int[] rows = pattern.rows();
        return IntStream.range(0, rows.length)
                .map(k -> place.applyAsInt(rows[k], pattern.columns[k]))
                .toArray();
    }

    private Tape restOf(Tape tape, TermList terms) {
        Simplifier builder = Simplifier.extending(Tapes.graph(tape));
        int[] sums = new int[restOutputs.length];
        Arrays.fill(sums, builder.constant(-0.0));
        for (int term = 0; term < terms.size(); term++) {
            int i = Arrays.binarySearch(restOutputs, terms.output(term));
            sums[i] = builder.add(sums[i], builder.scale(terms.factor(term), terms.node(term)));
        }
        return Tapes.of(builder.view(sums), tape.parameters());
    }
}
