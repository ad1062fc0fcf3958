package io.tapeline.nlp.model;

import io.tapeline.ad.Tape;
import io.tapeline.ad.access.Tapes;
import io.tapeline.ad.compile.Port;
import io.tapeline.ad.compile.Routine;
import io.tapeline.ad.graph.PatternRows;
import io.tapeline.ad.transform.Derivatives;
import io.tapeline.ad.transform.SparseEntries;
import io.tapeline.nlp.kkt.StagePattern;
import io.tapeline.sparse.matrix.Csr;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One stage of a staged problem, differentiated and compiled: its term of the objective and its constraints. Stage k
 * reads and writes the problem's arrays at k times the {@link Strides}.
 */
final class StageFunctions {
    // The routines' ports.
    static final int VARIABLES = 0;
    static final int PARAMETERS = 1;
    static final int STAGE_PARAMETERS = 2;
    static final int OBJECTIVE_WEIGHT = 3;
    static final int MULTIPLIERS = 4;
    static final int COST = 5;
    static final int CONSTRAINTS = 6;
    static final int GRADIENT = 7;
    static final int JACOBIAN = 8;
    static final int HESSIAN = 9;

    /** The curvature of the rows other than the dynamics, in {@link #curvedBlocks}. */
    static final int ROW_CURVATURE = 10;

    /** The routine whose Hessian is the cost's alone, and which writes the rows' curvature apart from it. */
    static final int GAUSS_NEWTON = 3;

    /** How far apart two stages lie in each array. */
    private record Strides(int variables, int constraints, int jacobian, int hessian, int rowCurvature) {}

    final StagePattern pattern;

    /** The groups of variables that the rows' curvature couples. The Hessian's pattern has all their entries. */
    final List<int[]> curvedBlocks;

    /** For the values, up to the first derivatives, up to the second, and {@link #GAUSS_NEWTON}. */
    final List<Routine> routines = new ArrayList<>();

    private final Strides strides;

    /**
     * The tape's outputs are the cost and then the constraints. Its inputs are the stage's own variables, then any of
     * the next stage's, on which only constraints may depend, and only linearly. Its last dynamic parameters belong to
     * the stage. The terminal stage is given the one that comes before it, whose strides it takes.
     */
    StageFunctions(Tape tape, int ownVariables, int stageParameters, @Nullable StageFunctions before) {
        int n = tape.inputCount();
        int m = tape.outputCount() - 1;
        Derivatives derivatives = new Derivatives(Tapes.graph(tape), tape.outputCount());
        int[] values = derivatives.outputs;
        int[] gradient = derivatives.gradient(values[0], ownVariables);
        SparseEntries jacobian = derivatives.jacobian(Arrays.copyOfRange(values, 1, values.length), n);
        SparseEntries exact = derivatives.hessian(derivatives.weightedSum(i -> true), ownVariables);
        SparseEntries ofCost = derivatives.hessian(derivatives.weightedSum(i -> i == 0), ownVariables);
        SparseEntries ofRows = derivatives.hessian(derivatives.weightedSum(i -> i > n - ownVariables), ownVariables);
        curvedBlocks = components(patternOf(ofRows, ownVariables).symmetric());
        List<int[]> curved = lowerEntries(curvedBlocks).toList();
        Csr hessian = widened(patternOf(exact, ownVariables), curved);
        int zero = derivatives.builder.constant(0);
        int[] rowRefs = placed(ofRows, hessian, zero);
        int[] rowCurvature = curved.stream()
                .mapToInt(entry -> rowRefs[hessian.indexOf(entry[0], entry[1])])
                .toArray();
        pattern = new StagePattern(
                Csr.ofEntries(m, n, jacobian.rows(), jacobian.columns()),
                hessian,
                Arrays.stream(jacobian.refs())
                        .mapToDouble(ref -> ref < 0 ? derivatives.builder.constantAt(ref) : Double.NaN)
                        .toArray());
        strides = before != null
                ? before.strides
                : new Strides(ownVariables, m, jacobian.count(), hessian.size(), curved.size());

        List<Port> ports = new ArrayList<>(List.of(
                new Port(n, strides.variables),
                new Port(tape.parameterCount() - stageParameters, 0),
                new Port(stageParameters, stageParameters),
                new Port(1, 0),
                new Port(m, strides.constraints),
                new Port(1, 1),
                new Port(m, strides.constraints)));
        routines.add(new Routine(derivatives.graphOf(values), ports));
        ports.add(new Port(ownVariables, strides.variables));
        ports.add(new Port(jacobian.count(), strides.jacobian));
        routines.add(new Routine(derivatives.graphOf(values, gradient, jacobian.refs()), ports));
        ports.add(new Port(hessian.size(), strides.hessian));
        routines.add(new Routine(
                derivatives.graphOf(values, gradient, jacobian.refs(), placed(exact, hessian, zero)), ports));
        ports.add(new Port(curved.size(), strides.rowCurvature));
        routines.add(new Routine(
                derivatives.graphOf(values, gradient, jacobian.refs(), placed(ofCost, hessian, zero), rowCurvature),
                ports));
    }

    /** The (row, column) of each entry of the blocks' lower triangles, by rows. */
    static Stream<int[]> lowerEntries(List<int[]> blocks) {
        return blocks.stream()
                .flatMap(block -> Arrays.stream(block)
                        .boxed()
                        .flatMap(i -> Arrays.stream(block).filter(j -> j <= i).mapToObj(j -> new int[] {i, j})));
    }

    private static Csr patternOf(SparseEntries entries, int order) {
        return Csr.ofEntries(order, order, entries.rows(), entries.columns());
    }

    private static Csr widened(Csr pattern, List<int[]> entries) {
        Map<Integer, List<int[]>> byRow = entries.stream().collect(Collectors.groupingBy(entry -> entry[0]));
        return Csr.ofRows(
                pattern.rowCount,
                pattern.columnCount,
                i -> PatternRows.union(
                        pattern.row(i),
                        byRow.getOrDefault(i, List.of()).stream()
                                .mapToInt(entry -> entry[1])
                                .toArray()));
    }

    /** The refs of some entries in a pattern that has them all. */
    private static int[] placed(SparseEntries entries, Csr pattern, int zero) {
        int[] refs = new int[pattern.size()];
        Arrays.fill(refs, zero);
        for (int e = 0; e < entries.count(); e++) {
            refs[pattern.indexOf(entries.rows()[e], entries.columns()[e])] = entries.refs()[e];
        }
        return refs;
    }

    /** The connected components of a symmetric pattern, without its empty rows. */
    private static List<int[]> components(Csr pattern) {
        List<int[]> components = new ArrayList<>();
        boolean[] seen = new boolean[pattern.rowCount];
        for (int root = 0; root < seen.length; root++) {
            if (!seen[root] && pattern.length(root) > 0) {
                List<Integer> members = new ArrayList<>(List.of(root));
                seen[root] = true;
                for (int next = 0; next < members.size(); next++) {
                    Arrays.stream(pattern.row(members.get(next)))
                            .filter(j -> !seen[j])
                            .forEach(j -> {
                                seen[j] = true;
                                members.add(j);
                            });
                }
                components.add(members.stream().mapToInt(i -> i).sorted().toArray());
            }
        }
        return components;
    }
}
