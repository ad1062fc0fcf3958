package io.tapeline.nlp;

import io.tapeline.ad.Ad;
import io.tapeline.ad.Evaluator;
import io.tapeline.ad.Finding;
import io.tapeline.ad.Tape;
import io.tapeline.nlp.core.Declarations;
import io.tapeline.nlp.model.SparseModel;
import io.tapeline.nlp.model.TapePart;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The functions of a nonlinear program: minimize or maximize f(x; p) subject to bounds on x and on g(x; p). Their
 * derivatives are prepared once, when first needed. The bounds, the parameters p and the start belong to an
 * {@link Instance}. A problem is immutable and can be shared by threads.
 */
public abstract sealed class Problem implements Serializable permits GeneralProblem, RerecordedProblem, StagedProblem {
    private static final long serialVersionUID = 1;

    final Declarations declared;
    private transient @Nullable Supplier<SparseModel> models;
    private transient boolean modelsHaveHessian;

    Problem(Declarations declared) {
        this.declared = declared;
    }

    /** The problem that minimizes the tape's first output, and whose constraints are the others. */
    public static GeneralProblem of(Tape tape) {
        return GeneralProblem.plain(tape, false);
    }

    /** The same, but maximizing. */
    public static GeneralProblem maximizing(Tape tape) {
        return GeneralProblem.plain(tape, true);
    }

    /** Records a problem from named variables and constraints, by running its description once at their start. */
    public static GeneralProblem record(Consumer<Model> description) {
        return Model.record(description, false);
    }

    /** As {@link #record}, but slowly, so that an {@link Result#explanation()} can name lines of your source. */
    public static GeneralProblem trace(Consumer<Model> description) {
        return Model.record(description, true);
    }

    /**
     * For a function that branches in Java: it is recorded anew at every point, and its derivatives are dense. It takes
     * x and p, and gives the objective to minimize and then the constraints. Instances start at x0, with p0.
     */
    public static Problem rerecorded(double[] x0, double[] p0, BiFunction<Ad[], Ad[], Ad[]> function) {
        return RerecordedProblem.of(x0, p0, function);
    }

    /** The length of x. */
    public final int variableCount() {
        return declared.start().length;
    }

    /** The length of g. */
    public final int constraintCount() {
        return declared.constraintBounds().lower.length;
    }

    /** The length of p. */
    public abstract int parameterCount();

    /** Whether the objective is to be maximized. */
    public final boolean maximizes() {
        return declared.maximizes();
    }

    /** The name of a variable, which by default is like {@code x[3]}. */
    public final String variableName(int index) {
        return declared.variables().of(index);
    }

    /** The name of a constraint, which by default is like {@code g[3]}. */
    public final String constraintName(int index) {
        return declared.constraints().of(index);
    }

    /**
     * A new instance, with the recorded parameters. Bounds and start are as a {@link Model} declared them; otherwise
     * the variables are free and start at 0, and every constraint equals 0.
     */
    public Instance instance() {
        return new Instance(this);
    }

    /** A result that holds nothing yet, for {@link Solver#solve(Instance, Result)} to overwrite. */
    public final Result newResult() {
        return new Result(this);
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
        return new Solver(this, kind, options, () -> newModel(!options.limitedMemory), null);
    }

    /** The functions and their derivatives as the solvers get them, for one thread. */
    public final ProblemEvaluator evaluator() {
        return new ProblemEvaluator(this);
    }

    /** The sense and the sizes. */
    @Override
    public String toString() {
        return "Problem[" + (maximizes() ? "maximize, " : "minimize, ") + variableCount() + " variables, "
                + constraintCount() + " constraints, " + parameterCount() + " parameters]";
    }

    /** The constraint's name, with its place if the name does not tell it. */
    String describeConstraint(int index) {
        return constraintName(index);
    }

    abstract double[] recordedParameters();

    /** Prepares the derivatives, and returns the source of each thread's model. */
    abstract Supplier<SparseModel> prepare(boolean withHessian);

    /** The tapes that make up the problem near a point. The objective is in its own sense. */
    abstract List<TapePart> parts(double[] x, double[] p);

    /** The first comparison that Java branched on and that has another outcome at this point. */
    Optional<Finding> changedComparison(double[] x, double[] p) {
        return Optional.empty();
    }

    /** Where a value or derivative, up to an order, stops being finite at this point. */
    abstract Optional<String> nonFinite(double[] x, double[] p, int order);

    /** A model for one thread, with the recorded parameters. It may have a Hessian even if none is asked for. */
    final SparseModel newModel(boolean withHessian) {
        SparseModel model = models(withHessian).get();
        model.setParameters(recordedParameters());
        return model;
    }

    private synchronized Supplier<SparseModel> models(boolean withHessian) {
        if (models == null || (withHessian && !modelsHaveHessian)) {
            models = prepare(withHessian);
            modelsHaveHessian = withHessian;
        }
        return models;
    }

    /** An evaluator for a diagnosis, which must not print. */
    static Evaluator quietly(Tape tape, double[] p) {
        Evaluator evaluator = tape.evaluator();
        evaluator.setParameters(p);
        evaluator.setPrintStream(new PrintStream(OutputStream.nullOutputStream(), false, StandardCharsets.UTF_8));
        return evaluator;
    }
}
