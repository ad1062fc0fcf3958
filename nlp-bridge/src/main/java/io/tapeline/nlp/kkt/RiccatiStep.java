package io.tapeline.nlp.kkt;

import static io.tapeline.nlp.kkt.StageAlgebra.ZERO;

import io.tapeline.ad.compile.Port;
import io.tapeline.ad.compile.Routine;
import io.tapeline.ad.graph.IntList;
import io.tapeline.sparse.matrix.Csr;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One stage of the Riccati recursion as three straight-line routines, which skip the stage's structural zeros and
 * constant ones. docs/solver.md derives them: z = (x, u), F and G are the Jacobians of the dynamics and the path
 * constraints, W = E⁻¹, and (a, b) is the right-hand side. Threads and horizons share a step.
 */
public final class RiccatiStep {

    // The ports that all routines start with.
    static final int JACOBIAN = 0;
    static final int WEIGHTS = 1;
    static final int NEXT_COST = 2;

    final int states;
    final int width;
    final int height;
    /** Where entry (i, j) of P lies among a stage's, or -1 where it is always 0. */
    final int[][] costPlaces;

    final int costCount;
    /** A stage's factors are the reciprocal pivots of its controls, and then the entries of L in their rows. */
    final int factorCount;

    /** Further ports: H and D; then P and the factors. */
    final Routine factor;
    /** Further ports: the factors, b, a and the next p; then p and the controls' offsets t. */
    final Routine backward;
    /** Further ports: the factors, b, t with the next p, and x; then u with the next x, and the multipliers. */
    final Routine forward;

    private final StagePattern stage;
    /** By control. */
    private final boolean[][] gainPattern;

    public RiccatiStep(StagePattern stage, StagePattern terminal) {
        this.stage = stage;

        states = terminal.variableCount();
        width = stage.variableCount();
        height = stage.constraintCount();
        costPlaces = new int[states][states];
        gainPattern = new boolean[width - states][width];
        boolean[][] pattern = terminalPattern(terminal);
        int count;
        StageAlgebra algebra;
        int[][] reduced;
        do { // until P has no more entries than the next stage's
            count = number(pattern);
            algebra = algebra(count, each(stage.hessian().size()), each(width));
            reduced = eliminateControls(algebra);
        } while (widen(pattern, reduced));
        costCount = count;
        int[] factors = packFactors(reduced);
        factorCount = factors.length;
        factor = algebra.finish(List.of(each(costCount), each(factorCount)), packCost(reduced), factors);
        backward = recordBackward();
        forward = recordForward();
    }

    public List<Routine> routines() {
        return List.of(factor, backward, forward);
    }

    /**
     * M = H + D + Fᵀ P F + Gᵀ W G, with the controls eliminated from the last. The lower triangle then holds the new P
     * in the states' rows, and L with the reciprocal pivots in the controls' rows.
     */
    private int[][] eliminateControls(StageAlgebra algebra) {
        int[][] columns = transposed(jacobian(algebra));
        int[] hessian = algebra.read(NEXT_COST + 1);
        int[] diagonal = algebra.read(NEXT_COST + 2);
        int[][] m = StageAlgebra.zeros(width, width);
        for (int e = 0; e < hessian.length; e++) {
            m[stage.hessian().rows()[e]][stage.hessian().columns[e]] = hessian[e];
        }
        for (int j = 0; j < width; j++) {
            m[j][j] = algebra.plus(m[j][j], diagonal[j]);
            int[] weighted = weighted(algebra, columns[j]);
            for (int i = j; i < width; i++) {
                m[i][j] = algebra.plusDot(m[i][j], columns[i], weighted);
            }
        }
        for (int p = width - 1; p >= states; p--) {
            int[] row = m[p].clone();
            m[p][p] = algebra.reciprocal(row[p]);
            for (int i = 0; i < p; i++) {
                m[p][i] = algebra.times(row[i], m[p][p]);
                for (int j = 0; j <= i; j++) {
                    m[i][j] = algebra.minus(m[i][j], algebra.times(m[p][i], row[j]));
                }
            }
        }
        return m;
    }

    /** q = a + Fᵀ (P b + p) + Gᵀ W b, with the controls eliminated as in M. */
    private Routine recordBackward() {
        StageAlgebra algebra =
                algebra(costCount, each(factorCount), each(height), each(width), new Port(states, width, width));
        int[][] factors = unpackFactors(algebra.read(NEXT_COST + 1));
        int[] pull = weighted(algebra, algebra.read(NEXT_COST + 2));
        int[] q = algebra.read(NEXT_COST + 3);
        int[] next = algebra.read(NEXT_COST + 4);
        for (int i = 0; i < states; i++) {
            pull[i] = algebra.plus(pull[i], next[i]);
        }
        int[][] columns = transposed(jacobian(algebra));
        Arrays.setAll(q, j -> algebra.plusDot(q[j], columns[j], pull));
        for (int p = width - 1; p >= states; p--) {
            for (int j = 0; j < p; j++) {
                q[j] = algebra.minus(q[j], algebra.times(factors[p][j], q[p]));
            }
            q[p] = algebra.times(factors[p][p], q[p]);
        }
        return algebra.finish(List.of(each(width)), q);
    }

    /** u = t − L z; the next x is F z − b; the multipliers are P x − p of the next stage, and W (G z − b). */
    private Routine recordForward() {
        Port shifted = new Port(width, width, states);
        StageAlgebra algebra = algebra(costCount, each(factorCount), each(height), shifted, new Port(states, width));
        int[][] factors = unpackFactors(algebra.read(NEXT_COST + 1));
        int[] b = algebra.read(NEXT_COST + 2);
        int[] linear = algebra.read(NEXT_COST + 3);
        int[] z = Arrays.copyOf(algebra.read(NEXT_COST + 4), width);
        for (int p = states; p < width; p++) {
            z[p] = algebra.minus(linear[p - states], algebra.plusDot(ZERO, Arrays.copyOf(factors[p], p), z));
        }
        int[][] rows = jacobian(algebra);
        int[] moved = new int[height];
        Arrays.setAll(moved, i -> algebra.minus(algebra.plusDot(ZERO, rows[i], z), b[i]));
        int[] multipliers = weighted(algebra, moved);
        for (int i = 0; i < states; i++) {
            multipliers[i] = algebra.minus(multipliers[i], linear[width - states + i]);
        }
        return algebra.finish(
                List.of(shifted, each(height)),
                Arrays.copyOfRange(z, states, width),
                Arrays.copyOf(moved, states),
                multipliers);
    }

    private StageAlgebra algebra(int costEntries, Port... more) {
        Stream<Port> common =
                Stream.of(each(stage.jacobian().size()), each(height), new Port(costEntries, costEntries, costEntries));
        return new StageAlgebra(Stream.concat(common, Stream.of(more)).toArray(Port[]::new));
    }

    private static Port each(int size) {
        return new Port(size, size);
    }

    /** F above G. The next state's −1 is left out. */
    private int[][] jacobian(StageAlgebra algebra) {
        int[] entries = algebra.read(JACOBIAN);
        int[][] rows = StageAlgebra.zeros(height, width);
        for (int e = 0; e < entries.length; e++) {
            double known = stage.constants()[e];
            if (stage.jacobian().columns[e] < width) {
                rows[stage.jacobian().rows()[e]][stage.jacobian().columns[e]] =
                        Double.isNaN(known) ? entries[e] : algebra.constant(known);
            }
        }
        return rows;
    }

    private int[][] transposed(int[][] rows) {
        int[][] columns = new int[width][];
        Arrays.setAll(columns, j -> Arrays.stream(rows).mapToInt(row -> row[j]).toArray());
        return columns;
    }

    /** The next P times a vector's part for the dynamics, and W times the rest. */
    private int[] weighted(StageAlgebra algebra, int[] vector) {
        int[] cost = algebra.read(NEXT_COST);
        int[] weights = algebra.read(WEIGHTS);
        int[] product = new int[height];
        for (int i = 0; i < states; i++) {
            int[] row = Arrays.stream(costPlaces[i])
                    .map(place -> place < 0 ? ZERO : cost[place])
                    .toArray();
            product[i] = algebra.plusDot(ZERO, row, vector);
        }
        for (int i = states; i < height; i++) {
            product[i] = algebra.times(weights[i], vector[i]);
        }
        return product;
    }

    /** Of H + D + Gᵀ W G. */
    private static boolean[][] terminalPattern(StagePattern terminal) {
        boolean[][] pattern = new boolean[terminal.variableCount()][terminal.variableCount()];
        for (int i = 0; i < pattern.length; i++) {
            pattern[i][i] = true;
        }
        for (int e = 0; e < terminal.hessian().size(); e++) {
            pattern[terminal.hessian().rows()[e]][terminal.hessian().columns[e]] = true;
        }
        Csr entries = terminal.jacobian();
        for (int e = 0; e < entries.size(); e++) {
            for (int f = e; f >= 0 && entries.rows()[f] == entries.rows()[e]; f--) {
                pattern[entries.columns[e]][entries.columns[f]] = true;
            }
        }
        return pattern;
    }

    private int number(boolean[][] pattern) {
        int count = 0;
        for (int i = 0; i < states; i++) {
            for (int j = 0; j <= i; j++) {
                costPlaces[i][j] = pattern[i][j] ? count++ : -1;
                costPlaces[j][i] = costPlaces[i][j];
            }
        }
        return count;
    }

    private boolean widen(boolean[][] pattern, int[][] reduced) {
        boolean wider = false;
        for (int i = 0; i < states; i++) {
            for (int j = 0; j <= i; j++) {
                wider |= reduced[i][j] != ZERO && !pattern[i][j];
                pattern[i][j] |= reduced[i][j] != ZERO;
            }
        }
        return wider;
    }

    private int[] packCost(int[][] reduced) {
        int[] packed = new int[costCount];
        for (int i = 0; i < states; i++) {
            for (int j = 0; j <= i; j++) {
                if (costPlaces[i][j] >= 0) {
                    packed[costPlaces[i][j]] = reduced[i][j];
                }
            }
        }
        return packed;
    }

    private int[] packFactors(int[][] reduced) {
        IntList packed = new IntList();
        IntStream.range(states, width).forEach(p -> packed.add(reduced[p][p]));
        for (int p = states; p < width; p++) {
            for (int j = 0; j < p; j++) {
                gainPattern[p - states][j] = reduced[p][j] != ZERO;
                if (gainPattern[p - states][j]) {
                    packed.add(reduced[p][j]);
                }
            }
        }
        return packed.toArray();
    }

    private int[][] unpackFactors(int[] packed) {
        int[][] factors = StageAlgebra.zeros(width, width);
        int next = width - states;
        for (int p = states; p < width; p++) {
            factors[p][p] = packed[p - states];
            for (int j = 0; j < p; j++) {
                factors[p][j] = gainPattern[p - states][j] ? packed[next++] : ZERO;
            }
        }
        return factors;
    }
}
