package io.tapeline.ad;

import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.graph.Listing;
import io.tapeline.ad.loop.FailingStep;
import io.tapeline.ad.op.Op;
import io.tapeline.ad.sweep.NonFiniteSearch;
import io.tapeline.ad.sweep.Sweeps;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An operation that {@link Evaluator#findNonFinite} or {@link Evaluator#firstChangedComparison()} has found, with its
 * operands and value at the point examined. It is immutable.
 *
 * <pre>{@code
 * Tape f = Tape.trace(new double[] {1}, x -> new Ad[] {AdMath.sqrt(x[0])});
 * Finding origin = f.evaluator().findNonFinite(new double[] {0}, 1).orElseThrow();
 * String operator = origin.operator(); // "sqrt", whose slope at 0 is infinite
 * }</pre>
 */
public final class Finding {
    private static final int MAX_SHOWN = 8;

    private final String label;
    private final String operator;
    private final double[] operands;
    private final double value;
    private final int order;
    private final @Nullable String source;
    private final String complaint;
    private final int row;

    Finding(Graph graph, Sweeps sweeps, int ref, int order, String complaint) {
        this(Listing.name(graph, ref), -1, graph, sweeps, ref, order, complaint);
    }

    private Finding(String label, int row, Graph graph, Sweeps sweeps, int ref, int order, String complaint) {
        this.label = label;
        this.row = row;
        operator = ref < 0 ? "constant" : Listing.operator(graph, ref);
        int owner = ref >= 0 && graph.op(ref) == Op.RESULT ? graph.first[ref] : ref;
        int count = ref < 0 ? 0 : operator.equals("azmul") ? 2 : graph.operandCount(owner);
        operands = IntStream.range(0, count)
                .mapToDouble(i -> sweeps.value(graph.operand(owner, i)))
                .toArray();
        value = sweeps.value(ref);
        source = ref < 0 ? null : graph.source(ref);
        this.order = order;
        this.complaint = complaint;
    }

    /** If the origin is a loop, the finding is the operation inside it. */
    static Finding ofNonFinite(Graph graph, Sweeps sweeps, NonFiniteSearch.Origin origin) {
        List<FailingStep> steps = new ArrayList<>();
        for (FailingStep step = inside(graph, sweeps, origin);
                step != null;
                step = inside(step.graph(), step.sweeps(), step.origin())) {
            steps.add(0, step);
        }
        if (steps.isEmpty()) {
            return new Finding(graph, sweeps, origin.ref(), origin.order(), complaint(sweeps, origin));
        }
        FailingStep inner = steps.get(0);
        int ref = inner.origin().ref();
        String column = ref >= 0 && inner.graph().op(ref) == Op.PARAMETER
                ? "column " + (ref - inner.graph().inputCount()) + " of "
                : "";
        String place = steps.stream().map(FailingStep::place).collect(Collectors.joining(", in ", " in " + column, ""));
        return new Finding(
                Listing.name(graph, origin.ref()),
                steps.get(steps.size() - 1).index(),
                inner.graph(),
                inner.sweeps(),
                ref,
                origin.order(),
                complaint(inner.sweeps(), inner.origin()) + place);
    }

    private static @Nullable FailingStep inside(Graph graph, Sweeps sweeps, NonFiniteSearch.Origin origin) {
        if (origin.ref() < 0 || graph.op(origin.ref()) != Op.RESULT) {
            return null;
        }
        int call = graph.first[origin.ref()];
        double[] arguments =
                Arrays.stream(graph.operands(call)).mapToDouble(sweeps::value).toArray();
        return FailingStep.find(graph.site(call), arguments, graph.second[origin.ref()], origin.order())
                .orElse(null);
    }

    private static String complaint(Sweeps sweeps, NonFiniteSearch.Origin origin) {
        return origin.order() == 0
                ? "is " + sweeps.value(origin.ref())
                : "has a derivative of order " + origin.order() + " that is not finite";
    }

    /** The operation's name in {@link Tape#listing()}, such as {@code v12}, or {@code x3} for an input. */
    public String label() {
        return label;
    }

    /** The name of the operator or atomic function; or {@code input}, {@code parameter} or {@code constant}. */
    public String operator() {
        return operator;
    }

    /** Returns a copy of the values of the operation's operands. */
    public double[] operands() {
        return operands.clone();
    }

    /** The value of the operation. For a comparison it is 1 for true and 0 for false. */
    public double value() {
        return value;
    }

    /** The order of the derivative that is not finite, or 0 if the finding is about a value or a comparison. */
    public int order() {
        return order;
    }

    /**
     * The row or step, counted from 0, if the operation is inside a loop such as {@link Tape#sumOver}. The
     * {@link #label()} is then that of the loop's result. Of nested loops, this is the outermost.
     */
    public OptionalInt row() {
        return row < 0 ? OptionalInt.empty() : OptionalInt.of(row);
    }

    /** The source line that recorded the operation, if the tape came from {@link Tape#trace}, and otherwise empty. */
    public Optional<String> source() {
        return Optional.ofNullable(source);
    }

    /**
     * Describes the finding in one line, such as {@code v2 = sqrt(-1.0) is NaN}, with the source line if it is known.
     */
    @Override
    public String toString() {
        StringJoiner shown = new StringJoiner(", ", "(", ")").setEmptyValue("");
        Arrays.stream(operands).limit(MAX_SHOWN).forEach(operand -> shown.add(Double.toString(operand)));
        if (operands.length > MAX_SHOWN) {
            shown.add("...");
        }
        return label + " = " + operator + shown + " " + complaint + (source == null ? "" : ", at " + source);
    }
}
