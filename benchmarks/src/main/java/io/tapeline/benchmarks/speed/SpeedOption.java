package io.tapeline.benchmarks.speed;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;

/** The options, named as in CppAD's speed tests. */
enum SpeedOption {
    /** Record and prepare once, instead of in every call. */
    ONETAPE,
    OPTIMIZE,
    /** Compile a derivative tape. */
    COMPILE,
    /** Multiply matrices by an atomic function. */
    ATOMIC,
    /** Record one step of the integrator, and iterate it. */
    LOOP,
    /** Take the Hessian as the Jacobian of a gradient tape. */
    HES2JAC,
    /** Compute entries by subgraph. */
    SUBGRAPH,
    /** Find patterns with bit sets. */
    BOOLSPARSITY,
    /** Find patterns in reverse. */
    REVSPARSITY,
    /** Find patterns by subgraph. */
    SUBSPARSITY,
    /** Colour a Hessian by stars. */
    SYMMETRIC;

    /** From words separated by spaces. */
    static Set<SpeedOption> parse(String words) {
        return Arrays.stream(words.split(" ", -1))
                .filter(word -> !word.isEmpty())
                .map(word -> valueOf(word.toUpperCase(Locale.ROOT)))
                .collect(Collectors.toCollection(() -> EnumSet.noneOf(SpeedOption.class)));
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
