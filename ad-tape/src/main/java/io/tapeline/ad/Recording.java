package io.tapeline.ad;

import io.tapeline.ad.graph.GraphBuilder;
import io.tapeline.ad.support.SourceLocation;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** A tape while it is being recorded. Only the {@link Ad} values that belong to it know it. */
final class Recording {
    private final boolean traced;
    private @Nullable GraphBuilder builder;

    Recording(GraphBuilder builder, boolean traced) {
        this.builder = builder;
        this.traced = traced;
    }

    /** The recording that values of these two belong to together. A constant has none. */
    static @Nullable Recording common(@Nullable Recording a, @Nullable Recording b) {
        if (a == null || b == null || a == b) {
            return a == null ? b : a;
        }
        throw a.builder == null || b.builder == null ? ended() : mixed();
    }

    static @Nullable Recording common(Ad[]... groups) {
        Recording recording = null;
        for (Ad[] group : groups) {
            for (Ad value : group) {
                recording = common(recording, value.recording);
            }
        }
        return recording;
    }

    /** The builder, ready for the caller's next operation. */
    GraphBuilder builder() {
        GraphBuilder open = open();
        if (traced) {
            open.setSource(SourceLocation.line());
        }
        return open;
    }

    GraphBuilder open() {
        GraphBuilder open = builder;
        if (open == null) {
            throw ended();
        }
        return open;
    }

    /** The ref of a constant, or of a value of this recording. */
    int ref(Ad value) {
        return value.recording == null ? open().constant(value.value()) : value.node;
    }

    int[] refs(Ad[] values) {
        common(this, common(values));
        return Arrays.stream(values).mapToInt(this::ref).toArray();
    }

    Ad[] leaves(int firstNode, double[] values) {
        Ad[] leaves = new Ad[values.length];
        Arrays.setAll(leaves, i -> new Ad(this, firstNode + i, values[i]));
        return leaves;
    }

    /** Refs as numbers, given the value of each one that is no constant. */
    Ad[] wrap(int[] refs, IntToDoubleFunction value) {
        Ad[] numbers = new Ad[refs.length];
        Arrays.setAll(
                numbers,
                i -> refs[i] < 0
                        ? Ad.constant(open().constantAt(refs[i]))
                        : new Ad(this, refs[i], value.applyAsDouble(i)));
        return numbers;
    }

    int[] refsOfOutputs(Ad @Nullable [] outputs) {
        if (outputs == null) {
            throw new IllegalArgumentException("the recorded function returned null instead of its outputs");
        }
        int missing = Arrays.asList(outputs).indexOf(null);
        if (missing >= 0) {
            throw new IllegalArgumentException("output " + missing + " of the recorded function is null");
        }
        return refs(outputs);
    }

    void end() {
        builder = null;
    }

    private static IllegalStateException ended() {
        return new IllegalStateException(
                "an Ad was used after its recording ended; keep its number with Ad.constant(a.value())");
    }

    private static IllegalStateException mixed() {
        return new IllegalStateException("an operation mixes Ad values of two recordings; make the outer value an"
                + " input or a dynamic parameter of the inner tape, and use Tape.apply");
    }
}
