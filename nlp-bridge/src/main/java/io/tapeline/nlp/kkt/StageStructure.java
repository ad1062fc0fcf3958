package io.tapeline.nlp.kkt;

import io.tapeline.ad.compile.Routine;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the Riccati recursion needs to know of a staged problem. Threads and horizons share it.
 *
 * @param compiled the stage as straight-line code, or null where dense kernels are faster
 */
public record StageStructure(
        StagePattern stage, StagePattern terminal, @Nullable RiccatiStep compiled) {
    /** Beyond this many operations, straight-line code outgrows the processor's caches, and takes seconds to warm. */
    private static final long MAX_COMPILED_OPERATIONS = 12_000;

    /** Chooses by the operations of the stage's two products, Fᵀ (P F), without the structural zeros of F. */
    public static StageStructure of(StagePattern stage, StagePattern terminal) {
        long states = terminal.variableCount();
        long width = stage.variableCount();
        long operations = (stage.jacobian().size() - states) * (2 * states + width) + (width - states) * width * width;
        boolean straight = operations <= MAX_COMPILED_OPERATIONS;
        return new StageStructure(stage, terminal, straight ? new RiccatiStep(stage, terminal) : null);
    }

    public List<Routine> routines() {
        return compiled == null ? List.of() : compiled.routines();
    }
}
