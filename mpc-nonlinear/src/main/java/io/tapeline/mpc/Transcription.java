package io.tapeline.mpc;

import io.tapeline.ad.Ad;
import io.tapeline.ad.Tape;
import io.tapeline.nlp.Stage;
import io.tapeline.nlp.StagedProblem;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * Writes a control model as a staged problem. A soft constraint adds a slack to the controls. Where a stage needs a
 * control of the stage before, the state carries it.
 */
final class Transcription {
    /** One side or both of a constraint: function + sign · slack is within the range. A hard one has no slack: −1. */
    private record Row(Function<ControlStage, Ad> function, Range range, boolean ofStateAlone, int slack, int sign) {}

    private final Declared model;
    private final List<Row> rows = new ArrayList<>();
    private final List<Double> slackWeights = new ArrayList<>();
    /** The controls and slacks that the state carries, in its order. */
    private final List<Integer> carried;

    private Transcription(Declared model) {
        this.model = model;
        BitSet carry = usageOf(model.dynamics).changes;
        carry.or(usageOf(stage -> new Ad[] {model.cost.apply(stage)}).changes);
        model.rateBounds.forEach(
                (control, range) -> rows.add(new Row(stage -> stage.change(control), range, false, -1, 0)));
        model.rateBounds.keySet().forEach(carry::set);
        for (Declared.Constraint constraint : model.constraints) {
            ControlStage.Usage usage =
                    usageOf(stage -> new Ad[] {constraint.function().apply(stage)});
            carry.or(usage.changes);
            if (constraint.isSoft()) {
                int slack = model.controls + slackWeights.size();
                slackWeights.add(constraint.weight());
                carry.set(slack, !usage.controls); // so that the last state has one too
                addSoft(constraint, !usage.controls, slack);
            } else {
                rows.add(new Row(constraint.function(), constraint.range(), !usage.controls, -1, 0));
            }
        }
        carried = carry.stream().boxed().toList();
    }

    static Layout of(Declared model) {
        return new Transcription(model).layout();
    }

    private void addSoft(Declared.Constraint constraint, boolean ofStateAlone, int slack) {
        Range range = constraint.range();
        if (range.lower() > Double.NEGATIVE_INFINITY) {
            rows.add(new Row(
                    constraint.function(), new Range(range.lower(), Double.POSITIVE_INFINITY), ofStateAlone, slack, 1));
        }
        if (range.upper() < Double.POSITIVE_INFINITY) {
            rows.add(new Row(
                    constraint.function(),
                    new Range(Double.NEGATIVE_INFINITY, range.upper()),
                    ofStateAlone,
                    slack,
                    -1));
        }
    }

    private Layout layout() {
        int states = model.states + carried.size();
        int controls = model.controls + slackWeights.size();
        List<Row> last = Stream.concat(
                        rows.stream().filter(Row::ofStateAlone),
                        model.terminalConstraints.stream()
                                .map(hard -> new Row(hard.function(), hard.range(), true, -1, 0)))
                .toList();
        double[] shared = sharedParameters();
        StagedProblem problem = StagedProblem.builder(states, controls, s -> next(view(s), s.controls()))
                .parameters(shared)
                .stageParameters(model.stageParameters)
                .cost(this::cost)
                .terminalCost(s -> model.terminalCost.apply(view(s)))
                .pathConstraints(s -> values(rows, s))
                .terminalConstraints(s -> values(last, s))
                .build(1);
        Tape dynamics = Tape.record(new double[states + controls], allParameters(), (z, p) -> {
            Ad[] u = Arrays.copyOfRange(z, states, z.length);
            return next(view(z, u, Arrays.copyOf(p, shared.length), Arrays.copyOfRange(p, shared.length, p.length)), u);
        });
        return new Layout(
                model,
                problem,
                dynamics,
                carried,
                rows.stream()
                        .map(row -> new Layout.Row(row.range, row.ofStateAlone))
                        .toList(),
                last.stream().map(Row::range).toList());
    }

    private Ad[] next(ControlStage stage, Ad[] controls) {
        Ad[] next = model.dynamics.apply(stage);
        if (next.length != model.states) {
            throw new IllegalArgumentException(
                    "the dynamics give " + next.length + " values for " + model.states + " states");
        }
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
