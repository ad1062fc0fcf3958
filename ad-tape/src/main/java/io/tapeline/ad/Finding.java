package io.tapeline.ad;

import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.graph.Listing;
import io.tapeline.ad.op.Op;
import io.tapeline.ad.sweep.Sweeps;
import java.util.Arrays;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** An operation that a diagnosis points to, with its numbers at the point examined. Immutable. */
public final class Finding {
    private static final int MAX_SHOWN = 8;

    private final String label;
    private final String operator;
    private final double[] operands;
    private final double value;
    private final int order;
    private final @Nullable String source;
    private final String complaint;

    Finding(Graph graph, Sweeps sweeps, int ref, int order, String complaint) {
        label = Listing.name(graph, ref);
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

    /** Its name in {@link Tape#listing()}, such as {@code v12}, or {@code x3} for an input. */
    public String label() {
        return label;
    }

    /** The name of the operator or atomic function; or {@code input}, {@code parameter} or {@code constant}. */
    public String operator() {
        return operator;
    }

    /** The values of its operands. */
    public double[] operands() {
        return operands.clone();
    }

    /** Its own value. For a comparison that is 1 or 0. */
    public double value() {
        return value;
    }

    /** 0 if the finding is about the value, and otherwise the order of the derivative. */
    public int order() {
        return order;
    }

    /** The line that recorded it, if the tape came from {@link Tape#trace}. */
    public Optional<String> source() {
        return Optional.ofNullable(source);
    }

    /** Such as {@code v2 = sqrt(0.0) has a derivative of order 1 that is not finite, at ...(Model.java:12)}. */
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
