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
 * The functions of a nonlinear program: minimize or maximize f(x; p) subject to bounds on the variables x and on the
 * constraint functions g(x; p). The bounds, the parameters p and the starting point belong to an {@link Instance}, so
 * they can change between solves without a new recording.
 *
 * <pre>{@code
 * Problem problem = Problem.record(m -> {
 *     Ad[] x = m.variables("x", new double[] {1, 1}, -10, 10);
 *     m.minimize(AdMath.pow(x[0].minus(3), 2).plus(AdMath.pow(x[1].minus(4), 2)));
 *     m.atMost("inside", AdMath.hypot(x[0], x[1]), m.parameter("radius", 2));
 * });
 * try (Solver solver = problem.solver(SolverKind.BUILTIN)) {
 *     double[] nearest = solver.solve(problem.instance()).variables(); // 1.2, 1.6
 * }
 * }</pre>
 *
 * <p>Create a problem with {@link #record} from named variables, with {@link #of} from a tape, or with
 * {@link StagedProblem#builder} for optimal control. Its derivatives are prepared once, when the first solver or
 * evaluator needs them. A problem is immutable and can be shared by threads.
 */
public abstract sealed class Problem implements Serializable permits GeneralProblem, RerecordedProblem, StagedProblem {
    private static final long serialVersionUID = 1;

    final Declarations declared;
    private transient @Nullable Supplier<SparseModel> models;
    private transient boolean modelsHaveHessian;

    Problem(Declarations declared) {
        this.declared = declared;
    }

    /**
     * Creates the problem that minimizes the tape's first output, with the other outputs as its constraint functions.
     * The tape's inputs are the variables, and its dynamic parameters are the parameters. In a new instance, the
     * variables are free and start at 0, and every constraint must equal 0.
     *
     * @throws IllegalArgumentException if the tape has no outputs
     */
    public static GeneralProblem of(Tape tape) {
        return GeneralProblem.plain(tape, false);
    }

    /**
     * Creates the problem that maximizes the tape's first output, with the other outputs as its constraint functions.
     * The tape's inputs are the variables, and its dynamic parameters are the parameters. In a new instance, the
     * variables are free and start at 0, and every constraint must equal 0.
     *
     * @throws IllegalArgumentException if the tape has no outputs
     */
    public static GeneralProblem maximizing(Tape tape) {
        return GeneralProblem.plain(tape, true);
    }

    /**
     * Records a problem with named variables, parameters and constraints. The description runs once, during this call,
     * with each variable at its starting value. A Java branch on a variable is therefore fixed by that run; use
     * {@code AdMath.ifLess} or {@link #rerecorded} for a branch that may change.
     */
    public static GeneralProblem record(Consumer<Model> description) {
        return Model.record(description, false);
    }

    /**
     * Records a problem with named variables, parameters and constraints, and notes the source line of each operation.
     * This is slower than {@link #record}, but lets {@link Result#explanation()} name the line that produced a NaN.
     */
    public static GeneralProblem trace(Consumer<Model> description) {
        return Model.record(description, true);
    }

    /**
     * Creates a minimization problem whose function is recorded again at every point, so that it may branch in Java. In
     * a new instance, the variables are free and every constraint must equal 0.
     *
     * <p>The derivatives are dense, so this suits small problems only. With n variables and m constraints, creating a
     * solver throws an {@link IllegalArgumentException} if n · max(n, m) exceeds 4,096².
     *
     * @param x0 the starting point of new instances, which is copied
     * @param p0 the parameters of new instances, which are copied; the array may be empty
     * @param function takes x and p, and returns the objective followed by the constraint functions, the same number at
     *     every point. Each solver calls it on its own thread
     * @throws IllegalArgumentException if the function returns an empty array
     */
    public static Problem rerecorded(double[] x0, double[] p0, BiFunction<Ad[], Ad[], Ad[]> function) {
        return RerecordedProblem.of(x0, p0, function);
    }

    /** Returns the number of variables, which is the length of x. */
    public final int variableCount() {
        return declared.start().length;
    }

    /** Returns the number of constraints, which is the length of g. Bounds on variables are not counted. */
    public final int constraintCount() {
        return declared.constraintBounds().lower.length;
    }

    /** Returns the number of parameters, which is the length of p. */
    public abstract int parameterCount();

    /** Whether the objective is to be maximized. */
    public final boolean maximizes() {
        return declared.maximizes();
    }

    /**
     * Returns the name of a variable. The default name of variable 3 is {@code x[3]}.
     *
     * @throws IndexOutOfBoundsException unless {@code 0 <= index < variableCount()}
     */
    public final String variableName(int index) {
        return declared.variables().of(index);
    }

    /**
     * Returns the name of a constraint. The default name of constraint 3 is {@code g[3]}.
     *
     * @throws IndexOutOfBoundsException unless {@code 0 <= index < constraintCount()}
     */
    public final String constraintName(int index) {
        return declared.constraints().of(index);
    }

    /**
     * Creates an instance with the recorded parameter values and a cold start. Its bounds and starting point are those
     * that the {@link Model} or the {@link StagedProblem.Builder} declared. Where nothing was declared, a variable is
     * free and starts at 0, and a constraint must equal 0.
     */
    public Instance instance() {
        return new Instance(this);
    }

    /**
     * Creates an empty result for {@link Solver#solve(Instance, Result)} to overwrite. Until then, its status is
     * {@link Status#ERROR}.
     */
    public final Result newResult() {
        return new Result(this);
    }

    /**
     * Creates a solver with the {@linkplain SolverOptions#defaults() default options}, for one thread and any number of
     * solves. The caller should close it.
     *
     * @throws SolverUnavailableException if the kind is Ipopt and its native library cannot be loaded
     */
    public final Solver solver(SolverKind kind) {
        return solver(kind, SolverOptions.defaults());
    }

    /**
     * Creates a solver for one thread and any number of solves. The caller should close it.
     *
     * @throws SolverUnavailableException if the kind is Ipopt and its native library cannot be loaded
     * @throws IllegalArgumentException if the built-in solver is given an option that Ipopt does not have, or a value
     *     that is out of range
     */
    public final Solver solver(SolverKind kind, SolverOptions options) {
        return new Solver(this, kind, options, () -> newModel(!options.limitedMemory), (interior, monitor) -> interior);
    }

    /** Creates an evaluator of the functions and their sparse derivatives, for one thread. */
    public final ProblemEvaluator evaluator() {
        return new ProblemEvaluator(this);
    }

    /** Returns one line that says whether the problem minimizes or maximizes, and gives its sizes. */
    @Override
    public String toString() {
        return "Problem[" + (maximizes() ? "maximize, " : "minimize, ") + variableCount() + " variables, "
                + constraintCount() + " constraints, " + parameterCount() + " parameters]";
    }

    /** The constraint's name, with its place if the name does not tell it. */
    String describeConstraint(int index) {
        return constraintName(index);
    }

    /** A variable that a constraint is solved for, and where it lies, in words. */
    record DefinedVariable(int index, String place) {}

    /** The variable v, if a constraint says that something − v = 0, and that is how its user thinks of it. */
    Optional<DefinedVariable> definedBy(int constraint) {
        return Optional.empty();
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
