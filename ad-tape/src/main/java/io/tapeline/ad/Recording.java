package io.tapeline.ad;

import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.graph.GraphBuilder;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A tape while it is being recorded. Only the {@link Ad} values that belong to it know it. */
final class Recording {
    private @Nullable GraphBuilder builder;

    Recording(int inputCount, int parameterCount) {
        builder = new GraphBuilder(inputCount, parameterCount, 64);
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

    GraphBuilder builder() {
        GraphBuilder open = builder;
        if (open == null) {
            throw ended();
        }
        return open;
    }

    /** The ref of a constant, or of a value of this recording. */
    int ref(Ad value) {
        return value.recording == null ? builder().constant(value.value()) : value.node;
    }

    Ad[] leaves(int firstNode, double[] values) {
        Ad[] leaves = new Ad[values.length];
        Arrays.setAll(leaves, i -> new Ad(this, firstNode + i, values[i]));
        return leaves;
    }

    Graph graphOf(@Nullable Ad @Nullable [] outputs) {
        if (outputs == null) {
            throw new IllegalArgumentException("the recorded function returned null instead of its outputs");
        }
        int[] refs = new int[outputs.length];
        for (int i = 0; i < refs.length; i++) {
            Ad output = outputs[i];
            if (output == null) {
                throw new IllegalArgumentException("output " + i + " of the recorded function is null");
            }
            refs[i] = Objects.requireNonNull(common(this, output.recording)).ref(output);
        }
        return builder().build(refs);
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
