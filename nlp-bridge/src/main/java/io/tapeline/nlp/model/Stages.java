package io.tapeline.nlp.model;

import io.tapeline.ad.Ad;
import io.tapeline.ad.Tape;
import io.tapeline.ad.compile.Routine;
import io.tapeline.ad.graph.PatternRows;
import io.tapeline.nlp.integration.ContinuousDynamics;
import io.tapeline.nlp.kkt.StagePattern;
import io.tapeline.nlp.kkt.StageStructure;
import io.tapeline.sparse.matrix.Csr;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The two recordings of a staged problem and their compiled forms, which every horizon and thread shares. */
public final class Stages implements Serializable {
    private static final long serialVersionUID = 1;

    public final int states;
    public final int controls;
    public final int stageParameters;
    /** From (x, u, next x) to the cost, the dynamics' residuals and the path constraints, but for what a loop adds. */
    public final Tape stage;
    /** From x to the cost and the constraints. */
    public final Tape terminal;

    /** What a loop adds to the first residuals, if anything. */
    private final @Nullable ContinuousDynamics continuous;

    private transient @Nullable List<StageFunctions> functions;
    private transient @Nullable StageStructure structure;
    private transient @Nullable Tape wholeStage;

    public Stages(int stageParameters, Tape stage, Tape terminal, @Nullable ContinuousDynamics continuous) {
        this.continuous = continuous;
        states = terminal.inputCount();
        controls = stage.inputCount() - 2 * states;
        this.stageParameters = stageParameters;
        this.stage = stage;
        this.terminal = terminal;
    }

    /** Differentiates the stages if that is still to do, and returns the source of each thread's model. */
    public Supplier<SparseModel> prepare(int steps) {
        StagePattern each = functions().get(0).pattern;
        StagePattern last = functions().get(1).pattern;
        int width = each.variableCount();
        Csr jacobian = repeated(each.jacobian(), steps, last.jacobian(), width);
        Csr hessian = repeated(each.hessian(), steps, last.hessian(), width);
        Supplier<StagedModel> rest = () -> new StagedModel(this, steps, jacobian, hessian);
        ContinuousDynamics dynamics = continuous;
        if (dynamics == null) {
            return rest::get;
        }
        Csr wholeJacobian = repeated(structure().stage().jacobian(), steps, last.jacobian(), width);
        Csr wholeHessian = repeated(structure().stage().hessian(), steps, last.hessian(), width);
        return () -> new IntegratedModel(this, dynamics, rest.get(), steps, wholeJacobian, wholeHessian);
    }

    /** The stage with its integration unrolled. */
    public synchronized Tape wholeStage() {
        ContinuousDynamics dynamics = continuous;
        if (wholeStage == null) {
            wholeStage = dynamics == null
                    ? stage
                    : Tape.record(new double[stage.inputCount()], stage.parameters(), (z, p) -> {
                        Ad[] outputs = stage.apply(z, p);
                        Ad[] next = dynamics.unrolled().apply(Arrays.copyOf(z, states + controls), p);
                        IntStream.range(0, next.length).forEach(i -> outputs[1 + i] = outputs[1 + i].plus(next[i]));
                        return outputs;
                    });
        }
        return wholeStage;
    }

    /** Those that evaluate the problem. */
    Stream<Routine> routines() {
        return Stream.concat(
                functions().stream().flatMap(each -> each.routines.stream()),
                continuous == null ? Stream.empty() : continuous.routines().stream());
    }

    /** Those of a stage, and those of the terminal stage. */
    synchronized List<StageFunctions> functions() {
        if (functions == null) {
            StageFunctions each = new StageFunctions(stage, states + controls, stageParameters, null);
            functions = List.of(each, new StageFunctions(terminal, states, stageParameters, each));
        }
        return functions;
    }

    public synchronized StageStructure structure() {
        if (structure == null) {
            StagePattern each = functions().get(0).pattern;
            structure = StageStructure.of(
                    continuous == null
                            ? each
                            : withDenseRows(each, continuous.rate().outputCount()),
                    functions().get(1).pattern);
        }
        return structure;
    }

    /** The pattern of a stage whose first rows, and whose Hessian, are dense. */
    private static StagePattern withDenseRows(StagePattern rest, int denseRows) {
        int width = rest.variableCount();
        Csr given = rest.jacobian();
        int[] all = IntStream.range(0, width).toArray();
        Csr jacobian = Csr.ofRows(
                given.rowCount,
                given.columnCount,
                i -> i < denseRows ? PatternRows.union(all, given.row(i)) : given.row(i));
        double[] constants = new double[jacobian.size()];
        Arrays.setAll(constants, e -> {
            int place = given.indexOf(jacobian.rows()[e], jacobian.columns[e]);
            return place < 0 ? Double.NaN : rest.constants()[place];
        });
        return new StagePattern(jacobian, Csr.ofRows(width, width, i -> Arrays.copyOf(all, i + 1)), constants);
    }

    private static Csr repeated(Csr each, int steps, Csr last, int width) {
        int before = steps * each.rowCount;
        return Csr.ofRows(before + last.rowCount, steps * width + last.columnCount, i -> {
            int k = i < before ? i / each.rowCount : steps;
            int[] columns = (k < steps ? each : last).row(i - k * each.rowCount);
            Arrays.setAll(columns, e -> columns[e] + k * width);
            return columns;
        });
    }
}
