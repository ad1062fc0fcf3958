package io.tapeline.nlp;

import io.tapeline.ad.Evaluator;
import io.tapeline.ad.Tape;
import io.tapeline.ad.access.Tapes;
import io.tapeline.ad.op.Op;
import io.tapeline.nlp.core.Block;
import io.tapeline.nlp.core.Structure;

/** A problem on one tape. */
final class GeneralProblem extends Problem {
    private static final long serialVersionUID = 1;

    private final Tape tape;
    private final boolean branches;

    GeneralProblem(Tape tape) {
        if (tape.outputCount() == 0) {
            throw new IllegalArgumentException("the tape has no outputs; the first one must be the objective");
        }
        this.tape = tape;
        branches = branches(tape);
    }

    static boolean branches(Tape tape) {
        return Tapes.graph(tape).nodesOf(Op.CHECK).length > 0;
    }

    @Override
    public int variableCount() {
        return tape.inputCount();
    }

    @Override
    public int constraintCount() {
        return tape.outputCount() - 1;
    }

    @Override
    public int parameterCount() {
        return tape.parameterCount();
    }

    @Override
    double[] recordedParameters() {
        return tape.parameters();
    }

    @Override
    Structure prepare() {
        return Structure.general(new Block(tape, tape.inputCount(), 0, null));
    }

    @Override
    int changedComparisons(double[] x, double[] p) {
        if (!branches) {
            return 0;
        }
        Evaluator evaluator = tape.evaluator();
        evaluator.setParameters(p);
        evaluator.value(x);
        return evaluator.changedComparisons();
    }
}
