package io.tapeline.mpc.racing;

import io.tapeline.mpc.Settings;
import io.tapeline.mpc.car.CarSettings;
import java.util.List;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;

/** The weight of the last state's error: the setting P, or the cost of driving straight on for ever. */
final class TerminalWeight {
    private static final int STATES = RacingModel.STATES;
    private static final int MAX_ITERATIONS = 100_000;
    /** Keeps the equation solvable when a control is free of cost and changes nothing that has a weight. */
    private static final double LEAST_CONTROL_WEIGHT = 1e-9;
    /** At rest the car cannot be steered, and the cost would be infinite. */
    private static final double LEAST_SPEED = 1;

    private final boolean turns;
    private final double[][] weight;

    TerminalWeight(Settings settings) {
        turns = settings.get(RacingSettings.P_FROM_RICCATI);
        weight = (turns ? riccati(settings) : diagonal(settings.get(RacingSettings.P), 0)).getData();
    }

    /** Writes the lower triangle by rows. The Riccati weight's x and y lie along and across the given heading. */
    void write(double heading, double[] target, int start) {
        double cos = turns ? Math.cos(heading) : 1;
        double sin = turns ? Math.sin(heading) : 0;
        int next = start;
        for (int i = 0; i < STATES; i++) {
            for (int j = 0; j <= i; j++) {
                target[next++] = turned(
                        j, turnedRow(i, 0, cos, sin), turnedRow(i, 1, cos, sin), turnedRow(i, j, cos, sin), cos, sin);
            }
        }
    }

    private double turnedRow(int i, int j, double cos, double sin) {
        return turned(i, weight[0][j], weight[1][j], weight[i][j], cos, sin);
    }

    /** Entry i of a vector whose first two entries are turned. */
    private static double turned(int i, double along, double across, double own, double cos, double sin) {
        return i == 0 ? cos * along - sin * across : i == 1 ? sin * along + cos * across : own;
    }

    /** Iterates P = Q + KᵀRK + (A − BK)ᵀP(A − BK), with K = (R + BᵀPB)⁻¹BᵀPA, to its fixed point. */
    private static RealMatrix riccati(Settings settings) {
        double speed = Math.max(LEAST_SPEED, RacingSettings.topSpeed(settings, settings.get(CarSettings.V_REF)));
        RealMatrix both = MatrixUtils.createRealMatrix(RacingModel.linearized(settings, speed));
        RealMatrix a = both.getSubMatrix(0, STATES - 1, 0, STATES - 1);
        RealMatrix b = both.getSubMatrix(0, STATES - 1, STATES, both.getColumnDimension() - 1);
        RealMatrix q = diagonal(settings.get(RacingSettings.Q), 0);
        RealMatrix r = diagonal(settings.get(RacingSettings.R), LEAST_CONTROL_WEIGHT);
        RealMatrix p = q;
        for (int i = 0; i < MAX_ITERATIONS; i++) {
            RealMatrix btp = b.transpose().multiply(p);
            RealMatrix gain =
                    new LUDecomposition(r.add(btp.multiply(b)), 0).getSolver().solve(btp.multiply(a));
            RealMatrix closed = a.subtract(b.multiply(gain));
            RealMatrix next = q.add(gain.transpose().multiply(r).multiply(gain))
                    .add(closed.transpose().multiply(p).multiply(closed));
            if (next.subtract(p).getNorm() <= 1e-12 * next.getNorm()) {
                return next;
            }
            p = next;
        }
        throw new IllegalArgumentException(
                "P_FROM_RICCATI: the Riccati equation does not converge with this Q, R and DT");
    }

    private static RealMatrix diagonal(List<Double> weights, double least) {
        return MatrixUtils.createRealDiagonalMatrix(
                weights.stream().mapToDouble(w -> Math.max(least, w)).toArray());
    }
}
