package io.tapeline.nlp.core;

import io.tapeline.ad.Tape;
import io.tapeline.ad.access.Tapes;
import io.tapeline.ad.compile.Port;
import io.tapeline.ad.compile.Routine;
import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.graph.Simplifier;
import io.tapeline.ad.transform.Derivatives;
import io.tapeline.ad.transform.Entries;
import io.tapeline.ad.transform.Optimizer;
import io.tapeline.ad.transform.Replay;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One stage of a staged problem, differentiated and compiled: its term of the objective and its constraints. Repeat k
 * of a block reads and writes the problem's arrays at k times the {@link Strides}.
 */
public final class Block {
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

    /** How far one repeat moves in each array. */
    public record Strides(int variables, int stageParameters, int constraints, int jacobian, int hessian) {}

    public final int ownVariables;
    public final int constraintCount;
    public final Entries jacobian;
    public final Entries hessian;
    /** For each entry of the Jacobian, its value if that never changes, and otherwise NaN. */
    public final double[] constantSlopes;

    final Strides strides;
    private final Map<Level, Routine> routines = new EnumMap<>(Level.class);

    /**
     * The tape's outputs are the cost and then the constraints. Its inputs are the block's own variables, then any of
     * the next block's, on which only constraints may depend, and only linearly. Its last dynamic parameters belong to
     * the stage. A block that follows the repeats of another takes that one's strides.
     */
    public Block(Tape tape, int ownVariables, int stageParameterCount, @Nullable Block repeated) {
        this.ownVariables = ownVariables;
        constraintCount = tape.outputCount() - 1;
        int n = tape.inputCount();
        Graph source = Tapes.graph(tape);
        Simplifier builder = new Simplifier(n, tape.parameterCount() + tape.outputCount(), source.size());
        int[] weights = IntStream.range(source.leafCount(), builder.size()).toArray();
        int[] values = Replay.into(builder, source);
        int[] gradient = Derivatives.gradient(builder, values[0], ownVariables);
        jacobian = Derivatives.jacobian(builder, Arrays.copyOfRange(values, 1, values.length), n);
        hessian = Derivatives.hessian(builder, Derivatives.weightedSum(builder, weights, values), ownVariables);
        constantSlopes = Arrays.stream(jacobian.refs())
                .mapToDouble(ref -> ref < 0 ? builder.constantAt(ref) : Double.NaN)
                .toArray();
        strides = repeated != null
                ? repeated.strides
                : new Strides(ownVariables, stageParameterCount, constraintCount, jacobian.count(), hessian.count());

        List<Port> ports = new ArrayList<>(List.of(
                new Port(n, strides.variables),
                new Port(tape.parameterCount() - stageParameterCount, 0),
                new Port(stageParameterCount, strides.stageParameters),
                new Port(1, 0),
                new Port(constraintCount, strides.constraints),
                new Port(1, 1),
                new Port(constraintCount, strides.constraints)));
        routines.put(Level.VALUES, routine(builder, ports, values));
        ports.add(new Port(ownVariables, strides.variables));
        ports.add(new Port(jacobian.count(), strides.jacobian));
        routines.put(Level.SLOPES, routine(builder, ports, values, gradient, jacobian.refs()));
        ports.add(new Port(hessian.count(), strides.hessian));
        routines.put(Level.CURVATURE, routine(builder, ports, values, gradient, jacobian.refs(), hessian.refs()));
    }

    Routine routine(Level level) {
        return Objects.requireNonNull(routines.get(level));
    }

    private static Routine routine(Simplifier builder, List<Port> ports, int[]... outputs) {
        int[] refs = Arrays.stream(outputs).flatMapToInt(Arrays::stream).toArray();
        return new Routine(Optimizer.prune(builder.view(refs)), ports);
    }
}
