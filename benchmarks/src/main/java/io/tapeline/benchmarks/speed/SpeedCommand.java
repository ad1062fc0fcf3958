package io.tapeline.benchmarks.speed;

import io.tapeline.benchmarks.harness.Markdown;
import java.io.PrintStream;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** {@code scripts/speed}: one package on one test or all, by the quick timer. */
public final class SpeedCommand {
    private static final double MINIMUM_SECONDS = 0.3;

    private SpeedCommand() {}

    /** Returns the exit status: 0 if something ran and all was right, 1 for a wrong result, and otherwise 2. */
    public static int run(PrintStream out, PrintStream err, List<String> arguments) {
        Library library;
        List<SpeedTest> tests;
        long seed;
        Set<SpeedOption> options = EnumSet.noneOf(SpeedOption.class);
        try {
            if (arguments.size() < 3) {
                throw new IllegalArgumentException("a package, a test and a seed are needed");
            }
            library = named(Library.values(), "package", arguments.get(0));
            boolean all = List.of("correct", "speed").contains(arguments.get(1));
            tests = all ? List.of(SpeedTest.values()) : List.of(named(SpeedTest.values(), "test", arguments.get(1)));
            if (!arguments.get(2).matches("-?\\d{1,18}")) {
                throw new IllegalArgumentException("the seed \"" + arguments.get(2) + "\" is not a whole number");
            }
            seed = Long.parseLong(arguments.get(2));
            arguments.stream().skip(3).forEach(word -> options.add(named(SpeedOption.values(), "option", word)));
        } catch (IllegalArgumentException e) {
            err.println("speed: " + e.getMessage() + "\nusage: scripts/speed PACKAGE TEST SEED [OPTION...]"
                    + "\n  packages: " + List.of(Library.values()) + "\n  tests: " + List.of(SpeedTest.values())
                    + ", or for all of them correct or speed\n  options: " + List.of(SpeedOption.values()));
            return 2;
        }
        boolean ran = false;
        for (SpeedTest test : tests) {
            Optional<String> obstacle = library.obstacle(test, options);
            ran |= obstacle.isEmpty();
            try {
                out.println(obstacle.map(cause -> test + " is not available: " + cause)
                        .orElseGet(() -> report(
                                library, test, seed, options, arguments.get(1).equals("correct"))));
            } catch (IllegalStateException wrong) {
                err.println("speed: " + wrong.getMessage());
                return 1;
            }
        }
        return ran ? 0 : 2;
    }

    private static String report(
            Library library, SpeedTest test, long seed, Set<SpeedOption> options, boolean checkOnly) {
        List<Library.Timing> timings = Arrays.stream(test.sizes())
                .mapToObj(size -> library.measure(new Case(test, size, seed), options, checkOnly ? 0 : MINIMUM_SECONDS))
                .toList();
        if (checkOnly) {
            return test + " is correct at sizes " + Arrays.toString(test.sizes());
        }
        String rates = timings.stream()
                .map(timing -> Markdown.text(1 / timing.seconds()))
                .toList()
                .toString();
        List<Integer> colours =
                timings.stream().map(Library.Timing::colourCount).toList();
        return test + "\n  sizes            " + Arrays.toString(test.sizes()) + "\n  calls per second " + rates
                + (colours.get(0) == 0 ? "" : "\n  colours          " + colours);
    }

    private static <T> T named(T[] choices, String what, String word) {
        return Arrays.stream(choices)
                .filter(choice -> choice.toString().equalsIgnoreCase(word))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("there is no " + what + " \"" + word + "\""));
    }
}
