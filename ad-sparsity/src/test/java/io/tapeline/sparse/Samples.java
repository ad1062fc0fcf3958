package io.tapeline.sparse;

import static io.tapeline.ad.AdMath.azmul;
import static io.tapeline.ad.AdMath.cos;
import static io.tapeline.ad.AdMath.exp;
import static io.tapeline.ad.AdMath.floor;
import static io.tapeline.ad.AdMath.ifGreater;
import static io.tapeline.ad.AdMath.ifLess;
import static io.tapeline.ad.AdMath.log;
import static io.tapeline.ad.AdMath.sin;
import static io.tapeline.ad.AdMath.sqrt;

import io.tapeline.ad.Ad;
import io.tapeline.ad.AdMath;
import io.tapeline.ad.Tape;
import io.tapeline.ad.VecAd;
import io.tapeline.ad.atomic.AdArrays;
import io.tapeline.ad.atomic.Checkpoint;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Tapes to test on. */
final class Samples {
    private Samples() {}

    static Tape tape(int n, Function<Ad[], Ad[]> function) {
        return Tape.record(new double[n], function);
    }

    /** A band of three, then a row that has every input, and if asked a column that is in every row. */
    static Tape bandWithDenseRow(int n, boolean denseColumn) {
        return tape(n, x -> {
            Ad[] y = new Ad[n - 1];
            Arrays.setAll(
                    y,
                    i -> i == n - 2
                            ? Stream.of(x).map(AdMath::sin).reduce(Ad::plus).orElseThrow()
                            : x[i].times(x[i + 1]).plus(x[i + 2].times(denseColumn ? x[0] : x[i + 2])));
            return y;
        });
    }

    /** Odd seeds have vectors and atomic functions. Branches not taken are often NaN. */
    static Tape random(int seed) {
        Random random = new Random(new SplittableRandom(seed).nextLong());
        Checkpoint checkpoint =
                Checkpoint.of("pair", tape(3, v -> new Ad[] {sin(v[0]).plus(v[1]), v[1].times(v[2])}));
        return Tape.record(new double[1 + random.nextInt(14)], new double[1], (x, p) -> {
            List<Ad> pool = new ArrayList<>(List.of(x));
            pool.addAll(List.of(p[0], Ad.constant(0.7)));
            Supplier<Ad> any = () -> pool.get(random.nextInt(pool.size()));
            Supplier<Ad> index = () -> ifLess(any.get(), Ad.constant(0.1), Ad.constant(0), Ad.constant(1));
            VecAd vector = VecAd.of(any.get(), any.get());
            for (int i = 0; i < 25; i++) {
                Ad a = any.get();
                Ad b = any.get();
                pool.add(
                        switch (random.nextInt(seed % 2 == 0 ? 8 : 12)) {
                            case 0, 1 -> a.plus(b).minus(any.get());
                            case 2, 3 -> a.times(b);
                            case 4 -> sin(a);
                            case 5 -> a.div(exp(cos(b)));
                            case 6 -> ifLess(a, Ad.constant(0.1), b, any.get());
                            case 7 -> ifGreater(a, Ad.constant(0.2), sqrt(a), azmul(floor(p[0]), log(b)));
                            case 8 -> vector.get(index.get());
                            case 9 -> {
                                vector.set(index.get(), a);
                                yield b;
                            }
                            case 10 -> checkpoint.apply(new Ad[] {a, b, any.get()})[random.nextInt(2)];
                            default ->
                                AdArrays.matrixProduct(new Ad[][] {{a}, {b}}, new Ad[][] {{any.get(), p[0]}})[1][i % 2];
                        });
            }
            return Stream.generate(any).limit(1 + random.nextInt(14)).toArray(Ad[]::new);
        });
    }

    static SparsityPattern randomPattern(Random random, int rows, int columns, int size) {
        return SparsityPattern.of(
                rows,
                columns,
                random.ints(size, 0, rows).toArray(),
                random.ints(size, 0, columns).toArray());
    }
}
