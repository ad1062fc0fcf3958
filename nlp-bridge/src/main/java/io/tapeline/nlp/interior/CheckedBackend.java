package io.tapeline.nlp.interior;

import io.tapeline.nlp.Status;
import io.tapeline.nlp.core.Backend;
import io.tapeline.nlp.core.Monitor;
import io.tapeline.nlp.core.Point;
import io.tapeline.nlp.core.Scaling;
import io.tapeline.nlp.model.SparseModel;
import org.jspecify.annotations.Nullable;

/**
 * Ipopt, with its successes checked. Its own test depends on the units, and it moves its point back inside the bounds
 * after that test. So the built-in solver judges the point that is returned, and goes on from there if it is no
 * solution. It also judges a stall, since Ipopt stalls at a solution whose residuals are all rounding. Where the units
 * are very odd, Ipopt is given the built-in solver's scaling factors.
 */
public final class CheckedBackend implements Backend {
    private final Backend ipopt;
    private final InteriorBackend judge;
    private final Monitor monitor;

    public CheckedBackend(SparseModel model, Backend ipopt, InteriorOptions options, Monitor monitor) {
        this.ipopt = ipopt;
        this.monitor = monitor;
        judge = new InteriorBackend(model, options, monitor);
    }

    @Override
    public Status solve(Point point, boolean warm, @Nullable Scaling scaling) {
        Status claim = ipopt.solve(point, warm, judge.prepareToConfirm(point, warm, scaling));
        return claim.isSuccess() || claim == Status.STALLED ? judge.confirm(point, claim, monitor.iterations()) : claim;
    }

    @Override
    public boolean warmsUp() {
        return false;
    }

    @Override
    public void close() {
        ipopt.close();
    }
}
