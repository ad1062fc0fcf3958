package io.tapeline.nlp.integration;

import io.tapeline.ad.Ad;
import io.tapeline.ad.Tape;
import io.tapeline.ad.compile.Routine;
import io.tapeline.sparse.Sparsity;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A rate of change and the method that integrates it over a step. The rate is differentiated and compiled once, however
 * many stages and substeps there are. Immutable.
 */
public final class ContinuousDynamics implements Serializable {
    private static final long serialVersionUID = 1;

    /** Below about this many operations, the unrolled step and its Jacobian are faster as straight-line code. */
    private static final long MAX_UNROLLED_OPERATIONS = 8000;

    /** Beyond about this many, the unrolled step's Hessian is too long to be compiled as one straight line. */
    private static final long MAX_UNROLLED_HESSIAN = 20_000;

    final Tape rate;
    final ExplicitMethod method;
    final int substeps;

    /** Which of the rate's dynamic parameters is the length of a step. */
    final int timeStep;

    private transient @Nullable RateFunctions functions;
    private transient @Nullable Tape unrolled;

    /** The rate's inputs z start with the states that it changes. The others are held during a step. */
    public ContinuousDynamics(Tape rate, ExplicitMethod method, int substeps, int timeStep) {
        this.rate = rate;
        this.method = method;
        this.substeps = substeps;
        this.timeStep = timeStep;
    }

    public Tape rate() {
        return rate;
    }

    /** Whether a loop is estimated to be faster than unrolling. */
    public boolean paysAsLoop() {
        long eachColumn = Sparsity.of(rate).jacobian().size() + (long) rate.outputCount();
        long columns = (long) substeps * method.stages() * rate.inputCount();
        return columns * eachColumn > MAX_UNROLLED_OPERATIONS
                || columns * functions().secondOrderSize / 2 > MAX_UNROLLED_HESSIAN;
    }

    /** For one thread. */
    public RungeKuttaLoop newLoop() {
        return new RungeKuttaLoop(this, functions());
    }

    public List<Routine> routines() {
        return functions().routines;
    }

    /** The whole step as a tape. It is long, and serves only for diagnoses and sensitivities by the parameters. */
    public synchronized Tape unrolled() {
        if (unrolled == null) {
            unrolled = Tape.record(new double[rate.inputCount()], rate.parameters(), this::advance);
        }
        return unrolled;
    }

    private synchronized RateFunctions functions() {
        if (functions == null) {
            functions = new RateFunctions(rate);
        }
        return functions;
    }

    private Ad[] advance(Ad[] z, Ad[] p) {
        Ad h = p[timeStep].div(substeps);
        Ad[] x = Arrays.copyOf(z, rate.outputCount());
        Ad[] point = z.clone();
        for (int substep = 0; substep < substeps; substep++) {
            Ad[] start = x.clone();
            System.arraycopy(start, 0, point, 0, x.length);
            for (int s = 0; s < method.stages(); s++) {
                Ad[] k = rate.apply(point, p);
                for (int i = 0; i < x.length; i++) {
                    point[i] = start[i].plus(h.times(method.nextNode(s)).times(k[i]));
                    x[i] = method.weight(s) == 0
                            ? x[i]
                            : x[i].plus(h.times(method.weight(s)).times(k[i]));
                }
            }
        }
        return x;
    }
}
