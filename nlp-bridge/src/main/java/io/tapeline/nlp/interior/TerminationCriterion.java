package io.tapeline.nlp.interior;

import io.tapeline.nlp.Status;
import org.jspecify.annotations.Nullable;

/** Decides when a run of the {@link InteriorPoint} loop ends. A null status means to go on. */
interface TerminationCriterion {
    /** Called once for each iterate, when its residuals are measured. */
    @Nullable
    Status check();

    /** Called when no step can be taken. To go on, it must leave a new iterate, evaluated. */
    @Nullable
    Status recover();

    /** The barrier parameter need not fall below this. */
    double smallestBarrierParameter();

    /** Called when the monotone rule has lowered the barrier parameter. */
    default void barrierParameterChanged(double mu) {}
}
