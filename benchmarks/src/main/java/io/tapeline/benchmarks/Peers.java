package io.tapeline.benchmarks;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Runs the peers' programs, which {@code scripts/benchmark} has made ready. */
final class Peers {
    private static final String PYTHON = System.getProperty("tapeline.python", "python3");

    private Peers() {}

    /** The figures that a script in {@code benchmarks/peers} prints, as lines of a name and a number. */
    static Map<String, Double> python(String script, Object... arguments) {
        List<String> command = new ArrayList<>(List.of(PYTHON, "benchmarks/peers/" + script));
        Stream.of(arguments).map(Object::toString).forEach(command::add);
        return output(command)
                .lines()
                .map(line -> line.split(" "))
                .collect(Collectors.toMap(words -> words[0], words -> Double.valueOf(words[1])));
    }

    /** The Ipopt 3.14 that comes with CasADi. */
    static String casadiIpopt() {
        return output(List.of(PYTHON, "-c", "import casadi; print(casadi.__path__[0])"))
                        .strip() + "/libipopt.so.3";
    }

    private static String output(List<String> command) {
        try {
            Process process = new ProcessBuilder(command)
                    .redirectError(ProcessBuilder.Redirect.INHERIT)
                    .start();
            String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
            if (process.onExit().join().exitValue() != 0) {
                throw new IllegalStateException("the peer failed: " + command);
            }
            return output;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
