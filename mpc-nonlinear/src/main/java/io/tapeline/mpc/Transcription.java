package io.tapeline.mpc;

import io.tapeline.ad.Ad;
import io.tapeline.ad.Tape;
import io.tapeline.mpc.horizon.StageLayout;
import io.tapeline.mpc.horizon.StepFunction;
import io.tapeline.nlp.Stage;
import io.tapeline.nlp.StagedProblem;
import io.tapeline.nlp.access.ControllerAccess;
import io.tapeline.nlp.integration.ContinuousDynamics;
import io.tapeline.nlp.integration.ExplicitMethod;
import io.tapeline.nlp.integration.Integrated;
import io.tapeline.nlp.sqp.RowPrices;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Writes a control model as a staged problem. Where a stage needs a control of the stage before, the state carries it.
 * In the full form, a soft constraint adds a slack to the controls. The compact form leaves the slacks out.
 */
final class Transcription {
    private final ModelDescription model;
    private final ConstraintRows rows;

    /** The controls and then the slacks that the full form's state carries, in its order. */
    private final List<Integer> carried;

    private final @Nullable ImplicitDynamics implicit;

    /** The sizes of a stage in one of the forms. */
    private record Form(int states, int controls) {}

    private Transcription(ModelDescription model) {
        this.model = model;
        BitSet carry = usageOf(model.dynamics).changes;
        implicit = model.integration instanceof ModelDescription.Implicit integration
                ? new ImplicitDynamics(model, integration, carry, userParameters())
                : null;
        carry.or(usageOf(stage -> new Ad[] {model.cost.apply(stage)}).changes);
        rows = new ConstraintRows(model, this::usageOf, this::recordWithLastControls);
        carry.or(rows.carried);
        carried = carry.stream().boxed().toList();
    }

    static StageLayout of(ModelDescription model) {
        return new Transcription(model).layout();
    }

    private StageLayout layout() {
        Form full = new Form(model.states + carried.size(), model.controls + rows.slackCount());
        int carriedControls =
                (int) carried.stream().filter(i -> i < model.controls).count();
        Form compact = new Form(model.states + carriedControls, model.controls);
        RowPrices prices = rows.prices(slack -> model.states + carried.indexOf(slack));
        ContinuousDynamics loop = loop(full);
        StagedProblem recorded = problem(full, loop);
        StagedProblem problem = ControllerAccess.get().withNames(recorded, prices);
        StageLayout.Recordings recordings = new StageLayout.Recordings(
                problem,
                compact.equals(full) ? problem : problem(compact, loop(compact)),
                loop == null ? StepFunction.unrolled(record(full, this::next)) : StepFunction.looped(loop),
                record(full, stage -> rows.hardValues(false, stage)),
                record(new Form(full.states, 0), stage -> rows.hardValues(true, stage)),
                record(full, ControlStage::algebraicStates));
        return new StageLayout(
                model, recordings, allParameters(), carried, rows.placed(false), rows.placed(true), prices);
    }

    private StagedProblem problem(Form form, @Nullable ContinuousDynamics loop) {
        Function<Stage, Ad[]> dynamics = loop == null
                ? s -> withCarried(form, next(view(s)), s.controls())
                : new Integrated<>(loop, s -> withCarried(form, Ad.constants(new double[model.states]), s.controls()));
        double[] all = allParameters();
        return StagedProblem.builder(form.states, form.controls, dynamics)
                .parameters(Arrays.copyOf(all, model.parameters.length + 1))
                .stageParameters(Arrays.copyOfRange(all, model.parameters.length + 1, all.length))
                .cost(s -> rows.withPrices(model.cost.apply(view(s)), s.controls()))
                .terminalCost(s -> model.terminalCost.apply(view(s)))
                .pathConstraints(s -> values(form, false, s))
                .terminalConstraints(s -> values(form, true, s))
                .build(1);
    }

    private Ad[] values(Form form, boolean terminal, Stage stage) {
        return rows.values(terminal, view(stage), (slack, isCarried) -> {
            if (slack >= form.controls) {
                return Ad.constant(0);
            }
            return isCarried ? previous(stage.states(), slack) : stage.controls()[slack];
        });
    }

    /** The dynamics as a loop, or null where they are better unrolled. */
    private @Nullable ContinuousDynamics loop(Form form) {
        if (!(model.integration instanceof ModelDescription.Explicit integration)) {
            return null;
        }
        Integrator.requireSubsteps(integration.substeps());
        Tape rate = record(form, model.dynamics);
        Integrator.requireRates(rate.outputCount(), model.states);
        ExplicitMethod method = ExplicitMethod.valueOf(integration.method().name());
        ContinuousDynamics loop = new ContinuousDynamics(rate, method, integration.substeps(), model.timeStepIndex());
        return loop.paysAsLoop() ? loop : null;
    }

    /** As a tape of a stage's variables, and of all its parameters. */
    private Tape record(Form form, Function<ControlStage, Ad[]> function) {
        return Tape.record(
                new double[form.states + form.controls],
                allParameters(),
                (z, p) -> function.apply(
                        view(z, Arrays.copyOfRange(z, form.states, z.length), control -> previous(z, control), p)));
    }

    /** As a tape of the states, the controls and the controls of the stage before. */
    private Tape recordWithLastControls(Function<ControlStage, Ad[]> function) {
        int width = model.states + model.controls;
        return Tape.record(
                new double[width + model.controls],
                allParameters(),
                (z, p) -> function.apply(
                        view(z, Arrays.copyOfRange(z, model.states, width), control -> z[width + control], p)));
    }

    private Ad[] next(ControlStage stage) {
        if (implicit != null) {
            return implicit.next(stage);
        }
        if (model.integration instanceof ModelDescription.Explicit integration) {
            return integration
                    .method()
                    .advance(
                            x -> model.dynamics.apply(stage.at(x)),
                            stage.states(),
                            stage.timeStep(),
                            integration.substeps());
        }
        Ad[] next = model.dynamics.apply(stage);
        if (next.length != model.states) {
            throw new IllegalArgumentException(
                    "the dynamics give " + next.length + " values for " + model.states + " states");
        }
        return next;
    }

    private Ad[] withCarried(Form form, Ad[] next, Ad[] controls) {
        return Stream.concat(
                        Arrays.stream(next),
                        carried.stream().filter(i -> i < form.controls).map(i -> controls[i]))
                .toArray(Ad[]::new);
    }

    private Ad previous(Ad[] states, int control) {
        return states[model.states + carried.indexOf(control)];
    }

    private ControlStage view(Stage stage) {
        Ad[] states = stage.states();
        Ad[] parameters = Stream.concat(Arrays.stream(stage.parameters()), Arrays.stream(stage.stageParameters()))
                .toArray(Ad[]::new);
        return view(states, stage.controls(), control -> previous(states, control), parameters);
    }

    private ControlStage view(Ad[] states, Ad[] controls, IntFunction<Ad> previous, Ad[] parameters) {
        int count = model.parameters.length + 1;
        Ad[] shared = Arrays.copyOf(parameters, count);
        shared[count - 1] = parameters[model.timeStepIndex()];
        return new ControlStage(
                Arrays.copyOf(states, model.states),
                stage -> implicit == null ? new Ad[0] : implicit.algebraicStates(stage),
                Arrays.copyOf(controls, Math.min(controls.length, model.controls)),
                previous,
                shared,
                Arrays.copyOfRange(parameters, count, count + model.stageParameters.length),
                new ControlStage.Usage());
    }

    /** Runs a function once, to see what it asks for. */
    private ControlStage.Usage usageOf(Function<ControlStage, Ad[]> function) {
        ControlStage.Usage usage = new ControlStage.Usage();
        int width = model.states + model.controls;
        int shared = model.parameters.length + 1;
        Tape.record(
                new double[width],
                userParameters(),
                (z, p) -> function.apply(new ControlStage(
                        Arrays.copyOf(z, model.states),
                        stage -> Ad.constants(model.algebraicGuess),
                        Arrays.copyOfRange(z, model.states, width),
                        control -> z[model.states + control],
                        Arrays.copyOf(p, shared),
                        Arrays.copyOfRange(p, shared, p.length),
                        usage)));
        return usage;
    }

    /** The shared parameters, the time step and the stage parameters. */
    private double[] userParameters() {
        return Stream.of(model.parameters, new double[] {1}, model.stageParameters)
                .flatMapToDouble(Arrays::stream)
                .toArray();
    }

    /** Those, and then the stage's own time step if the steps differ in length. */
    private double[] allParameters() {
        return DoubleStream.concat(
                        Arrays.stream(userParameters()), model.graded ? DoubleStream.of(1) : DoubleStream.of())
                .toArray();
    }
}
