package io.tapeline.ad.transform;

import io.tapeline.ad.graph.CallSite;
import io.tapeline.ad.graph.Inlinable;
import io.tapeline.ad.graph.Simplifier;

/** A simplifier that writes out checkpoints and array functions as the operations that they stand for. */
final class Inliner extends Simplifier {
    Inliner(int inputCount, int parameterCount, int expectedOperations) {
        super(inputCount, parameterCount, expectedOperations);
    }

    @Override
    public int[] call(CallSite site, int[] arguments) {
        int[] results = site.function() instanceof Inlinable ? site.expand(this, arguments) : null;
        return results == null ? super.call(site, arguments) : results;
    }
}
