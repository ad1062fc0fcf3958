package io.tapeline.mpc;

import io.tapeline.ad.Ad;
import io.tapeline.ad.Tape;
import io.tapeline.mpc.ControlConstraint.Placement;
import io.tapeline.mpc.horizon.ConstraintRow;
import io.tapeline.mpc.support.Interval;
import io.tapeline.nlp.sqp.PricedRow;
import io.tapeline.nlp.sqp.RowPrices;
import io.tapeline.sparse.Sparsity;
import io.tapeline.sparse.SparsityPattern;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Turns a model's rate bounds and constraints into the rows of a stage, and of the last stage. A soft value has a
 * slack, and a row for each finite bound. The slack of a value that depends on the state alone is a control of the
 * stage before, which the state carries, so that the last state has one too.
 */
final class ConstraintRows {
    /** Gives a slack by its place among the controls: the stage's own, or the one that its state carries. */
    interface Slacks {
        Ad get(int control, boolean carried);
    }

    /** Rows with the same function share one call of it. */
    private record Row(ConstraintRow placed, ControlConstraint constraint, Function<ControlStage, Ad[]> function) {}

    /** The controls and slacks that the state must carry. */
    final BitSet carried = new BitSet();

    private final ModelDescription model;
    private final List<Row> rows = new ArrayList<>();

    /** The constraint of each slack. */
    private final List<ControlConstraint> priced = new ArrayList<>();

    /** The recorder's tapes have the states as their first inputs. Their other inputs stand for controls. */
    ConstraintRows(
            ModelDescription model,
            Function<Function<ControlStage, Ad[]>, ControlStage.Usage> usageOf,
            Function<Function<ControlStage, Ad[]>, Tape> recorder) {
        this.model = model;
        model.rateBounds.forEach((control, range) -> {
            ControlConstraint rate =
                    ControlConstraint.unnamed("rate of control " + control, null, s -> s.change(control), range);
            add(rate, 0, ConstraintRow.Kind.RATE, rate.function);
            carried.set(control);
        });
        for (ControlConstraint constraint : model.constraints) {
            Tape tape = recorder.apply(constraint.function);
            if (tape.outputCount() != constraint.ranges.size()) {
                throw new IllegalArgumentException("the constraint " + constraint.name + " gives " + tape.outputCount()
                        + " values, but has bounds for " + constraint.ranges.size());
            }
            place(constraint, usageOf.apply(constraint.function), tape);
        }
    }

    int slackCount() {
        return priced.size();
    }

    List<ConstraintRow> placed(boolean terminal) {
        return of(terminal).map(Row::placed).toList();
    }

    /** The function gives the state that carries a slack. */
    RowPrices prices(IntUnaryOperator carrierOf) {
        Function<Row, PricedRow> price = row -> new PricedRow(
                row.constraint.ranges.size() == 1
                        ? row.placed.name()
                        : row.placed.name() + "[" + row.placed.entry() + "]",
                row.constraint.linearPrice,
                2 * row.constraint.quadraticPrice,
                row.placed.kind() == ConstraintRow.Kind.RATE,
                row.placed.slack(),
                row.constraint.isSoft() && row.placed.ofStateAlone() ? carrierOf.applyAsInt(row.placed.slack()) : -1);
        return new RowPrices(of(false).map(price).toList(), of(true).map(price).toList());
    }

    /** Adds the prices of those slacks that are among the controls. */
    Ad withPrices(Ad cost, Ad[] controls) {
        Ad sum = cost;
        for (int i = model.controls; i < controls.length; i++) {
            ControlConstraint constraint = priced.get(i - model.controls);
            sum = sum.plus(controls[i].times(constraint.linearPrice));
            if (constraint.quadraticPrice > 0) {
                sum = sum.plus(controls[i].times(controls[i]).times(constraint.quadraticPrice));
            }
        }
        return sum;
    }

    Ad[] values(boolean terminal, ControlStage stage, Slacks slacks) {
        Function<Row, Ad> values = valuesAt(stage);
        return of(terminal)
                .map(row -> row.constraint.isSoft()
                        ? values.apply(row)
                                .plus(slacks.get(row.placed.slack(), row.placed.ofStateAlone())
                                        .times(row.placed.slackSign()))
                        : values.apply(row))
                .toArray(Ad[]::new);
    }

    /** Of the rows that {@link ConstraintRow#isJudged are judged}. */
    Ad[] hardValues(boolean terminal, ControlStage stage) {
        return of(terminal)
                .filter(row -> row.placed.isJudged())
                .map(valuesAt(stage))
                .toArray(Ad[]::new);
    }

    /** The last stage has the rows of the state alone, and then its own. */
    private Stream<Row> of(boolean terminal) {
        Stream<Row> path = rows.stream().filter(row -> row.placed.kind() != ConstraintRow.Kind.TERMINAL);
        return terminal
                ? Stream.concat(
                        path.filter(row -> row.placed.ofStateAlone()),
                        rows.stream().filter(row -> row.placed.kind() == ConstraintRow.Kind.TERMINAL))
                : path;
    }

    private static Function<Row, Ad> valuesAt(ControlStage stage) {
        Map<Function<ControlStage, Ad[]>, Ad[]> known = new HashMap<>();
        return row -> known.computeIfAbsent(row.function, function -> function.apply(stage))[row.placed.entry()];
    }

    /** Dependence is by any route, and not only by the derivative: x · sign(u) depends on u. */
    private void place(ControlConstraint constraint, ControlStage.Usage usage, Tape tape) {
        carried.or(usage.changes);
        SparsityPattern dependencies = Sparsity.of(tape).dependencies();
        Function<ControlStage, Ad[]> withoutControls =
                stage -> constraint.function.apply(stage.withControls(Ad.constants(model.controlGuess)));
        for (int i = 0; i < constraint.ranges.size(); i++) {
            int entry = i;
            boolean depends = constraint.placement == Placement.BY_USAGE
                    ? usage.controls
                    : IntStream.range(model.states, tape.inputCount())
                            .anyMatch(j -> dependencies.indexOf(entry, j) >= 0);
            if (constraint.placement == Placement.TERMINAL) {
                add(constraint, entry, ConstraintRow.Kind.TERMINAL, constraint.function);
            } else if (depends) {
                add(constraint, entry, ConstraintRow.Kind.OF_CONTROLS, constraint.function);
            } else {
                add(constraint, entry, ConstraintRow.Kind.OF_STATE, withoutControls);
            }
        }
    }

    private void add(
            ControlConstraint constraint, int entry, ConstraintRow.Kind kind, Function<ControlStage, Ad[]> function) {
        Interval range = constraint.ranges.get(entry);
        int slack = constraint.isSoft() ? model.controls + priced.size() : -1;
        if (constraint.isSoft()) {
            priced.add(constraint);
            carried.set(slack, kind != ConstraintRow.Kind.OF_CONTROLS);
        }
        IntStream signs = constraint.isSoft()
                ? IntStream.of(1, -1).filter(sign -> Double.isFinite(sign > 0 ? range.lower() : range.upper()))
                : IntStream.of(0);
        StageRange stages = constraint.stages;
        signs.mapToObj(sign -> new ConstraintRow(
                        constraint.name, entry, kind, range, stages.first(), stages.last(), slack, sign))
                .forEach(placed -> rows.add(new Row(placed, constraint, function)));
    }
}
