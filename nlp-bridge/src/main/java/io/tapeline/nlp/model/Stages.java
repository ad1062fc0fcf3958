package io.tapeline.nlp.model;

import io.tapeline.ad.Tape;
import io.tapeline.nlp.kkt.RiccatiStep;
import io.tapeline.nlp.kkt.StagePattern;
import io.tapeline.sparse.matrix.Csr;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The two recordings of a staged problem and their compiled forms, which every horizon and thread shares. */
public final class Stages implements Serializable {
    private static final long serialVersionUID = 1;

    public final int states;
    public final int controls;
    public final int stageParameters;
    /** From (x, u, next x) to the cost, the dynamics' residuals and the path constraints. */
    public final Tape stage;
    /** From x to the cost and the constraints. */
    public final Tape terminal;

    private transient @Nullable List<StageFunctions> functions;
    private transient @Nullable RiccatiStep riccatiStep;

    public Stages(int stageParameters, Tape stage, Tape terminal) {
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
        return () -> new StagedModel(this, steps, jacobian, hessian);
    }

    /** Those of a stage, and those of the terminal stage. */
    synchronized List<StageFunctions> functions() {
        if (functions == null) {
            StageFunctions each = new StageFunctions(stage, states + controls, stageParameters, null);
            functions = List.of(each, new StageFunctions(terminal, states, stageParameters, each));
        }
        return functions;
    }

    /** Null if a stage is too wide for the Riccati recursion. */
    public synchronized @Nullable RiccatiStep riccatiStep() {
        if (riccatiStep == null && states + controls <= RiccatiStep.MAX_WIDTH) {
            riccatiStep =
                    new RiccatiStep(functions().get(0).pattern, functions().get(1).pattern);
        }
        return riccatiStep;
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
