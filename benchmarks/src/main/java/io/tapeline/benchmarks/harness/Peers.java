package io.tapeline.benchmarks.harness;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Runs the peers' programs, which the scripts have made ready. */
public final class Peers {
    private static final String PYTHON = System.getProperty("tapeline.python", "python3");

    private Peers() {}

    /** The command for a script in {@code benchmarks/peers}. */
    public static List<String> python(String script) {
        return List.of(PYTHON, "benchmarks/peers/" + script);
    }

    /** The command for one of our programs in a new JVM. */
    public static List<String> java(Class<?> program, String... options) {
        List<String> command = new ArrayList<>(List.of(options));
        command.add(0, Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), program.getName()));
        return command;
    }

    public static List<String> adolc() {
        return List.of("benchmarks/target/adolc-speed");
    }

    /** What a peer prints as lines of a name and a number. */
    public static Map<String, Double> figures(List<String> command, List<?> arguments) {
        return output(command, arguments, "")
                .lines()
                .map(line -> line.split(" "))
                .collect(Collectors.toMap(words -> words[0], words -> Double.valueOf(words[1])));
    }

    /** What a peer prints as one number a line. */
    public static double[] numbers(List<String> command, List<?> arguments, String input) {
        return output(command, arguments, input)
                .lines()
                .mapToDouble(Double::parseDouble)
                .toArray();
    }

    /** The Ipopt 3.14 that comes with CasADi. */
    public static String casadiIpopt() {
        String program = "import sys; sys.path.append('benchmarks/peers'); import casadi_timing;"
                + " print(casadi_timing.shipped('libipopt.so.3'))";
        return output(List.of(PYTHON), List.of("-c", program), "").strip();
    }

    public static String output(List<String> program, List<?> arguments, String input) {
        List<String> command = Stream.concat(
                        program.stream(), arguments.stream().map(Object::toString))
                .toList();
        try {
            Process process = new ProcessBuilder(command)
                    .redirectError(ProcessBuilder.Redirect.INHERIT)
                    .start();
            try (OutputStream in = process.getOutputStream()) {
                in.write(input.getBytes(StandardCharsets.UTF_8));
            }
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
