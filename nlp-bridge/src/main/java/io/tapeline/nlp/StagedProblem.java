package io.tapeline.nlp;

import io.tapeline.ad.Ad;
import io.tapeline.ad.Finding;
import io.tapeline.ad.Tape;
import io.tapeline.ad.graph.Sizes;
import io.tapeline.nlp.access.ControllerAccess;
import io.tapeline.nlp.core.Declarations;
import io.tapeline.nlp.core.StageBounds;
import io.tapeline.nlp.integration.ContinuousDynamics;
import io.tapeline.nlp.integration.Integrated;
import io.tapeline.nlp.kkt.StageStructure;
import io.tapeline.nlp.model.SparseModel;
import io.tapeline.nlp.model.Stages;
import io.tapeline.nlp.model.TapePart;
import io.tapeline.nlp.sqp.RowPrices;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A discrete-time optimal control problem over N steps: minimize Σ cost(x_k, u_k) + terminalCost(x_N), subject to
 * x_(k+1) = dynamics(x_k, u_k). One stage is recorded and compiled, and serves all steps.
 *
 * <pre>{@code
 * StagedProblem staged = StagedProblem.builder(2, 1, stage -> {
 *             Ad[] x = stage.states();
 *             return new Ad[] {x[0].plus(x[1].times(0.1)), x[1].plus(stage.controls()[0].times(0.1))};
 *         })
 *         .cost(stage -> AdMath.pow(stage.controls()[0], 2))
 *         .controlBounds(0, -1.2, 1.2)
 *         .terminalConstraints(Stage::states)
 *         .build(20);
 * Instance instance =
 *         staged.instance().fixVariable(staged.stateIndex(0, 0), 1).fixVariable(staged.stateIndex(0, 1), 0);
 * try (Solver solver = staged.solver(SolverKind.BUILTIN)) {
 *     double firstControl = solver.solve(instance).variable(staged.controlIndex(0, 0)); // -1.2
 * }
 * }</pre>
 *
 * <p>The variables are x_0, u_0, x_1, ..., x_N, and all start at 0. The initial state is a variable too, until
 * {@link Instance#fixVariable} fixes it. The constraints are, for each step, dynamics(x_k, u_k) − x_(k+1) and then the
 * path constraints; the terminal constraints come last. The index methods give the place of each in an {@link Instance}
 * and a {@link Result}. A staged problem is immutable and can be shared by threads.
 */
public final class StagedProblem extends Problem {
    private static final long serialVersionUID = 1;
    private static final int MAX_STEPS = 100_000;

    private final Stages tapes;
    private final StageBounds bounds;
    private final int steps;

    /** For the names of the rows. */
    private final RowPrices rows;

    static {
        ControllerAccess.install(new ControllerBridge());
    }

    private StagedProblem(Stages tapes, StageBounds bounds, int steps, RowPrices rows) {
        super(declarations(tapes, steps));
        bounds.writeTo(declared, steps);
        this.bounds = bounds;
        this.tapes = tapes;
        this.steps = steps;
        this.rows = rows;
    }

    private static Declarations declarations(Stages tapes, int steps) {
        if (steps < 1 || steps > MAX_STEPS) {
            throw new IllegalArgumentException("there are " + steps + " steps, but must be from 1 to " + MAX_STEPS);
        }
        return Declarations.plain(
                steps * (tapes.states + tapes.controls) + tapes.states,
                steps * (tapes.stage.outputCount() - 1) + tapes.terminal.outputCount() - 1,
                tapes.stage.parameterCount() + steps * tapes.stageParameters,
                false);
    }

    /**
     * Creates a builder for a problem with the given discrete-time dynamics.
     *
     * @param dynamics returns the next state, with {@code stateCount} entries
     * @throws IllegalArgumentException if {@code stateCount} is less than 1, or {@code controlCount} is negative
     */
    public static Builder builder(int stateCount, int controlCount, Function<Stage, Ad[]> dynamics) {
        return new Builder(stateCount, controlCount, dynamics);
    }

    /**
     * Returns a problem with these functions and bounds over another horizon. Nothing is recorded or compiled again,
     * but the new problem needs instances and solvers of its own.
     *
     * @throws IllegalArgumentException if the number of steps is not from 1 to 100,000
     */
    public StagedProblem withSteps(int steps) {
        return new StagedProblem(tapes, bounds, steps, rows);
    }

    /**
     * Creates a solver for this problem's quadratic approximations, for one thread. The caller should close it.
     *
     * @throws SolverUnavailableException if the kind is Ipopt and its native library cannot be loaded
     * @throws IllegalArgumentException if the built-in solver is given an unknown option, or a value out of range
     */
    public LinearizedSolver linearizedSolver(SolverKind kind, SolverOptions options) {
        return new LinearizedSolver(this, kind, options);
    }

    /** Returns the number of steps N. The problem has the controls u_0 to u_(N−1), and the states x_0 to x_N. */
    public int steps() {
        return steps;
    }

    /** Returns the number of entries of the state at one stage. */
    public int stateCount() {
        return tapes.states;
    }

    /** Returns the number of entries of the control at one step. */
    public int controlCount() {
        return tapes.controls;
    }

    /**
     * Returns the variable index of entry i of the state x_k, which is k · (stateCount + controlCount) + i.
     *
     * @throws IndexOutOfBoundsException unless {@code 0 <= k <= steps()} and {@code 0 <= i < stateCount()}
     */
    public int stateIndex(int k, int i) {
        return Objects.checkIndex(k, steps + 1) * width() + Objects.checkIndex(i, tapes.states);
    }

    /**
     * Returns the variable index of entry i of the control u_k, which is {@code stateIndex(k, 0) + stateCount() + i}.
     *
     * @throws IndexOutOfBoundsException unless {@code 0 <= k < steps()} and {@code 0 <= i < controlCount()}
     */
    public int controlIndex(int k, int i) {
        return Objects.checkIndex(k, steps) * width() + tapes.states + Objects.checkIndex(i, tapes.controls);
    }

    /**
     * Returns the constraint index of entry i of dynamics(x_k, u_k) − x_(k+1).
     *
     * @throws IndexOutOfBoundsException unless {@code 0 <= k < steps()} and {@code 0 <= i < stateCount()}
     */
    public int dynamicsIndex(int k, int i) {
        return Objects.checkIndex(k, steps) * height() + Objects.checkIndex(i, tapes.states);
    }

    /**
     * Returns the constraint index of path constraint i at step k.
     *
     * @throws IndexOutOfBoundsException unless {@code 0 <= k < steps()} and there is a path constraint i
     */
    public int pathConstraintIndex(int k, int i) {
        return Objects.checkIndex(k, steps) * height() + tapes.states + Objects.checkIndex(i, height() - tapes.states);
    }

    /**
     * Returns the constraint index of terminal constraint i, counted from 0.
     *
     * @throws IndexOutOfBoundsException if there is no terminal constraint i
     */
    public int terminalConstraintIndex(int i) {
        return steps * height() + Objects.checkIndex(i, tapes.terminal.outputCount() - 1);
    }

    /**
     * Returns the parameter index of stage parameter i at stage k, for {@link Instance#setParameter(int, double)}. The
     * shared parameters come first, from index 0, and those of each stage follow in turn.
     *
     * @throws IndexOutOfBoundsException unless {@code 0 <= k <= steps()} and there is a stage parameter i
     */
    public int stageParameterIndex(int k, int i) {
        int each = tapes.stageParameters;
        return sharedParameters() + Objects.checkIndex(k, steps + 1) * each + Objects.checkIndex(i, each);
    }

    @Override
    public int parameterCount() {
        return sharedParameters() + (steps + 1) * tapes.stageParameters;
    }

    StagedProblem withNames(RowPrices named) {
        return new StagedProblem(tapes, bounds, steps, named);
    }

    StageStructure structure() {
        return tapes.structure();
    }

    @Override
    String describeConstraint(int index) {
        int k = Math.min(steps, index / height());
        int row = index - k * height();
        if (k < steps && row < tapes.states) {
            return constraintName(index) + " (stage " + k + ", dynamics of state " + row + ")";
        }
        int number = k < steps ? row - tapes.states : row;
        String name = rows.of(k == steps, number).name();
        String kind = (k < steps ? "path constraint " : "terminal constraint ") + number;
        return constraintName(index) + " (stage " + k + ", " + (name.isEmpty() ? kind : name) + ")";
    }

    @Override
    Optional<DefinedVariable> definedBy(int constraint) {
        int k = constraint / height();
        int i = constraint % height();
        return k < steps && i < tapes.states
                ? Optional.of(new DefinedVariable(stateIndex(k + 1, i), "stage " + (k + 1) + ", state " + i))
                : Optional.empty();
    }

    @Override
    double[] recordedParameters() {
        double[] recorded = tapes.stage.parameters();
        double[] all = Arrays.copyOf(recorded, parameterCount());
        for (int i = recorded.length; i < all.length; i++) {
            all[i] = all[i - tapes.stageParameters];
        }
        return all;
    }

    @Override
    Supplier<SparseModel> prepare(boolean withHessian) {
        return tapes.prepare(steps);
    }

    @Override
    List<TapePart> parts(double[] x, double[] p) {
        return IntStream.rangeClosed(0, steps)
                .mapToObj(k -> new TapePart(
                        k < steps ? tapes.wholeStage() : tapes.terminal,
                        k * width(),
                        k * height(),
                        sharedParameters(),
                        sharedParameters() + k * tapes.stageParameters))
                .toList();
    }

    @Override
    Optional<String> nonFinite(double[] x, double[] p, int order) {
        List<TapePart> stages = parts(x, p);
        for (int k = 0; k <= steps; k++) {
            Tape tape = stages.get(k).tape();
            double[] leaves = new double[tape.inputCount() + tape.parameterCount()];
            stages.get(k).gather(x, p, leaves);
            Optional<Finding> found = quietly(tape, Arrays.copyOfRange(leaves, tape.inputCount(), leaves.length))
                    .findNonFinite(Arrays.copyOf(leaves, tape.inputCount()), order);
            if (found.isPresent()) {
                return Optional.of("not finite in stage " + k + ": " + found.get());
            }
        }
        return Optional.empty();
    }

    private int width() {
        return tapes.states + tapes.controls;
    }

    private int height() {
        return tapes.stage.outputCount() - 1;
    }

    private int sharedParameters() {
        return tapes.stage.parameterCount() - tapes.stageParameters;
    }

    /**
     * Collects the functions and bounds of a {@link StagedProblem}. By default the costs are 0, states and controls
     * have no bounds, and there are no parameters and no path or terminal constraints. Each setter replaces its earlier
     * value and returns this builder. Indices count from 0. A builder is not thread-safe.
     */
    public static final class Builder {
        private final int states;
        private final int controls;
        private final Function<Stage, Ad[]> dynamics;
        private final StageBounds.Given stateBounds = new StageBounds.Given("state");
        private final StageBounds.Given controlBounds = new StageBounds.Given("control");
        private final StageBounds.Given pathBounds = new StageBounds.Given("path constraint");
        private final StageBounds.Given terminalBounds = new StageBounds.Given("terminal constraint");
        private double[] parameters = {};
        private double[] stageParameters = {};
        private Function<Stage, Ad> cost = stage -> Ad.constant(0);
        private Function<Stage, Ad> terminalCost = cost;
        private Function<Stage, Ad[]> pathConstraints = stage -> new Ad[0];
        private Function<Stage, Ad[]> terminalConstraints = pathConstraints;

        private Builder(int states, int controls, Function<Stage, Ad[]> dynamics) {
            if (states < 1 || controls < 0) {
                throw new IllegalArgumentException(
                        "a stage cannot have " + states + " states and " + controls + " controls");
            }
            this.states = states;
            this.controls = controls;
            this.dynamics = dynamics;
        }

        /**
         * Declares the parameters that all stages share, with their values in a new instance. The values are copied,
         * and value i has the parameter index i. The functions read them from {@link Stage#parameters()}.
         */
        public Builder parameters(double... values) {
            parameters = values.clone();
            return this;
        }

        /**
         * Declares the parameters that each of the N + 1 stages has for itself, with the values that every stage has in
         * a new instance. The values are copied. The functions read them from {@link Stage#stageParameters()}, and
         * {@link StagedProblem#stageParameterIndex} gives their indices.
         */
        public Builder stageParameters(double... values) {
            stageParameters = values.clone();
            return this;
        }

        /** Sets the stage cost, a function of x_k and u_k that is summed over k from 0 to N − 1. The default is 0. */
        public Builder cost(Function<Stage, Ad> function) {
            cost = function;
            return this;
        }

        /** Sets the terminal cost, a function of the last state x_N. Its stage has no controls. The default is 0. */
        public Builder terminalCost(Function<Stage, Ad> function) {
            terminalCost = function;
            return this;
        }

        /**
         * Sets the path constraints, which are functions of x_k and u_k for k from 0 to N − 1. Each must equal 0,
         * unless {@link #pathConstraintBounds} or an instance gives it other bounds.
         */
        public Builder pathConstraints(Function<Stage, Ad[]> function) {
            pathConstraints = function;
            return this;
        }

        /**
         * Sets the terminal constraints, which are functions of the last state x_N. Each must equal 0, unless
         * {@link #terminalConstraintBounds} or an instance gives it other bounds.
         */
        public Builder terminalConstraints(Function<Stage, Ad[]> function) {
            terminalConstraints = function;
            return this;
        }

        /**
         * Bounds one entry of the state at every stage, from x_0 to x_N. Either bound may be infinite, as both are by
         * default. Fixing the initial state in an instance replaces the bounds of x_0.
         *
         * @throws IllegalArgumentException if no value lies within the bounds
         */
        public Builder stateBounds(int state, double lower, double upper) {
            stateBounds.put(state, lower, upper);
            return this;
        }

        /**
         * Bounds one entry of the control at every step. Either bound may be infinite, as both are by default.
         *
         * @throws IllegalArgumentException if no value lies within the bounds
         */
        public Builder controlBounds(int control, double lower, double upper) {
            controlBounds.put(control, lower, upper);
            return this;
        }

        /**
         * Bounds one of the {@link #pathConstraints} at every step. Either bound may be infinite; both default to 0.
         *
         * @throws IllegalArgumentException if no value lies within the bounds
         */
        public Builder pathConstraintBounds(int constraint, double lower, double upper) {
            pathBounds.put(constraint, lower, upper);
            return this;
        }

        /**
         * Bounds one of the {@link #terminalConstraints}. Either bound may be infinite; both default to 0.
         *
         * @throws IllegalArgumentException if no value lies within the bounds
         */
        public Builder terminalConstraintBounds(int constraint, double lower, double upper) {
            terminalBounds.put(constraint, lower, upper);
            return this;
        }

        /**
         * Records the functions and returns the problem over the given number of steps. Each function runs once, with
         * states and controls of 0, and must not branch in Java on an {@link Ad}; use {@code AdMath.ifLess} instead.
         *
         * @throws IllegalArgumentException if the number of steps is not from 1 to 100,000, the dynamics return the
         *     wrong number of states, a function branches in Java, or a bound was given for an index out of range
         */
        public StagedProblem build(int steps) {
            double[] p0 = DoubleStream.concat(Arrays.stream(parameters), Arrays.stream(stageParameters))
                    .toArray();
            Tape stage = Tape.record(new double[2 * states + controls], p0, this::step);
            Tape terminal = Tape.record(new double[states], p0, (x, p) -> {
                Stage last = stage(x, 0, p);
                return join(terminalCost.apply(last), new Ad[0], terminalConstraints.apply(last));
            });
            ContinuousDynamics continuous = dynamics instanceof Integrated<?> integrated ? integrated.dynamics() : null;
            if (GeneralProblem.branches(stage)
                    || GeneralProblem.branches(terminal)
                    || (continuous != null && GeneralProblem.branches(continuous.rate()))) {
                throw new IllegalArgumentException(
                        "a stage's function branches in Java on an Ad, but one recording must"
                                + " serve every stage; use a conditional such as AdMath.ifLess");
            }
            StageBounds bounds = new StageBounds(
                    stateBounds.toBounds(states, Double.POSITIVE_INFINITY),
                    controlBounds.toBounds(controls, Double.POSITIVE_INFINITY),
                    pathBounds.toBounds(stage.outputCount() - 1 - states, 0),
                    terminalBounds.toBounds(terminal.outputCount() - 1, 0));
            return new StagedProblem(
                    new Stages(stageParameters.length, stage, terminal, continuous), bounds, steps, RowPrices.ALL_HARD);
        }

        private Ad[] step(Ad[] z, Ad[] p) {
            Stage stage = stage(z, controls, p);
            Ad[] next = dynamics.apply(stage);
            Sizes.require("the result of the dynamics", next.length, states, "problem", "states");
            Ad[] residuals = new Ad[states];
            Arrays.setAll(residuals, i -> next[i].minus(z[states + controls + i]));
            return join(cost.apply(stage), residuals, pathConstraints.apply(stage));
        }

        private Stage stage(Ad[] z, int controlCount, Ad[] p) {
            return new Stage(
                    Arrays.copyOf(z, states),
                    Arrays.copyOfRange(z, states, states + controlCount),
                    Arrays.copyOf(p, parameters.length),
                    Arrays.copyOfRange(p, parameters.length, p.length));
        }

        private static Ad[] join(Ad cost, Ad[] residuals, Ad[] constraints) {
            return Stream.of(new Ad[] {cost}, residuals, constraints)
                    .flatMap(Arrays::stream)
                    .toArray(Ad[]::new);
        }
    }
}
