package io.tapeline.nlp.qp;

import io.tapeline.nlp.core.Vectors;
import io.tapeline.nlp.kkt.KktVector;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Solves one {@link StageQp} again and again, as its data change. It tries a few guesses of the {@link ActiveSet}
 * first. If they are wrong, {@link Mehrotra}'s method finds the active set, and a last guess makes the solution exact.
 * So a solve takes a bounded number of factorizations, however bad its start is. It allocates nothing.
 */
public final class QpSolver {
    // The guesses that cost about half as much as the interior-point method does.
    private static final int RICCATI_GUESSES = 12;
    private static final int CONDENSED_GUESSES = 50;

    private static final int MAX_ITERATIONS = 50;
    private static final int LATER_GUESSES = 3;

    /** The interior point's prediction of the active set is tried each time that it has made this much progress. */
    private static final double PROGRESS_BETWEEN_GUESSES = 1e-3;

    /** After this much progress, the interior point serves as the solution itself. */
    private static final double FINAL_PROGRESS = 1e-16;

    /** The errors that count as 0: in a limit's value, and in its multiplier. */
    public static final class Accuracy {
        public double value = 1e-9;
        public double force = 1e-9;
    }

    public final Accuracy accuracy = new Accuracy();

    /** The variables, and the multipliers of the dynamics. Those of the limits are written into the program. */
    public final KktVector solution;

    private final StageQp qp;
    private final BooleanSupplier mustStop;
    private final Compliance compliance;
    private final ActiveSet activeSet;
    private final Mehrotra mehrotra;
    private final NewtonSystem riccati;
    private final double condensingCost;
    private @Nullable NewtonSystem condensed;

    /** Whether the present matrices are solved by condensing, where the first state is fixed. */
    private boolean condenses;

    private boolean givesUp;
    private boolean matricesWereUsed;
    private boolean startWasFixed;
    private int iterations;

    /** The solver asks whether it must stop before each interior-point iteration. */
    public QpSolver(StageQp qp, BooleanSupplier mustStop) {
        this.qp = qp;
        this.mustStop = mustStop;
        solution = new KktVector(qp.gradient.length, qp.offsets.length);
        compliance = new Compliance(qp);
        activeSet = new ActiveSet(qp, compliance, accuracy);
        mehrotra = new Mehrotra(qp, compliance);
        riccati = new RiccatiSystem(qp);
        condensingCost = CondensedSystem.cost(qp);
        condenses = condensingCost < 1.5;
        condensed = condensingCost < RICCATI_GUESSES ? new CondensedSystem(qp) : null;
    }

    /**
     * Must be called when the program's matrices have changed. They are condensed if that would have been cheaper for
     * the last ones.
     */
    public void forgetMatrices() {
        if (matricesWereUsed) {
            condenses = condensingCost < 1.5 + activeSet.corrections;
            activeSet.corrections = 0;
            matricesWereUsed = false;
        }
        compliance.forget();
        riccati.forgetFactors();
        if (condensed != null) {
            condensed.forgetFactors();
        }
    }

    /** Does the work that needs only the matrices and the first guess. Returns whether they are convex. */
    public boolean prepare() {
        NewtonSystem system = system();
        activeSet.guessFromMultipliers();
        return activeSet.factor(system) || (system != riccati && activeSet.factor(riccati));
    }

    /**
     * Starts from the limits' multipliers. They change only if the program is solved.
     *
     * @param mayBeIndefinite whether to give up at a guess that is not convex. Otherwise such a guess is taken to be
     *     singular, as those of a linear program are, which the interior-point method copes with
     */
    public QpStatus solve(boolean mayBeIndefinite) {
        givesUp = mayBeIndefinite;
        iterations = 0;
        QpStatus status = solve(system(), condensable());
        if (status == QpStatus.NOT_CONVEX && system() != riccati) {
            status = solve(riccati, null);
            condensed = status == QpStatus.SOLVED ? null : condensed; // the dynamics are too unstable for it
        }
        matricesWereUsed = true;
        return status;
    }

    /** The interior-point iterations of the last solve. */
    public int iterations() {
        return iterations;
    }

    /** A variable's typical second derivative, by which a caller can damp the program in a way that suits its units. */
    public double curvature(int variable) {
        return compliance.curvature(variable);
    }

    private NewtonSystem system() {
        if (qp.limits.changed || qp.startIsFixed != startWasFixed) {
            forgetMatrices();
            qp.limits.changed = false;
            startWasFixed = qp.startIsFixed;
        }
        NewtonSystem other = condensable();
        return condenses && other != null ? other : riccati;
    }

    private @Nullable NewtonSystem condensable() {
        return qp.startIsFixed ? condensed : null;
    }

    /** The search moves on to the condensed system once the other has cost as much as condensing does. */
    private QpStatus solve(NewtonSystem first, @Nullable NewtonSystem later) {
        NewtonSystem system = first;
        system.forgetVectors();
        activeSet.guessFromMultipliers();
        QpStatus status = QpStatus.UNDECIDED;
        if (system == riccati) {
            status = activeSet.search(system, later == null ? RICCATI_GUESSES : (int) Math.ceil(condensingCost));
        }
        if (status == QpStatus.UNDECIDED && later != null) {
            system = later;
            condenses = true;
            system.forgetVectors();
            status = activeSet.search(system, CONDENSED_GUESSES);
        }
        if (status == QpStatus.SOLVED) {
            return finish(system, activeSet.solution);
        }
        boolean decided = status == QpStatus.INFEASIBLE || (status == QpStatus.NOT_CONVEX && givesUp);
        return decided ? status : followCentralPath(system);
    }

    private QpStatus followCentralPath(NewtonSystem system) {
        if (!mehrotra.start(system)) {
            return QpStatus.NOT_CONVEX;
        }
        double nextGuess = PROGRESS_BETWEEN_GUESSES;
        for (int iteration = 0; iteration < MAX_ITERATIONS && !mustStop.getAsBoolean(); iteration++) {
            iterations++;
            if (!mehrotra.iterate(system)) {
                return QpStatus.NOT_CONVEX;
            }
            if (mehrotra.isStuck()) {
                return QpStatus.INFEASIBLE;
            }
            if (mehrotra.progress() <= nextGuess) {
                nextGuess = PROGRESS_BETWEEN_GUESSES * mehrotra.progress();
                mehrotra.predict(activeSet);
                QpStatus status = activeSet.search(system, LATER_GUESSES);
                if (status == QpStatus.SOLVED || status == QpStatus.INFEASIBLE) {
                    return status == QpStatus.SOLVED ? finish(system, activeSet.solution) : status;
                }
            }
            if (mehrotra.progress() <= FINAL_PROGRESS && mehrotra.isFeasible()) {
                return finish(system, mehrotra.point);
            }
        }
        return QpStatus.UNDECIDED;
    }

    private QpStatus finish(NewtonSystem system, Equilibrium found) {
        system.expand(found, solution);
        if (!Double.isFinite(Vectors.oneNorm(solution.x, solution.x.length))) {
            return QpStatus.NOT_CONVEX;
        }
        System.arraycopy(found.values, 0, qp.limits.values, 0, qp.limits.count);
        System.arraycopy(found.forces, 0, qp.limits.multipliers, 0, qp.limits.count);
        return QpStatus.SOLVED;
    }
}
