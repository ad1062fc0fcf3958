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
 * An optimal control problem over N steps: minimize Σ cost(x_k, u_k) + terminalCost(x_N), where x_(k+1) = dynamics(x_k,
 * u_k). One stage is recorded and compiled, so set-up does not grow with N.
 *
 * <p>The variables are x_0, u_0, x_1, ..., x_N. Fix the initial state with {@link Instance#fixVariable}. The
 * constraints are, for each step, dynamics(x_k, u_k) − x_(k+1) and then the path constraints; the terminal constraints
 * come last. The index methods give the place of each in an {@link Instance} and a {@link Result}.
 */
public final class StagedProblem extends Problem {
    private static final long serialVersionUID = 1;
    private static final int MAX_STEPS = 100_000;

    private final Stages tapes;
    private final StageBounds bounds;
    private final int steps;

    static {
        ControllerAccess.install(new ControllerAccess() {
            @Override
            public void setUncheckedParameters(Instance instance, double[] values) {
                System.arraycopy(values, 0, instance.parameters, 0, values.length);
            }

            @Override
            public void deduct(Solver solver, long nanos) {
                solver.monitor.deduction = nanos;
            }

            @Override
            public Solver solver(StagedProblem problem, SolverKind kind, SolverOptions options) {
                return new Solver(problem, kind, options, () -> problem.newModel(true), problem.structure());
            }
        });
    }

    private StagedProblem(Stages tapes, StageBounds bounds, int steps) {
        super(declarations(tapes, steps));
        bounds.writeTo(declared, steps);
        this.bounds = bounds;
        this.tapes = tapes;
        this.steps = steps;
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

    /** Starts a problem with the given dynamics, which return the next state. */
    public static Builder builder(int stateCount, int controlCount, Function<Stage, Ad[]> dynamics) {
        return new Builder(stateCount, controlCount, dynamics);
    }

    /** The same problem over another horizon. Nothing is recorded or compiled again. */
    public StagedProblem withSteps(int steps) {
        return new StagedProblem(tapes, bounds, steps);
    }

    /**
     * A new solver for this problem's linearizations, for one thread.
     *
     * @throws SolverUnavailableException if its native library is missing
     */
    public LinearizedSolver linearizedSolver(SolverKind kind, SolverOptions options) {
        return new LinearizedSolver(this, kind, options);
    }

    /** N: the number of controls in time, and one less than the number of states. */
    public int steps() {
        return steps;
    }

    /** The length of one state. */
    public int stateCount() {
        return tapes.states;
    }

    /** The length of one control. */
    public int controlCount() {
        return tapes.controls;
    }

    /** The variable that is entry i of x_k, for k from 0 to N. */
    public int stateIndex(int k, int i) {
        return Objects.checkIndex(k, steps + 1) * width() + Objects.checkIndex(i, tapes.states);
    }

    /** The variable that is entry i of u_k, for k from 0 to N − 1. */
    public int controlIndex(int k, int i) {
        return Objects.checkIndex(k, steps) * width() + tapes.states + Objects.checkIndex(i, tapes.controls);
    }

    /** The constraint that gives entry i of x_(k+1). */
    public int dynamicsIndex(int k, int i) {
        return Objects.checkIndex(k, steps) * height() + Objects.checkIndex(i, tapes.states);
    }

    /** The constraint that is path constraint i of step k. */
    public int pathConstraintIndex(int k, int i) {
        return Objects.checkIndex(k, steps) * height() + tapes.states + Objects.checkIndex(i, height() - tapes.states);
    }

    /** The constraint that is terminal constraint i. */
    public int terminalConstraintIndex(int i) {
        return steps * height() + Objects.checkIndex(i, tapes.terminal.outputCount() - 1);
    }

    /** The parameter that is stage parameter i of stage k, for k from 0 to N. The shared parameters come first. */
    public int stageParameterIndex(int k, int i) {
        int each = tapes.stageParameters;
        return sharedParameters() + Objects.checkIndex(k, steps + 1) * each + Objects.checkIndex(i, each);
    }

    @Override
    public int parameterCount() {
        return sharedParameters() + (steps + 1) * tapes.stageParameters;
    }

    StageStructure structure() {
        return tapes.structure();
    }

    @Override
    String describeConstraint(int index) {
        int k = Math.min(steps, index / height());
        int row = index - k * height();
        String kind = k == steps
                ? "terminal constraint " + row
                : row < tapes.states ? "dynamics of state " + row : "path constraint " + (row - tapes.states);
        return constraintName(index) + " (stage " + k + ", " + kind + ")";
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

    /** Gathers the functions of a stage. Costs default to 0, and constraints and parameters to none. */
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

        /** The parameters that all stages share, by their first values. */
        public Builder parameters(double... values) {
            parameters = values.clone();
            return this;
        }

        /** The parameters of which each stage has its own, by their first values. */
        public Builder stageParameters(double... values) {
            stageParameters = values.clone();
            return this;
        }

        /** The cost of each step. */
        public Builder cost(Function<Stage, Ad> function) {
            cost = function;
            return this;
        }

        /** The cost of the last state. */
        public Builder terminalCost(Function<Stage, Ad> function) {
            terminalCost = function;
            return this;
        }

        /**
         * Functions of each step's state and controls. Each must equal 0, unless {@link #pathConstraintBounds} or an
         * instance gives it other bounds.
         */
        public Builder pathConstraints(Function<Stage, Ad[]> function) {
            pathConstraints = function;
            return this;
        }

        /**
         * Functions of the last state. Each must equal 0, unless {@link #terminalConstraintBounds} or an instance gives
         * it other bounds.
         */
        public Builder terminalConstraints(Function<Stage, Ad[]> function) {
            terminalConstraints = function;
            return this;
        }

        /** Bounds one entry of the states x_0 to x_N. Fixing the initial state in an instance replaces its bounds. */
        public Builder stateBounds(int state, double lower, double upper) {
            stateBounds.put(state, lower, upper);
            return this;
        }

        /** Bounds one control at every step. Either bound may be infinite, as both are by default. */
        public Builder controlBounds(int control, double lower, double upper) {
            controlBounds.put(control, lower, upper);
            return this;
        }

        /** Bounds one of the {@link #pathConstraints} at every step. */
        public Builder pathConstraintBounds(int constraint, double lower, double upper) {
            pathBounds.put(constraint, lower, upper);
            return this;
        }

        /** Bounds one of the {@link #terminalConstraints}. */
        public Builder terminalConstraintBounds(int constraint, double lower, double upper) {
            terminalBounds.put(constraint, lower, upper);
            return this;
        }

        /** Records the functions, each once, and lays them over N steps. */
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
                                + " serve every stage; use AdMath.ifLess and its kin");
            }
            StageBounds bounds = new StageBounds(
                    stateBounds.toBounds(states, Double.POSITIVE_INFINITY),
                    controlBounds.toBounds(controls, Double.POSITIVE_INFINITY),
                    pathBounds.toBounds(stage.outputCount() - 1 - states, 0),
                    terminalBounds.toBounds(terminal.outputCount() - 1, 0));
            return new StagedProblem(new Stages(stageParameters.length, stage, terminal, continuous), bounds, steps);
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
