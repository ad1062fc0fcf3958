package io.tapeline.nlp.core;

/** An algorithm, bound to one problem's {@link Evaluation} and one {@link Monitor}. */
public interface Backend extends AutoCloseable {
    /** Moves the point from the start to where the solve ends. Its multipliers are used only for a warm start. */
    Stop solve(Bounds variables, Bounds constraints, Point point, boolean warm);

    @Override
    void close();
}
