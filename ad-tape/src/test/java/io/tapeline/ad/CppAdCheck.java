package io.tapeline.ad;

import static io.tapeline.ad.AdMath.sin;
import static io.tapeline.ad.AdMath.sum;
import static io.tapeline.ad.Numbers.assertClose;
import static io.tapeline.ad.Numbers.assertSame;
import static io.tapeline.ad.Numbers.of;
import static io.tapeline.ad.Numbers.scalar;
import static org.assertj.core.api.Assertions.assertThat;

import io.tapeline.ad.file.GraphFile;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.BiPredicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** CppAD reads what Tapeline writes for it, and gets the same results. {@code scripts/check-cppad} runs this. */
class CppAdCheck {
    private static final Atomic TWICE = new Multiple("twice", 2);
    private static final Atomic TENFOLD = new Multiple("tenfold", 10);

    @TempDir
    Path folder;

    private record Multiple(String name, double factor) implements Atomic {
        @Override
        public void value(AtomicCall call, double[] x, double[] y) {
            y[0] = factor * x[0];
        }

        @Override
        public Ad[] recordReverse(AtomicCall call, Ad[] x, Ad[] y, Ad[] weights) {
            return new Ad[] {weights[0].times(factor)};
        }
    }

    @ParameterizedTest
    @EnumSource
    void twoAtomicsAreToldApart(GraphFile.Dialect dialect) throws IOException, InterruptedException {
        Tape tape = scalar(2, x -> TWICE.apply(1, x[0])[0].plus(TENFOLD.apply(1, x[1])[0]));
        assertSame(evaluate(tape, dialect, of(1, 1), of())[0], 12);
    }

    @Test
    void randomGraphsGiveTheSameResults() throws IOException, InterruptedException {
        int changed = 0;
        for (long seed = 0, left = Integer.getInteger("tapeline.programs", 2000); left > 0; seed++) {
            RandomProgram program = new RandomProgram(seed);
            if (program.suitsCppAd()) {
                changed += check(program, seed);
                left--;
            }
        }
        assertThat(changed).isPositive();
    }

    private int check(RandomProgram program, long seed) throws IOException, InterruptedException {
        Tape tape = withComparisons(program, new Random(seed));
        Evaluator ours = Mode.PLAIN.evaluator(tape, program.p);
        double[] values = ours.value(program.x);
        int changed = ours.changedComparisons();
        for (GraphFile.Dialect dialect : GraphFile.Dialect.values()) {
            if (!GraphFile.format(tape, dialect).contains("tapeline_extension")) {
                double[][] theirs = evaluate(tape, dialect, program.x, program.p);
                String what = dialect + ", seed " + seed;
                assertClose(what, theirs[0], values, 1e-9);
                assertClose(what, theirs[1], Mode.flat(ours.jacobian(program.x)), 1e-9);
                assertThat(theirs[2]).as(what).containsExactly(changed);
            }
        }
        return changed;
    }

    /** The program, two more atomic functions, and comparisons among inputs, parameters and constants. */
    private static Tape withComparisons(RandomProgram program, Random random) {
        return Tape.record(program.point(program.x.length), program.point(program.p.length), (x, p) -> {
            Ad[] y = program.tape.apply(x, p);
            y[0] = sum(y[0], TWICE.apply(1, x[0])[0], TENFOLD.apply(1, y[0])[0]);
            List<Ad> sides = Stream.of(x, p, Ad.constants(0, 0.7), new Ad[] {
                        sin(x[0]), Products.STAIRS.apply(x[0]).plus(0.1)
                    })
                    .flatMap(Arrays::stream)
                    .toList();
            List<BiPredicate<Ad, Ad>> comparisons =
                    List.of(Ad::lessThan, Ad::lessOrEqual, Ad::equalTo, Ad::greaterThan);
            for (int count = random.nextInt(5); count > 0; count--) {
                boolean holds = comparisons
                        .get(random.nextInt(comparisons.size()))
                        .test(sides.get(random.nextInt(sides.size())), sides.get(random.nextInt(sides.size())));
                y[0] = y[0].plus(holds ? 1 : -1);
            }
            return y;
        });
    }

    private double[][] evaluate(Tape tape, GraphFile.Dialect dialect, double[] x, double[] p)
            throws IOException, InterruptedException {
        Path file = folder.resolve("graph.json");
        GraphFile.write(tape, file, dialect);
        List<String> command = new ArrayList<>(List.of(System.getProperty("tapeline.cppad"), file.toString()));
        Arrays.stream(Mode.flat(new double[][] {p, x}))
                .mapToObj(Double::toString)
                .forEach(command::add);
        Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(process.waitFor())
                .as("CppAD printed %s on%n%s", output, Files.readString(file))
                .isZero();
        return output.lines()
                .map(line -> Arrays.stream(line.strip().split(" "))
                        .mapToDouble(Double::parseDouble)
                        .toArray())
                .toArray(double[][]::new);
    }
}
