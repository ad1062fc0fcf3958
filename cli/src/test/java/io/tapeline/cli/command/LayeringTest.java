package io.tapeline.cli.command;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The module descriptors keep the modules in order. This does the same for the packages within them. */
class LayeringTest {
    private static final String PACKAGE = "((?:io\\.tapeline|org\\.coinor)\\S*)";
    private static final Pattern USE =
            Pattern.compile("(?m)^\\s+" + PACKAGE + "\\.\\S+\\s+->\\s+(" + PACKAGE + "\\.\\S+)");
    /** This public enum uses nothing, and the internal packages return it, so that there is one type of status. */
    private static final String STATUS = "io.tapeline.nlp.Status";

    /** The root package of a module installs its own side of the bridge by which later modules reach its inside. */
    private static final String BRIDGE = ".access";

    private static Map<String, Set<String>> uses() {
        StringWriter report = new StringWriter();
        Stream<String> classes = Stream.of("ad-tape", "ad-sparsity", "nlp-bridge", "mpc-nonlinear", "cli")
                .flatMap(module -> Stream.of("io", "org").map(top -> Path.of("..", module, "target/classes", top)))
                .filter(Files::exists)
                .map(Path::toString);
        ToolProvider.findFirst("jdeps")
                .orElseThrow()
                .run(
                        new PrintWriter(report),
                        new PrintWriter(report),
                        Stream.concat(Stream.of("-verbose:class"), classes).toArray(String[]::new));
        Map<String, Set<String>> uses = new TreeMap<>();
        USE.matcher(report.toString())
                .results()
                .filter(use -> !use.group(2).equals(STATUS) && !use.group(3).equals(use.group(1) + BRIDGE))
                .forEach(use -> uses.computeIfAbsent(use.group(1), from -> new TreeSet<>())
                        .add(use.group(3)));
        assertThat(uses.get("io.tapeline.mpc.racing")).as("%s", report).contains("io.tapeline.mpc");
        return uses;
    }

    @Test
    void noPackageDependsOnItself() {
        Map<String, Set<String>> left = uses();
        boolean peeled = true;
        while (peeled) {
            Set<String> names = Set.copyOf(left.keySet());
            peeled = left.values().removeIf(used -> Collections.disjoint(used, names));
        }
        assertThat(left).as("packages in a cycle, or above one").isEmpty();
    }

    /** On the class path nothing else would stop it. */
    @Test
    void theCommandUsesOnlyWhatIsExported() throws IOException {
        Set<String> allowed = new TreeSet<>();
        for (String module : List.of("ad-tape", "ad-sparsity", "nlp-bridge", "mpc-nonlinear")) {
            String descriptor = Files.readString(Path.of("..", module, "src/main/java/module-info.java"));
            Pattern.compile("exports (\\S+);")
                    .matcher(descriptor)
                    .results()
                    .forEach(export -> allowed.add(export.group(1)));
        }
        uses().forEach((name, used) -> {
            if (name.startsWith("io.tapeline.cli")) {
                assertThat(used)
                        .as(name)
                        .allMatch(other -> other.startsWith("io.tapeline.cli") || allowed.contains(other));
            }
        });
    }
}
