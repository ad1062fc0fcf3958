package io.tapeline.ad;

import static io.tapeline.ad.AdMath.ifLess;
import static io.tapeline.ad.AdMath.sqrt;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.differentiation.DerivativeStructure;

/**
 * A seeded program, built step by step on a tape and in Commons Math at once. Commons Math runs at the test point; the
 * tape is recorded elsewhere. A step that would be ill-conditioned at the test point is left out.
 */
final class RandomProgram {
    private static final double LARGEST = 50;

    final double[] x;
    final double[] p;
    final Tape tape;
    private final Random random;
    private final List<Value> pool = new ArrayList<>();
    private final List<Value> outputs = new ArrayList<>();

    private record Value(Ad ours, DerivativeStructure peer) {}

    RandomProgram(long seed) {
        random = new Random(new SplittableRandom(seed).nextLong());
        x = point(1 + random.nextInt(4));
        p = point(random.nextInt(3));
        tape = Tape.record(point(x.length), point(p.length), this::run);
    }

    double[] point(int size) {
        return random.doubles(size, -2, 2).toArray();
    }

    double[] value() {
        return outputs.stream().mapToDouble(y -> y.peer.getValue()).toArray();
    }

    double[] jacobian() {
        return outputs.stream()
                .flatMapToDouble(y -> IntStream.range(0, x.length).mapToDouble(j -> partial(y, j)))
                .toArray();
    }

    double[] hessian(double[] weights) {
        double[] hessian = new double[x.length * x.length];
        for (int i = 0; i < weights.length; i++) {
            for (int k = 0; k < hessian.length; k++) {
                hessian[k] += weights[i] * partial(outputs.get(i), k / x.length, k % x.length);
            }
        }
        return hessian;
    }

    private double partial(Value y, int... variables) {
        int[] orders = new int[x.length];
        Arrays.stream(variables).forEach(j -> orders[j]++);
        return y.peer.getPartialDerivative(orders);
    }

    private Ad[] run(Ad[] inputs, Ad[] parameters) {
        for (double c : new double[] {1, -1, 2, 0.5 + random.nextDouble()}) {
            pool.add(new Value(Ad.constant(c), constant(c)));
        }
        for (int j = 0; j < p.length; j++) {
            pool.add(new Value(parameters[j], constant(p[j])));
        }
        for (int j = 0; j < x.length; j++) {
            pool.add(new Value(inputs[j], new DerivativeStructure(x.length, 2, j, x[j])));
        }
        for (int steps = random.nextInt(40); steps > 0; steps--) {
            Value next = step();
            if (Arrays.stream(next.peer.getAllDerivatives()).allMatch(d -> Math.abs(d) < LARGEST)) {
                pool.add(next);
            }
        }
        for (int count = 1 + random.nextInt(5); count > 0; count--) {
            outputs.add(pick());
        }
        return outputs.stream().map(Value::ours).toArray(Ad[]::new);
    }

    private Value step() {
        Value a = pick();
        Value b = pick();
        if (Math.abs(a.peer.getValue() - b.peer.getValue()) < 1e-3 || isNearKink(a) || isNearKink(b)) {
            return new Value(a.ours.times(b.ours), a.peer.multiply(b.peer)); // rounding could decide a tie
        }
        if (random.nextInt(6) == 0) {
            return conditional(a, b);
        }
        Operator op = Operator.ALL.get(random.nextInt(random.nextBoolean() ? 4 : Operator.ALL.size()));
        return new Value(op.ours().apply(a.ours, b.ours), op.peer().apply(a.peer, b.peer));
    }

    /** The branch not taken is often NaN. */
    private Value conditional(Value a, Value b) {
        Value taken = pick();
        Ad other = random.nextBoolean() ? pick().ours : sqrt(pick().ours.minus(LARGEST));
        boolean less = a.peer.getValue() < b.peer.getValue();
        return new Value(ifLess(a.ours, b.ours, less ? taken.ours : other, less ? other : taken.ours), taken.peer);
    }

    private static boolean isNearKink(Value v) {
        double size = Math.abs(v.peer.getValue());
        boolean varies = Arrays.stream(v.peer.getAllDerivatives()).skip(1).anyMatch(d -> d != 0);
        return size < 1e-2 || (varies && Math.abs(size - 1) < 1e-2);
    }

    /** Recent values are likelier, which makes programs deep. */
    private Value pick() {
        int back = random.nextInt(random.nextBoolean() ? 3 : pool.size());
        return pool.get(pool.size() - 1 - back);
    }

    private DerivativeStructure constant(double value) {
        return new DerivativeStructure(x.length, 2, value);
    }
}
