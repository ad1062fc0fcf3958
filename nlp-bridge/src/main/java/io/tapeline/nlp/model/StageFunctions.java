package io.tapeline.nlp.model;

import io.tapeline.ad.Tape;
import io.tapeline.ad.access.Tapes;
import io.tapeline.ad.compile.Port;
import io.tapeline.ad.compile.Routine;
import io.tapeline.ad.transform.Derivatives;
import io.tapeline.ad.transform.SparseEntries;
import io.tapeline.nlp.kkt.StagePattern;
import io.tapeline.sparse.matrix.Csr;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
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

    /** The routine for multipliers that are all 0. */
    static final int GAUSS_NEWTON = 3;

    /** How far apart two stages lie in each array. */
    private record Strides(int variables, int constraints, int jacobian, int hessian) {}

    final StagePattern pattern;
    /** For the values, up to the first derivatives, up to the second, and up to those of the cost alone. */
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
        SparseEntries hessian = derivatives.hessian(derivatives.weightedSum(i -> true), ownVariables);
        pattern = new StagePattern(
                Csr.ofEntries(m, n, jacobian.rows(), jacobian.columns()),
                Csr.ofEntries(ownVariables, ownVariables, hessian.rows(), hessian.columns()),
                Arrays.stream(jacobian.refs())
                        .mapToDouble(ref -> ref < 0 ? derivatives.builder.constantAt(ref) : Double.NaN)
                        .toArray());
        strides = before != null ? before.strides : new Strides(ownVariables, m, jacobian.count(), hessian.count());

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
        ports.add(new Port(hessian.count(), strides.hessian));
        routines.add(new Routine(derivatives.graphOf(values, gradient, jacobian.refs(), hessian.refs()), ports));
        SparseEntries ofCost = derivatives.hessian(derivatives.weightedSum(i -> i == 0), ownVariables);
        int[] gaussNewton = new int[hessian.count()];
        Arrays.fill(gaussNewton, derivatives.builder.constant(0));
        for (int e = 0; e < ofCost.count(); e++) {
            gaussNewton[pattern.hessian().indexOf(ofCost.rows()[e], ofCost.columns()[e])] = ofCost.refs()[e];
        }
        routines.add(new Routine(derivatives.graphOf(values, gradient, jacobian.refs(), gaussNewton), ports));
    }
}
