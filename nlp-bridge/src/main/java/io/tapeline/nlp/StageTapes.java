package io.tapeline.nlp;

import io.tapeline.ad.Tape;
import io.tapeline.nlp.core.Block;
import io.tapeline.nlp.core.StagedStructure;
import io.tapeline.nlp.newton.RiccatiStep;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** The two recordings of a staged problem and their compiled forms, which every horizon length shares. */
final class StageTapes implements Serializable {
    private static final long serialVersionUID = 1;

    final int states;
    final int controls;
    final int stageParameters;
    /** From (x, u, next x) to the cost, the dynamics' residuals and the path constraints. */
    final Tape stage;
    /** From x to the cost and the constraints. */
    final Tape terminal;

    private transient @Nullable Block stageBlock;
    private transient @Nullable Block terminalBlock;

    private transient @Nullable RiccatiStep riccatiStep;

    StageTapes(int stageParameters, Tape stage, Tape terminal) {
        if (GeneralProblem.branches(stage) || GeneralProblem.branches(terminal)) {
            throw new IllegalArgumentException("a stage's function branches in Java on an Ad, but one recording must"
                    + " serve every stage; use AdMath.ifLess and its kin");
        }
        states = terminal.inputCount();
        controls = stage.inputCount() - 2 * states;
        this.stageParameters = stageParameters;
        this.stage = stage;
        this.terminal = terminal;
    }

    synchronized @Nullable RiccatiStep riccatiStep() {
        if (riccatiStep == null && states + controls <= RiccatiStep.MAX_WIDTH) {
            StagedStructure blocks = over(1);
            riccatiStep = new RiccatiStep(blocks.stage, blocks.terminal);
        }
        return riccatiStep;
    }

    synchronized StagedStructure over(int steps) {
        if (stageBlock == null || terminalBlock == null) {
            stageBlock = new Block(stage, states + controls, stageParameters, null);
            terminalBlock = new Block(terminal, states, stageParameters, stageBlock);
        }
        return new StagedStructure(stageBlock, steps, terminalBlock);
    }
}
