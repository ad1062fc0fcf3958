package io.tapeline.benchmarks.speed;

import io.tapeline.benchmarks.harness.Peers;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** The packages that can run the tests. */
enum Library {
    TAPELINE,
    DOUBLE,
    COMMONS,
    ADOLC,
    CASADI;

    /** A checked result: seconds for one call, and the colours used. */
    record Timing(double seconds, int colourCount) {}

    /** Why this package cannot run a test with these options, if it cannot. */
    Optional<String> obstacle(SpeedTest test, Set<SpeedOption> options) {
        if (test == SpeedTest.DET_LU && (this == CASADI || options.contains(SpeedOption.ONETAPE))) {
            return Optional.of("the pivots must be recorded anew at each point");
        }
        if ((this == ADOLC && test.isSparse()) || (this == COMMONS && test == SpeedTest.SPARSE_HESSIAN)) {
            return Optional.of(
                    this == ADOLC
                            ? "Debian builds ADOL-C without its sparse drivers"
                            : "it has no sparse second derivatives");
        }
        for (Set<SpeedOption> rivals : List.of(
                EnumSet.of(SpeedOption.COMPILE, SpeedOption.SUBGRAPH, SpeedOption.SYMMETRIC),
                EnumSet.of(SpeedOption.HES2JAC, SpeedOption.SYMMETRIC),
                EnumSet.of(SpeedOption.SUBSPARSITY, SpeedOption.REVSPARSITY),
                EnumSet.of(SpeedOption.SUBSPARSITY, SpeedOption.BOOLSPARSITY))) {
            rivals.retainAll(options);
            if (rivals.size() > 1) {
                return Optional.of(rivals + " exclude each other");
            }
        }
        return options.stream()
                .filter(option -> !takes(option, test))
                .findFirst()
                .map(option -> option + " does not apply");
    }

    /** Checks the result at the first point, then repeats calls until they take a minimum time. */
    Timing measure(Case c, Set<SpeedOption> options, double minimumSeconds) {
        if (this == ADOLC || this == CASADI) {
            List<String> words = Stream.concat(Stream.of(minimumSeconds), options.stream())
                    .map(Object::toString)
                    .toList();
            double[] output =
                    Peers.numbers(this == ADOLC ? Peers.adolc() : Peers.python("speed.py"), words, c.asText());
            ClosedForms.check(c, Arrays.copyOfRange(output, 1, output.length), true);
            return new Timing(output[0], 0);
        }
        Contestant contestant = checked(c, options);
        time(contestant, c, minimumSeconds); // for the JIT
        return new Timing(time(contestant, c, minimumSeconds), contestant.colourCount());
    }

    /** Only for the packages in this JVM. */
    Contestant checked(Case c, Set<SpeedOption> options) {
        Contestant contestant =
                this == TAPELINE ? new Tapeline(c, options) : this == DOUBLE ? new PlainDoubles(c) : new CommonsMath(c);
        contestant.run(c.points[1]);
        ClosedForms.check(c, contestant.run(c.points[0]), this != DOUBLE);
        return contestant;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }

    private boolean takes(SpeedOption option, SpeedTest test) {
        return switch (option) {
            case ONETAPE -> this != DOUBLE && this != COMMONS;
            case OPTIMIZE, COMPILE -> this == TAPELINE || this == CASADI;
            case ATOMIC -> this == TAPELINE && test == SpeedTest.MAT_MUL;
            case LOOP -> this == TAPELINE && test.isOde();
            case HES2JAC, SYMMETRIC -> this == TAPELINE && test == SpeedTest.SPARSE_HESSIAN;
            case SUBGRAPH, BOOLSPARSITY, REVSPARSITY, SUBSPARSITY -> this == TAPELINE && test.isSparse();
        };
    }

    private static double time(Contestant contestant, Case c, double minimumSeconds) {
        for (long calls = 1; ; calls *= 2) {
            long start = System.nanoTime();
            for (long call = 0; call < calls; call++) {
                contestant.run(c.points[(int) (call % Case.POINT_COUNT)]);
            }
            double seconds = (System.nanoTime() - start) / 1e9;
            if (seconds >= minimumSeconds) {
                return seconds / calls;
            }
        }
    }
}
