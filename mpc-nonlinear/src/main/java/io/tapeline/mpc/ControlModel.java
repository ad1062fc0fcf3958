package io.tapeline.mpc;

import io.tapeline.ad.Ad;
import io.tapeline.mpc.horizon.Propagator;
import io.tapeline.mpc.horizon.StageLayout;
import io.tapeline.mpc.horizon.TimeGrid;
import io.tapeline.mpc.support.Checks;
import io.tapeline.mpc.support.Interval;
import io.tapeline.nlp.StagedProblem;
import java.util.Arrays;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * The dynamics, costs and limits of an optimal control problem that an {@link Mpc} solves in each control period. Start
 * with {@link #continuous}, {@link #discrete} or {@link #implicit}.
 *
 * <pre>{@code
 * // A pendulum. The states are its angle from upright and its angular rate, and the control is a torque.
 * ControlModel model = ControlModel.continuous(2, 1, Integrator.RK4, 1, s ->
 *                 new Ad[] {s.states()[1], AdMath.sin(s.states()[0]).times(5).plus(s.controls()[0])})
 *         .cost(s -> AdMath.dot(s.states(), s.states()))
 *         .cost(s -> AdMath.pow(s.controls()[0], 2).times(0.01))
 *         .controlBounds(0, -4, 4)
 *         .build(40, 0.05); // 40 steps of 0.05 s
 * }</pre>
 *
 * <p>A horizon of N steps has states at stages 0 to N, and controls at stages 0 to N − 1. The objective is the sum of
 * the stage costs over stages 0 to N − 1, plus the terminal cost at stage N. State 0 is the measured one, and no bound
 * applies to it.
 *
 * <p>One recording of each function serves every stage, so a function must not branch in Java on an {@link Ad}; use a
 * conditional expression such as {@code AdMath.ifLess}. A model is immutable and can be shared by threads. Its
 * controllers share its compiled code.
 */
public final class ControlModel {
    final StageLayout layout;
    final TimeGrid grid;

    /** The problem without its slacks. */
    final StagedProblem compact;

    private final StagedProblem problem;
    private final double timeStep;

    private ControlModel(StageLayout layout, int steps, double timeStep, IntFunction<TimeGrid> gridOf) {
        this.layout = layout;
        this.timeStep = checkedTimeStep(timeStep);
        problem = layout.recorded.full().withSteps(steps);
        compact = layout.recorded.compact().withSteps(steps);
        grid = gridOf.apply(steps);
    }

    /**
     * Starts a model in continuous time, which an explicit method integrates over each step with the controls held
     * constant.
     *
     * @param states the number of states, at least 1
     * @param controls the number of controls, at least 1
     * @param substeps the number of equal integration steps in each time step, from 1 to 1,000. {@link Builder#build}
     *     checks it
     * @param rate returns the time derivative of each state, per second
     * @throws IllegalArgumentException if there are no states or no controls
     */
    public static Builder continuous(
            int states, int controls, Integrator integrator, int substeps, Function<ControlStage, Ad[]> rate) {
        return new Builder(
                new ModelDescription(states, controls, rate, new ModelDescription.Explicit(integrator, substeps)));
    }

    /**
     * Starts a stiff model, or one with {@link Builder#algebraicStates algebraic states}, which an implicit Runge-Kutta
     * method integrates. Each substep is solved by Newton's method. If that fails, the next state is NaN, which the
     * solver treats as a failed evaluation.
     *
     * @param states the number of differential states, at least 1
     * @param controls the number of controls, at least 1
     * @param substeps the number of equal integration steps in each time step, from 1 to 1,000. {@link Builder#build}
     *     checks it
     * @param equations returns the time derivative of each state, followed by one residual for each algebraic state.
     *     The integrator drives the residuals to 0
     * @throws IllegalArgumentException if there are no states or no controls
     */
    public static Builder implicit(
            int states,
            int controls,
            ImplicitIntegrator integrator,
            int substeps,
            Function<ControlStage, Ad[]> equations) {
        return new Builder(
                new ModelDescription(states, controls, equations, new ModelDescription.Implicit(integrator, substeps)));
    }

    /**
     * Starts a model in discrete time. A filter, a latency or a simulation may advance the model by less than its time
     * step, so the function should use {@link ControlStage#timeStep()} and not a constant.
     *
     * @param states the number of states, at least 1
     * @param controls the number of controls, at least 1
     * @param next returns the state at the end of the step
     * @throws IllegalArgumentException if there are no states or no controls
     */
    public static Builder discrete(int states, int controls, Function<ControlStage, Ad[]> next) {
        return new Builder(new ModelDescription(states, controls, next, null));
    }

    /**
     * A copy of this model with another horizon, whose steps are equal. Nothing is recorded or compiled again.
     *
     * @param steps the number of steps N, from 1 to 100,000
     * @param timeStep the length of a step, in seconds
     * @throws IllegalArgumentException if the number of steps is out of range, or the time step is not positive and
     *     finite
     */
    public ControlModel withHorizon(int steps, double timeStep) {
        return new ControlModel(layout, steps, timeStep, TimeGrid::uniform);
    }

    /** The number of steps N in the horizon. A plan has N control vectors and N + 1 states. */
    public int steps() {
        return problem.steps();
    }

    /** The length of a step, in seconds. If the steps differ, it is that of the first. */
    public double timeStep() {
        return timeStep;
    }

    /**
     * The time from stage 0 to a stage, in seconds.
     *
     * @param k the stage, from 0 to N
     * @throws IllegalArgumentException if the stage is out of range
     */
    public double time(int k) {
        return grid.time(Checks.index("stage", k, steps() + 1)) * timeStep;
    }

    /**
     * The nonlinear program that is solved. Its index methods locate variables and constraints in a
     * {@link Plan#result()}. In each stage, your states and controls come first. Any further states carry values of the
     * step before, and any further controls are the slacks of soft constraints. The time step follows your shared
     * parameters or, if the model was built with a length for each step, your stage parameters.
     */
    public StagedProblem problem() {
        return problem;
    }

    Propagator propagator() {
        return new Propagator(layout, timeStep);
    }

    static double checkedTimeStep(double seconds) {
        if (!(seconds > 0 && Double.isFinite(seconds))) {
            throw new IllegalArgumentException("the time step is " + seconds + ", but must be positive and finite");
        }
        return seconds;
    }

    /**
     * Collects the costs, limits and parameters of a {@link ControlModel}. By default the costs are 0, and there are no
     * bounds, constraints or parameters. States and controls are indexed from 0, and a bound may be infinite.
     *
     * <p>Each method changes this builder and returns it. A builder is not safe for several threads.
     */
    public static final class Builder {
        private final ModelDescription model;

        private Builder(ModelDescription model) {
            this.model = model;
        }

        /**
         * Declares the parameters that all stages share, by their initial values. The array is copied, and its length
         * sets their number. Functions read them from {@link ControlStage#parameters()}, and {@link Mpc#setParameters}
         * changes them.
         */
        public Builder parameters(double... values) {
            model.parameters = values.clone();
            return this;
        }

        /**
         * Declares the parameters that have their own values at each stage, such as a reference to track. Every stage
         * starts with the given values. The array is copied, and its length sets their number. Functions read them from
         * {@link ControlStage#stageParameters()}, and {@link Mpc#setStageParameters} changes them.
         */
        public Builder stageParameters(double... values) {
            model.stageParameters = values.clone();
            return this;
        }

        /**
         * Declares the algebraic states of an {@link ControlModel#implicit implicit} model. The residuals must
         * determine them from the states and controls, which means that the model has index 1.
         *
         * @param guess the starting value of Newton's method for each algebraic state. The array is copied
         * @throws IllegalStateException if the model was not started by {@link ControlModel#implicit}
         * @throws IllegalArgumentException if a value is NaN, or 1e15 or more in magnitude
         */
        public Builder algebraicStates(double... guess) {
            if (!(model.integration instanceof ModelDescription.Implicit)) {
                throw new IllegalStateException("algebraic states need a model that ControlModel.implicit started");
            }
            Checks.usable("the algebraic states' guess", guess, guess.length);
            model.algebraicGuess = guess.clone();
            return this;
        }

        /**
         * Adds a term to the stage cost, which is summed over stages 0 to N − 1. The term is not multiplied by the time
         * step. The terms of several calls add up.
         */
        public Builder cost(Function<ControlStage, Ad> function) {
            model.cost = sum(model.cost, function);
            return this;
        }

        /**
         * Adds a term to the terminal cost, at stage N. The function must not ask for the controls, their changes or
         * the algebraic states. The terms of several calls add up.
         */
        public Builder terminalCost(Function<ControlStage, Ad> function) {
            model.terminalCost = sum(model.terminalCost, function);
            return this;
        }

        /**
         * Sets hard bounds on one state at stages 1 to N, in place of any earlier bounds. If noise can carry the state
         * beyond a bound, prefer a {@link #softConstraint(Function, double, double, double) soft constraint}.
         *
         * @throws IllegalArgumentException if there is no such state, or no finite number is within the bounds
         */
        public Builder stateBounds(int state, double lower, double upper) {
            model.stateBounds[Checks.index("state", state, model.states)] = Interval.of("state", state, lower, upper);
            return this;
        }

        /**
         * Sets the bounds of one control at every step, in place of any earlier bounds.
         *
         * @throws IllegalArgumentException if there is no such control, or no finite number is within the bounds
         */
        public Builder controlBounds(int control, double lower, double upper) {
            model.controlBounds[Checks.index("control", control, model.controls)] =
                    Interval.of("control", control, lower, upper);
            return this;
        }

        /**
         * Bounds the rate of change of one control, in the control's unit per second. The first change is measured from
         * the control that was applied last, over one control period. Each later change spans one time step.
         *
         * @throws IllegalArgumentException if there is no such control, or the bounds do not include 0
         */
        public Builder rateBounds(int control, double lower, double upper) {
            model.rateBounds.put(
                    Checks.index("control", control, model.controls), Interval.ofRate(control, lower, upper));
            return this;
        }

        /**
         * Adds the hard constraint lower ≤ function ≤ upper. It holds at stages 0 to N − 1 if the function asks for the
         * controls, and at stages 1 to N if it does not.
         *
         * @throws IllegalArgumentException if no finite number is within the bounds
         */
        public Builder constraint(Function<ControlStage, Ad> function, double lower, double upper) {
            return constraint(unnamed(null, function, lower, upper));
        }

        /**
         * Adds the hard constraint lower ≤ function ≤ upper at the given stages. If its value depends on the controls,
         * it is left out at stage N, which has no controls. Otherwise it is left out at stage 0, whose state is fixed.
         * The constructor of {@link Mpc} refuses a constraint that is left with no stage.
         *
         * @throws IllegalArgumentException if no finite number is within the bounds
         */
        public Builder constraint(StageRange stages, Function<ControlStage, Ad> function, double lower, double upper) {
            return constraint(unnamed(stages, function, lower, upper));
        }

        /**
         * Adds the soft constraint lower ≤ function ≤ upper, which may be violated at a cost. It applies at stages 0 to
         * N − 1 if the function asks for the controls, and at stages 1 to N if it does not. The penalty is exact: with
         * a large enough weight, the constraint holds whenever it can.
         *
         * @param weight the cost of one unit of violation at one stage
         * @throws IllegalArgumentException if no finite number is within the bounds, or the weight is not positive and
         *     finite
         */
        public Builder softConstraint(Function<ControlStage, Ad> function, double lower, double upper, double weight) {
            return constraint(unnamed(null, function, lower, upper).soft(checkedWeight(weight), 0));
        }

        /**
         * Adds the soft constraint lower ≤ function ≤ upper at the given stages, which may be violated at a cost. If
         * its value depends on the controls, it is left out at stage N, and otherwise at stage 0. The constructor of
         * {@link Mpc} refuses a constraint that is left with no stage.
         *
         * @param weight the cost of one unit of violation at one stage
         * @throws IllegalArgumentException if no finite number is within the bounds, or the weight is not positive and
         *     finite
         */
        public Builder softConstraint(
                StageRange stages, Function<ControlStage, Ad> function, double lower, double upper, double weight) {
            return constraint(unnamed(stages, function, lower, upper).soft(checkedWeight(weight), 0));
        }

        /**
         * Adds the hard constraint lower ≤ function ≤ upper at stage N. The function must not ask for the controls,
         * their changes or the algebraic states.
         *
         * @throws IllegalArgumentException if no finite number is within the bounds
         */
        public Builder terminalConstraint(Function<ControlStage, Ad> function, double lower, double upper) {
            return constraint(unnamed(null, function, lower, upper).terminal());
        }

        /**
         * Adds a named constraint, which may have several values, and any price. Those that the other methods add are
         * named by their place among all constraints: {@code constraint 0}, {@code constraint 1} and so on.
         *
         * @throws IllegalArgumentException if the model has a constraint of that name
         */
        public Builder constraint(ControlConstraint constraint) {
            if (model.constraints.stream().anyMatch(other -> other.name.equals(constraint.name))) {
                throw new IllegalArgumentException("the model has two constraints named " + constraint.name);
            }
            model.constraints.add(constraint);
            return this;
        }

        /**
         * Sets the controls that a cold start simulates with, such as those that make a drone hover. They also count as
         * the controls applied before the first step. They are 0 by default. The array is copied.
         *
         * @throws IllegalArgumentException unless there is one number for each control, below 1e15 in magnitude
         */
        public Builder controlGuess(double... controls) {
            Checks.usable("the controls' guess", controls, model.controls);
            model.controlGuess = controls.clone();
            return this;
        }

        /**
         * Sets the controls to apply when there is no plan, as far as their bounds and rate bounds allow. They are 0 by
         * default. The array is copied.
         *
         * @throws IllegalArgumentException unless there is one number for each control, below 1e15 in magnitude
         */
        public Builder safeControls(double... controls) {
            Checks.usable("the safe controls", controls, model.controls);
            model.safeControls = controls.clone();
            return this;
        }

        /**
         * Declares that the states are given in a frame that moves between calls, such as the vehicle's own. A warm
         * start then keeps the controls of the last plan, and simulates the states again from the measured one.
         */
        public Builder movingFrame() {
            model.movingFrame = true;
            return this;
        }

        /**
         * Records the functions and builds the model. Each function may be called several times, so it should have no
         * side effects.
         *
         * @param steps the number of steps N in the horizon, from 1 to 100,000
         * @param timeStep the length of a step, in seconds
         * @throws IllegalArgumentException if the number of steps or substeps is out of range, the time step is not
         *     positive and finite, the dynamics return the wrong number of values, a terminal function asks for the
         *     controls, or a function branches in Java on an {@link Ad}
         */
        public ControlModel build(int steps, double timeStep) {
            return new ControlModel(transcribe(false), steps, timeStep, TimeGrid::uniform);
        }

        /**
         * Builds the model with steps of different lengths, such as short ones first and long ones later, which look
         * further ahead for the same work. A stage's cost is not weighted by its length, so multiply it by
         * {@link ControlStage#timeStep()} if it stands for an integral.
         *
         * @param timeSteps the length of each of the N steps, in seconds. The array is copied
         * @throws IllegalArgumentException for the same reasons as {@link #build(int, double)}
         */
        public ControlModel build(double[] timeSteps) {
            double first = Arrays.stream(timeSteps)
                    .map(ControlModel::checkedTimeStep)
                    .reduce((a, b) -> a)
                    .orElse(1);
            return new ControlModel(transcribe(true), timeSteps.length, first, steps -> TimeGrid.of(timeSteps));
        }

        private StageLayout transcribe(boolean graded) {
            model.graded = graded;
            try {
                return Transcription.of(model);
            } catch (ArrayIndexOutOfBoundsException e) {
                ArrayIndexOutOfBoundsException explained = new ArrayIndexOutOfBoundsException(
                        e.getMessage() + " in a function of the model, which has " + model.states + " states, "
                                + model.controls + " controls, " + model.parameters.length + " parameters and "
                                + model.stageParameters.length
                                + " stage parameters; parameters(...) and stageParameters(...) take a value for each");
                explained.setStackTrace(e.getStackTrace());
                throw explained;
            }
        }

        private static Function<ControlStage, Ad> sum(Function<ControlStage, Ad> a, Function<ControlStage, Ad> b) {
            return stage -> a.apply(stage).plus(b.apply(stage));
        }

        private static double checkedWeight(double weight) {
            if (!(weight > 0 && Double.isFinite(weight))) {
                throw new IllegalArgumentException(
                        "a soft constraint's weight is " + weight + ", but must be positive and finite");
            }
            return weight;
        }

        private ControlConstraint unnamed(
                @Nullable StageRange stages, Function<ControlStage, Ad> function, double lower, double upper) {
            int place = model.constraints.size();
            return ControlConstraint.unnamed(
                    "constraint " + place, stages, function, Interval.of("constraint", place, lower, upper));
        }
    }
}
