package io.tapeline.nlp.interior;

import io.tapeline.nlp.core.Stop;
import org.jspecify.annotations.Nullable;

/** What a run of the {@link InteriorPoint} loop is for. A null stop means to go on. */
interface Goal {
    /** Called once for each iterate, when its errors are measured. */
    @Nullable
    Stop check();

    /** Called when no step can be taken. To go on, it must leave a new iterate, evaluated last. */
    @Nullable
    Stop recover();

    /** The barrier parameter need not fall below this. */
    double smallestBarrier();
}
