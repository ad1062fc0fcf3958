package io.tapeline.ad.graph;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * The arrays that a recording writes into. Growing new ones takes more time than all the rest of recording, so the last
 * set is kept for the next recording, and a finished graph gets exact copies.
 */
@SuppressWarnings("ArrayRecordComponent") // a carrier between internal steps
public record NodeArrays(byte[] codes, int[] first, int[] second) {
    /** Larger arrays are not worth their memory. */
    private static final int MAX_KEPT = 1 << 20;

    private static final AtomicReference<@Nullable NodeArrays> SPARE = new AtomicReference<>();

    static NodeArrays ofLength(int length) {
        return new NodeArrays(new byte[length], new int[length], new int[length]);
    }

    public static GraphBuilder borrowingBuilder(int inputCount, int parameterCount) {
        NodeArrays spare = SPARE.getAndSet(null);
        int leafCount = inputCount + parameterCount;
        return new GraphBuilder(
                inputCount,
                parameterCount,
                spare == null || spare.codes.length < leafCount ? ofLength(leafCount + 64) : spare);
    }

    /** No view of the builder may be used after this. */
    public static Graph buildAndReturn(GraphBuilder builder, int[] outputs) {
        if (builder.codes.length <= MAX_KEPT) {
            NodeArrays used = new NodeArrays(builder.codes, builder.first, builder.second);
            builder.resize(builder.size);
            Arrays.fill(builder.first, 0, builder.inputCount + builder.parameterCount, 0);
            Arrays.fill(builder.second, 0, builder.inputCount + builder.parameterCount, 0);
            SPARE.set(used);
        }
        return builder.build(outputs);
    }
}
