package io.tapeline.nlp;

import io.tapeline.ad.Evaluator;
import io.tapeline.ad.Finding;
import io.tapeline.ad.Tape;
import io.tapeline.ad.access.Tapes;
import io.tapeline.ad.graph.Simplifier;
import io.tapeline.ad.op.Op;
import io.tapeline.nlp.core.Declarations;
import io.tapeline.nlp.model.SeparableModel;
import io.tapeline.nlp.model.SparseModel;
import io.tapeline.nlp.model.TapePart;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A problem whose objective and constraints are the outputs of one tape. {@link Problem#record}, {@link Problem#trace},
 * {@link Problem#of} and {@link Problem#maximizing} create it. It is immutable and can be shared by threads.
 */
public final class GeneralProblem extends Problem {
    private static final long serialVersionUID = 1;

    private final Tape tape;
    private final boolean branches;

    GeneralProblem(Tape tape, Declarations declared) {
        super(declared);
        this.tape = tape;
        branches = branches(tape);
    }

    static GeneralProblem plain(Tape tape, boolean maximizes) {
        return new GeneralProblem(
                tape, Declarations.plain(tape.inputCount(), constraintsOf(tape), tape.parameterCount(), maximizes));
    }

    static int constraintsOf(Tape tape) {
        if (tape.outputCount() == 0) {
            throw new IllegalArgumentException("the tape has no outputs; the first one must be the objective");
        }
        return tape.outputCount() - 1;
    }

    static boolean branches(Tape tape) {
        return Tapes.graph(tape).nodesOf(Op.CHECK).length > 0;
    }

    /**
     * Returns the tape, whose output 0 is the objective and whose output i + 1 is constraint i. The objective is not
     * negated for a problem that maximizes.
     */
    public Tape tape() {
        return tape;
    }

    /**
     * Returns a copy of this problem with other names for its variables and constraints. The lists are copied. If a
     * name occurs twice, a look-up by that name finds the first. The copy needs instances and solvers of its own.
     *
     * @param variables one name for each variable, or null for {@code x[0]}, {@code x[1]} and so on
     * @param constraints one name for each constraint, or null for {@code g[0]}, {@code g[1]} and so on
     * @throws IllegalArgumentException if a list has the wrong length
     */
    public GeneralProblem withNames(@Nullable List<String> variables, @Nullable List<String> constraints) {
        return new GeneralProblem(tape, declared.named(variables, constraints));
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
    Supplier<SparseModel> prepare(boolean withHessian) {
        if (!maximizes()) {
            return SeparableModel.prepare(tape, withHessian);
        }
        Simplifier builder = Simplifier.extending(Tapes.graph(tape));
        int[] outputs = Tapes.graph(tape).outputs();
        outputs[0] = builder.neg(outputs[0]);
        return SeparableModel.prepare(Tapes.of(builder.view(outputs), tape.parameters()), withHessian);
    }

    @Override
    List<TapePart> parts(double[] x, double[] p) {
        return TapePart.whole(tape);
    }

    @Override
    Optional<Finding> changedComparison(double[] x, double[] p) {
        if (!branches) {
            return Optional.empty();
        }
        Evaluator evaluator = quietly(tape, p);
        evaluator.value(x);
        return evaluator.firstChangedComparison();
    }

    @Override
    Optional<String> nonFinite(double[] x, double[] p, int order) {
        return Explanation.ofNonFinite(this, tape, x, p, order);
    }
}
