package io.tapeline.mpc;

import io.tapeline.ad.Ad;
import io.tapeline.ad.Tape;
import io.tapeline.mpc.horizon.FirstStageConstraints;
import io.tapeline.mpc.horizon.StageLayout;
import io.tapeline.mpc.horizon.StepFunction;
import io.tapeline.mpc.support.Interval;
import io.tapeline.nlp.Stage;
import io.tapeline.nlp.StagedProblem;
import io.tapeline.nlp.integration.ContinuousDynamics;
import io.tapeline.nlp.integration.ExplicitMethod;
import io.tapeline.nlp.integration.Integrated;
import io.tapeline.sparse.Sparsity;
import io.tapeline.sparse.SparsityPattern;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Writes a control model as a staged problem. A soft constraint adds a slack to the controls. Where a stage needs a
 * control of the stage before, the state carries it.
 */
final class Transcription {
    /** One side or both of a constraint: function + sign · slack is within the range. A hard one has no slack: −1. */
    private record Row(
            Function<ControlStage, Ad> function,
            Interval range,
            StageRange stages,
            boolean ofStateAlone,
            int slack,
            int sign) {
        StageLayout.Row placed() {
            return new StageLayout.Row(range, stages.first(), stages.last(), ofStateAlone);
        }
    }

    private static final StageRange ALL = StageRange.from(0);

    private final ModelDescription model;
    private final List<Row> rows = new ArrayList<>();
    private final List<Double> slackWeights = new ArrayList<>();
    /** The controls and slacks that the state carries, in its order. */
    private final List<Integer> carried;

    private final @Nullable ImplicitDynamics implicit;

    private Transcription(ModelDescription model) {
        this.model = model;
        BitSet carry = usageOf(model.dynamics).changes;
        implicit = model.integration instanceof ModelDescription.Implicit integration
                ? new ImplicitDynamics(model, integration, carry, allParameters())
                : null;
        carry.or(usageOf(stage -> new Ad[] {model.cost.apply(stage)}).changes);
        model.rateBounds.forEach(
                (control, range) -> rows.add(new Row(stage -> stage.change(control), range, ALL, false, -1, 0)));
        model.rateBounds.keySet().forEach(carry::set);
        model.constraints.forEach(constraint -> add(constraint, carry));
        carried = carry.stream().boxed().toList();
    }

    static StageLayout of(ModelDescription model) {
        return new Transcription(model).layout();
    }

    private void add(ModelDescription.Constraint constraint, BitSet carry) {
        Function<ControlStage, Ad[]> asList =
                stage -> new Ad[] {constraint.function().apply(stage)};
        ControlStage.Usage usage = usageOf(asList);
        carry.or(usage.changes);
        StageRange stages = Objects.requireNonNullElse(constraint.stages(), ALL);
        boolean onlyAsks =
                constraint.stages() != null && usage.controls && usage.changes.isEmpty() && !dependsOnControls(asList);
        Function<ControlStage, Ad> function = onlyAsks
                ? stage -> constraint.function().apply(stage.withControls(Ad.constants(model.controlGuess)))
                : constraint.function();
        boolean ofStateAlone = onlyAsks || !usage.controls;
        Interval range = constraint.range();
        if (!constraint.isSoft()) {
            rows.add(new Row(function, range, stages, ofStateAlone, -1, 0));
            return;
        }
        int slack = model.controls + slackWeights.size();
        slackWeights.add(constraint.weight());
        carry.set(slack, ofStateAlone); // so that the last state has one too
        if (range.lower() > Double.NEGATIVE_INFINITY) {
            rows.add(new Row(
                    function, new Interval(range.lower(), Double.POSITIVE_INFINITY), stages, ofStateAlone, slack, 1));
        }
        if (range.upper() < Double.POSITIVE_INFINITY) {
            rows.add(new Row(
                    function, new Interval(Double.NEGATIVE_INFINITY, range.upper()), stages, ofStateAlone, slack, -1));
        }
    }

    private boolean dependsOnControls(Function<ControlStage, Ad[]> function) {
        SparsityPattern pattern =
                Sparsity.of(record(model.states, model.controls, function)).jacobian();
        return IntStream.range(0, model.controls).anyMatch(i -> pattern.indexOf(0, model.states + i) >= 0);
    }

    private StageLayout layout() {
        int states = model.states + carried.size();
        int controls = model.controls + slackWeights.size();
        List<Row> last = Stream.concat(
                        rows.stream().filter(Row::ofStateAlone),
                        model.terminalConstraints.stream()
                                .map(hard -> new Row(hard.function(), hard.range(), ALL, true, -1, 0)))
                .toList();
        ContinuousDynamics loop = loop(states, controls);
        Function<Stage, Ad[]> dynamics = loop == null
                ? s -> withCarried(next(view(s)), s.controls())
                : new Integrated<>(loop, s -> withCarried(Ad.constants(new double[model.states]), s.controls()));
        StagedProblem problem = StagedProblem.builder(states, controls, dynamics)
                .parameters(sharedParameters())
                .stageParameters(model.stageParameters)
                .cost(this::cost)
                .terminalCost(s -> model.terminalCost.apply(view(s)))
                .pathConstraints(s -> values(rows, s))
                .terminalConstraints(s -> values(last, s))
                .build(1);
        return new StageLayout(
                model,
                problem,
                loop == null ? StepFunction.unrolled(record(states, controls, this::next)) : StepFunction.looped(loop),
                allParameters(),
                applied(states, controls),
                carried,
                rows.stream().map(Row::placed).toList(),
                last.stream().map(Row::placed).toList());
    }

    /** The rows of the rate bounds come first, and are linear. */
    private FirstStageConstraints.@Nullable Recorded applied(int states, int controls) {
        List<Row> hard = rows.stream()
                .skip(model.rateBounds.size())
                .filter(row -> row.slack < 0 && !row.ofStateAlone && row.stages.contains(0))
                .toList();
        return hard.isEmpty()
                ? null
                : new FirstStageConstraints.Recorded(
                        record(
                                states,
                                controls,
                                stage -> hard.stream()
                                        .map(row -> row.function.apply(stage))
                                        .toArray(Ad[]::new)),
                        hard.stream().map(Row::range).toList());
    }

    /** The dynamics as a loop, or null where they are better unrolled. */
    private @Nullable ContinuousDynamics loop(int states, int controls) {
        if (!(model.integration instanceof ModelDescription.Explicit integration)) {
            return null;
        }
        Integrator.requireSubsteps(integration.substeps());
        Tape rate = record(states, controls, model.dynamics);
        Integrator.requireRates(rate.outputCount(), model.states);
        ExplicitMethod method = ExplicitMethod.valueOf(integration.method().name());
        ContinuousDynamics loop = new ContinuousDynamics(rate, method, integration.substeps(), model.parameters.length);
        return loop.paysAsLoop() ? loop : null;
    }

    /** As a tape of a stage's variables, and of (parameters, time step, stage parameters). */
    private Tape record(int states, int controls, Function<ControlStage, Ad[]> function) {
        int shared = model.parameters.length + 1;
        return Tape.record(
                new double[states + controls],
                allParameters(),
                (z, p) -> function.apply(view(
                        z,
                        Arrays.copyOfRange(z, states, z.length),
                        Arrays.copyOf(p, shared),
                        Arrays.copyOfRange(p, shared, p.length))));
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

    private Ad[] withCarried(Ad[] next, Ad[] controls) {
        return Stream.concat(Arrays.stream(next), carried.stream().map(i -> controls[i]))
                .toArray(Ad[]::new);
    }

    private Ad cost(Stage stage) {
        Ad cost = model.cost.apply(view(stage));
        for (int i = 0; i < slackWeights.size(); i++) {
            cost = cost.plus(stage.controls()[model.controls + i].times(slackWeights.get(i)));
        }
        return cost;
    }

    private Ad[] values(List<Row> some, Stage stage) {
        return some.stream()
                .map(row -> {
                    Ad value = row.function.apply(view(stage));
                    if (row.slack < 0) {
                        return value;
                    }
                    Ad slack = row.ofStateAlone ? previous(stage.states(), row.slack) : stage.controls()[row.slack];
                    return value.plus(slack.times(row.sign));
                })
                .toArray(Ad[]::new);
    }

    private Ad previous(Ad[] states, int control) {
        return states[model.states + carried.indexOf(control)];
    }

    private ControlStage view(Stage stage) {
        return view(stage.states(), stage.controls(), stage.parameters(), stage.stageParameters());
    }

    private ControlStage view(Ad[] states, Ad[] controls, Ad[] shared, Ad[] own) {
        return new ControlStage(
                Arrays.copyOf(states, model.states),
                stage -> implicit == null ? new Ad[0] : implicit.algebraicStates(stage),
                Arrays.copyOf(controls, Math.min(controls.length, model.controls)),
                control -> previous(states, control),
                shared,
                own,
                new ControlStage.Usage());
    }

    /** Runs a function once, to see what it asks for. */
    private ControlStage.Usage usageOf(Function<ControlStage, Ad[]> function) {
        ControlStage.Usage usage = new ControlStage.Usage();
        int width = model.states + model.controls;
        int shared = model.parameters.length + 1;
        Tape.record(
                new double[width],
                allParameters(),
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

    private double[] sharedParameters() {
        return DoubleStream.concat(Arrays.stream(model.parameters), DoubleStream.of(1))
                .toArray();
    }

    private double[] allParameters() {
        return DoubleStream.concat(Arrays.stream(sharedParameters()), Arrays.stream(model.stageParameters))
                .toArray();
    }
}
