package io.tapeline.benchmarks.loops;

import static io.tapeline.ad.AdMath.dot;
import static io.tapeline.ad.AdMath.exp;
import static io.tapeline.ad.AdMath.log;

import io.tapeline.ad.Ad;
import io.tapeline.ad.Tape;
import java.util.Arrays;
import java.util.stream.IntStream;

/** A function with many like terms or steps, in plain Java and on a tape. {@code loops.py} has the same ones. */
interface Workload {
    double[] point();

    double plain(double[] x);

    /** By hand, to check ours. */
    double[] gradient(double[] x);

    Ad looped(Ad[] x);

    Ad unrolled(Ad[] x);

    static Workload named(String name, int count) {
        return name.equals("logistic") ? new Logistic(count) : new Oscillator(count);
    }

    /** The loss of a logistic regression with 50 weights. A row's last entry is its label, 1 or −1. */
    final class Logistic implements Workload {
        private static final int N = 50;
        private final double[][] rows;

        Logistic(int count) {
            rows = new double[count][N + 1];
            for (long i = 0; i < count; i++) {
                for (int j = 0; j < N; j++) {
                    rows[(int) i][j] = (double) ((i + 1) * (j + 1) * 7919 % 10_007) / 5003.5 - 1;
                }
                rows[(int) i][N] = i % 3 == 0 ? 1 : -1;
            }
        }

        @Override
        public double[] point() {
            return IntStream.range(0, N).mapToDouble(j -> 0.3 * Math.cos(j)).toArray();
        }

        @Override
        public double plain(double[] w) {
            double loss = 0;
            for (double[] row : rows) {
                loss += Math.log(1 + Math.exp(margin(w, row)));
            }
            return loss;
        }

        @Override
        public double[] gradient(double[] w) {
            double[] gradient = new double[N];
            for (double[] row : rows) {
                double slope = row[N] / (1 + Math.exp(-margin(w, row)));
                Arrays.setAll(gradient, j -> gradient[j] + slope * row[j]);
            }
            return gradient;
        }

        @Override
        public Ad looped(Ad[] w) {
            return Tape.recordScalar(point(), rows[0], Logistic::term).sumOver(w, rows)[0];
        }

        @Override
        public Ad unrolled(Ad[] w) {
            return Arrays.stream(rows)
                    .map(row -> term(w, Ad.constants(row)))
                    .reduce(Ad::plus)
                    .orElseThrow();
        }

        private static double margin(double[] w, double[] row) {
            double z = 0;
            for (int j = 0; j < N; j++) {
                z += w[j] * row[j];
            }
            return z * row[N];
        }

        private static Ad term(Ad[] w, Ad[] row) {
            return log(exp(dot(w, Arrays.copyOf(row, N)).times(row[N])).plus(1));
        }
    }

    /** Euler steps of Van der Pol's oscillator, of nine operations each. The inputs are the start and the damping. */
    final class Oscillator implements Workload {
        private final int steps;
        private final double h;

        Oscillator(int steps) {
            this.steps = steps;
            h = 10.0 / steps;
        }

        @Override
        public double[] point() {
            return new double[] {1, 0, 0.8};
        }

        @Override
        public double plain(double[] start) {
            double x = start[0];
            double v = start[1];
            for (int k = 0; k < steps; k++) {
                double rate = start[2] * (1 - x * x) * v - x;
                x += h * v;
                v += h * rate;
            }
            return x * x + v * v;
        }

        @Override
        public double[] gradient(double[] start) {
            double[] gradient = new double[3];
            Arrays.setAll(gradient, j -> slope(start, j));
            return gradient;
        }

        @Override
        public Ad looped(Ad[] start) {
            Tape step = Tape.record(new double[2], new double[1], this::step);
            Ad[] end = step.iterate(Arrays.copyOf(start, 2), new Ad[] {start[2]}, steps);
            return dot(end, end);
        }

        @Override
        public Ad unrolled(Ad[] start) {
            Ad[] state = Arrays.copyOf(start, 2);
            for (int k = 0; k < steps; k++) {
                state = step(state, new Ad[] {start[2]});
            }
            return dot(state, state);
        }

        private Ad[] step(Ad[] s, Ad[] p) {
            Ad rate = p[0].times(Ad.constant(1).minus(s[0].times(s[0])))
                    .times(s[1])
                    .minus(s[0]);
            return new Ad[] {s[0].plus(s[1].times(h)), s[1].plus(rate.times(h))};
        }

        private double slope(double[] start, int input) {
            double x = start[0];
            double v = start[1];
            double dx = input == 0 ? 1 : 0;
            double dv = input == 1 ? 1 : 0;
            for (int k = 0; k < steps; k++) {
                double rate = start[2] * (1 - x * x) * v - x;
                double change = (1 - x * x) * (start[2] * dv + (input == 2 ? v : 0)) - (2 * start[2] * x * v + 1) * dx;
                dx += h * dv;
                dv += h * change;
                x += h * v;
                v += h * rate;
            }
            return 2 * (x * dx + v * dv);
        }
    }
}
