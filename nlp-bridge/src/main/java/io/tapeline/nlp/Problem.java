package io.tapeline.nlp;

import io.tapeline.ad.Tape;
import io.tapeline.nlp.core.Structure;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * The functions of a nonlinear program: minimize f(x; p) subject to bounds on x and on g(x; p). Their derivatives are
 * prepared once, when first needed. The bounds, the parameters p and the start belong to an {@link Instance}. A problem
 * is immutable and can be shared by threads.
 */
public abstract sealed class Problem implements Serializable permits GeneralProblem, StagedProblem {
    private static final long serialVersionUID = 1;

    private transient @Nullable Structure structure;

    Problem() {}

    /** The problem whose objective is the tape's first output, and whose constraints are the others. */
    public static Problem of(Tape tape) {
        return new GeneralProblem(tape);
    }

    /** The length of x. */
    public abstract int variableCount();

    /** The length of g. */
    public abstract int constraintCount();

    /** The length of p. */
    public abstract int parameterCount();

    /** A new instance: free variables that start at 0, every constraint equal to 0, and the recorded parameters. */
    public Instance instance() {
        return new Instance(this);
    }

    /** A new solver with the default options; see {@link #solver(SolverKind, SolverOptions)}. */
    public final Solver solver(SolverKind kind) {
        return solver(kind, SolverOptions.defaults());
    }

    /**
     * A new solver, for one thread and any number of solves.
     *
     * @throws SolverUnavailableException if its native library is missing
     */
    public final Solver solver(SolverKind kind, SolverOptions options) {
        return new Solver(this, kind, options);
    }

    /** The functions and their derivatives as the solvers get them, for one thread. */
    public final ProblemEvaluator evaluator() {
        return new ProblemEvaluator(this);
    }

    /** Returns once the functions and derivatives run at full speed. They also get there by themselves, with use. */
    public final void warmUp() {
        structure().warmUp();
    }

    abstract double[] recordedParameters();

    abstract Structure prepare();

    /** How many comparisons that Java branched on have another outcome at this point. */
    abstract int changedComparisons(double[] x, double[] p);

    final synchronized Structure structure() {
        if (structure == null) {
            structure = prepare();
        }
        return structure;
    }
}
