package io.tapeline.mpc;

import io.tapeline.ad.Ad;
import io.tapeline.mpc.horizon.Propagator;
import io.tapeline.mpc.horizon.StageLayout;
import io.tapeline.mpc.support.Checks;
import io.tapeline.mpc.support.Interval;
import io.tapeline.nlp.StagedProblem;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The dynamics, costs and limits that an {@link Mpc} plans with, over N steps. The cost is the sum over stages 0 to N −
 * 1, plus the terminal cost of stage N. State 0 is the measured one, and is exempt from limits. A model is immutable,
 * and its controllers share its compiled code.
 */
public final class ControlModel {
    final StageLayout layout;
    private final StagedProblem problem;
    private final double timeStep;

    private ControlModel(StageLayout layout, int steps, double timeStep) {
        this.layout = layout;
        this.timeStep = checkedTimeStep(timeStep);
        problem = layout.oneStep.withSteps(steps);
    }

    /** Starts a model from the state's rate of change, which is integrated over each step with the controls held. */
    public static Builder continuous(
            int states, int controls, Integrator integrator, int substeps, Function<ControlStage, Ad[]> rate) {
        return new Builder(
                new ModelDescription(states, controls, rate, new ModelDescription.Explicit(integrator, substeps)));
    }

    /**
     * Starts a stiff model, or one with {@link Builder#algebraicStates algebraic states}. The function gives the
     * state's rate of change, and then one residual for each algebraic state, which is to be 0. Each substep is solved
     * by Newton's method. Where that fails, the next state is NaN, which the solver treats as a failed evaluation.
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

    /** Starts a model from the function that gives the next state. */
    public static Builder discrete(int states, int controls, Function<ControlStage, Ad[]> next) {
        return new Builder(new ModelDescription(states, controls, next, null));
    }

    /** The same model over another horizon. Nothing is recorded or compiled again. */
    public ControlModel withHorizon(int steps, double timeStep) {
        return new ControlModel(layout, steps, timeStep);
    }

    /** N: the number of controls in time. */
    public int steps() {
        return problem.steps();
    }

    /** The length of a step, in seconds. */
    public double timeStep() {
        return timeStep;
    }

    /**
     * The problem that is solved, whose index methods read a {@link Plan#result()}. Your states and controls come first
     * in each stage; those after them are the model's own.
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

    /** Gathers a model's parts. Costs default to 0. A bound may be infinite. */
    public static final class Builder {
        private final ModelDescription model;

        private Builder(ModelDescription model) {
            this.model = model;
        }

        /** The parameters that all stages share, by their first values. */
        public Builder parameters(double... values) {
            model.parameters = values.clone();
            return this;
        }

        /** The parameters of which each stage has its own, by their first values. */
        public Builder stageParameters(double... values) {
            model.stageParameters = values.clone();
            return this;
        }

        /**
         * Gives an {@link ControlModel#implicit implicit} model algebraic states, by the values from which Newton's
         * method seeks them. Their equations must determine them, given the states and controls: the model must have
         * index 1.
         */
        public Builder algebraicStates(double... guess) {
            if (!(model.integration instanceof ModelDescription.Implicit)) {
                throw new IllegalStateException("algebraic states need a model that ControlModel.implicit started");
            }
            Checks.usable("the algebraic states' guess", guess, guess.length);
            model.algebraicGuess = guess.clone();
            return this;
        }

        /** Adds to the cost of each step. */
        public Builder cost(Function<ControlStage, Ad> function) {
            model.cost = sum(model.cost, function);
            return this;
        }

        /** Adds to the cost of the last state. */
        public Builder terminalCost(Function<ControlStage, Ad> function) {
            model.terminalCost = sum(model.terminalCost, function);
            return this;
        }

        /** Bounds one entry of the state. */
        public Builder stateBounds(int state, double lower, double upper) {
            model.stateBounds[Checks.index("state", state, model.states)] = Interval.of("state", state, lower, upper);
            return this;
        }

        /** Bounds one control. */
        public Builder controlBounds(int control, double lower, double upper) {
            model.controlBounds[Checks.index("control", control, model.controls)] =
                    Interval.of("control", control, lower, upper);
            return this;
        }

        /** Bounds a control's change per second. The first change spans one control period, later ones a time step. */
        public Builder rateBounds(int control, double lower, double upper) {
            model.rateBounds.put(
                    Checks.index("control", control, model.controls), Interval.ofRate(control, lower, upper));
            return this;
        }

        /** Adds a hard constraint on stages 0 to N − 1; or on 1 to N, if the function does not ask for the controls. */
        public Builder constraint(Function<ControlStage, Ad> function, double lower, double upper) {
            return add(model.constraints, null, function, lower, upper, Double.POSITIVE_INFINITY);
        }

        /**
         * Adds a hard constraint on the stated stages. If its value depends on the controls, it is left out at stage N,
         * which has none. If it does not, it is left out at stage 0, which nothing can change.
         */
        public Builder constraint(StageRange stages, Function<ControlStage, Ad> function, double lower, double upper) {
            return add(model.constraints, stages, function, lower, upper, Double.POSITIVE_INFINITY);
        }

        /**
         * Adds a constraint that may be broken, at a cost of the weight times the violation at each stage. With a large
         * enough weight it holds exactly whenever it can.
         */
        public Builder softConstraint(Function<ControlStage, Ad> function, double lower, double upper, double weight) {
            return add(model.constraints, null, function, lower, upper, checkedWeight(weight));
        }

        /** The same on the stated stages; see {@link #constraint(StageRange, Function, double, double)}. */
        public Builder softConstraint(
                StageRange stages, Function<ControlStage, Ad> function, double lower, double upper, double weight) {
            return add(model.constraints, stages, function, lower, upper, checkedWeight(weight));
        }

        /** Adds a hard constraint on the last state. */
        public Builder terminalConstraint(Function<ControlStage, Ad> function, double lower, double upper) {
            return add(model.terminalConstraints, null, function, lower, upper, Double.POSITIVE_INFINITY);
        }

        /** The controls that a cold start simulates with, such as those that hover. They are 0 by default. */
        public Builder controlGuess(double... controls) {
            Checks.usable("the controls' guess", controls, model.controls);
            model.controlGuess = controls.clone();
            return this;
        }

        /**
         * The controls to apply when there is no plan, as far as their bounds and rates allow. They are 0 by default.
         */
        public Builder safeControls(double... controls) {
            Checks.usable("the safe controls", controls, model.controls);
            model.safeControls = controls.clone();
            return this;
        }

        /**
         * Says that states are given in a frame that moves between calls, such as the vehicle's own. A warm start then
         * keeps the last plan's controls, and simulates the states anew.
         */
        public Builder movingFrame() {
            model.movingFrame = true;
            return this;
        }

        /** Records the functions, each of which may be run several times, and lays them over N steps. */
        public ControlModel build(int steps, double timeStep) {
            return new ControlModel(Transcription.of(model), steps, timeStep);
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

        private Builder add(
                List<ModelDescription.Constraint> list,
                @Nullable StageRange stages,
                Function<ControlStage, Ad> function,
                double lower,
                double upper,
                double weight) {
            list.add(new ModelDescription.Constraint(
                    function, Interval.of("constraint", list.size(), lower, upper), weight, stages));
            return this;
        }
    }
}
