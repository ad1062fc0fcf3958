package io.tapeline.ad;

import static io.tapeline.ad.AdMath.ifLess;
import static io.tapeline.ad.AdMath.log;
import static io.tapeline.ad.AdMath.sqrt;

import io.tapeline.ad.atomic.AdArrays;
import io.tapeline.ad.atomic.Checkpoint;
import io.tapeline.ad.file.GraphFile;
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
    private final boolean pure;
    private final List<Value> pool = new ArrayList<>();
    private final List<Value> outputs = new ArrayList<>();

    private final Value[] cells = new Value[3];
    private VecAd vector;

    private record Value(Ad ours, DerivativeStructure peer) {}

    RandomProgram(long seed) {
        this(seed, false);
    }

    /** A pure program has no vectors, and no atomic functions but those of some operators. */
    RandomProgram(long seed, boolean pure) {
        this.pure = pure;
        random = new Random(new SplittableRandom(seed).nextLong());
        x = point(1 + random.nextInt(4));
        p = point(random.nextInt(3));
        tape = Tape.record(point(x.length), point(p.length), this::run);
    }

    double[] point(int size) {
        return random.doubles(size, -2, 2).toArray();
    }

    /** CppAD's format has no implicit functions. */
    boolean suitsCppAd() {
        return !GraphFile.format(tape, GraphFile.Dialect.EXACT).contains("implicit");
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
        Arrays.setAll(cells, i -> pick());
        vector = VecAd.of(Arrays.stream(cells).map(Value::ours).toArray(Ad[]::new));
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
        Operator op = Operator.ALL.get(random.nextInt(random.nextBoolean() ? 4 : Operator.ALL.size()));
        int kind = random.nextInt(12);
        return switch (pure && kind > 1 ? -1 : kind) {
            case 0, 1 -> conditional(a, b);
            case 2, 3 -> vectorAccess(a, b);
            case 4 -> userAtomic(a, b);
            case 5 -> shippedAtomic(a, b, op);
            default -> new Value(op.ours().apply(a.ours, b.ours), op.peer().apply(a.peer, b.peer));
        };
    }

    private Value vectorAccess(Value a, Value b) {
        int low = random.nextInt(cells.length);
        int high = random.nextInt(3) == 0 ? low : random.nextInt(cells.length);
        Ad index = low == high ? Ad.constant(low) : ifLess(a.ours, b.ours, Ad.constant(low + 0.5), Ad.constant(high));
        int at = a.peer.getValue() < b.peer.getValue() ? low : high;
        if (random.nextBoolean()) {
            return new Value(vector.get(index), cells[at].peer);
        }
        cells[at] = pick();
        vector.set(index, cells[at].ours);
        return a;
    }

    private Value userAtomic(Value a, Value b) {
        Ad[] y = (random.nextBoolean() ? Products.NUMERIC : Products.RECORDED).apply(2, a.ours, b.ours);
        DerivativeStructure square = a.peer.multiply(a.peer);
        return switch (random.nextInt(3)) {
            case 0 -> new Value(y[0], square);
            case 1 -> new Value(y[1], a.peer.multiply(b.peer));
            default -> new Value(y[0].minus(y[1]), square.subtract(a.peer.multiply(b.peer)));
        };
    }

    private Value shippedAtomic(Value a, Value b, Operator op) {
        Ad[] ab = {a.ours, b.ours};
        Ad[] ba = {b.ours, a.ours};
        DerivativeStructure u = a.peer;
        DerivativeStructure v = b.peer;
        return switch (random.nextInt(5)) {
            case 0 ->
                new Value(AdArrays.div(AdArrays.plus(ab, ba), ab)[1], u.add(v).divide(v));
            case 1 ->
                new Value(
                        AdArrays.times(AdArrays.minus(ab, ba), AdArrays.unaryMinus(ab))[0],
                        v.subtract(u).multiply(u));
            case 2 ->
                new Value(
                        AdArrays.matrixProduct(new Ad[][] {ab, ba}, new Ad[][] {ab, ab})[1][0],
                        u.add(v).multiply(u));
            case 3 ->
                new Value(
                        AdArrays.solve(
                                new Ad[][] {{a.ours, b.ours}, {b.ours.unaryMinus(), a.ours}}, Ad.constants(1, 0))[1],
                        v.divide(u.multiply(u).add(v.multiply(v))));
            default -> {
                Tape inner = Tape.record(point(1), point(1), (s, t) ->
                        new Ad[] {op.ours().apply(s[0], t[0]), log(s[0])});
                yield new Value(
                        Checkpoint.of("inner", inner).apply(new Ad[] {a.ours}, new Ad[] {b.ours})[0],
                        op.peer().apply(u, v));
            }
        };
    }

    /** The branch not taken is often NaN. */
    private Value conditional(Value a, Value b) {
        Value taken = pick();
        Ad other = random.nextBoolean() ? pick().ours : sqrt(pick().ours.minus(LARGEST));
        if (random.nextInt(3) == 0 && !pure) {
            other = Products.NUMERIC.apply(2, other, pick().ours)[1];
        }
        boolean less = a.peer.getValue() < b.peer.getValue();
        return new Value(ifLess(a.ours, b.ours, less ? taken.ours : other, less ? other : taken.ours), taken.peer);
    }

    private static boolean isNearKink(Value v) {
        double size = Math.abs(v.peer.getValue());
        boolean varies = Arrays.stream(v.peer.getAllDerivatives()).skip(1).anyMatch(d -> d != 0);
        double toStep = Math.abs(2 * size - Math.rint(2 * size));
        return size < 1e-2
                || (varies && Math.abs(size - 1) < 1e-2)
                || (toStep < 1e-6 && v.ours.kind() != Kind.CONSTANT);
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
